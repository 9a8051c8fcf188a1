namespace FrechForest.Runtime;

/// <summary>
/// The token of the fit that the caller runs in. One mean can take many slow distances, and a space outlives its fit,
/// so it can neither be given the token nor keep it.
/// </summary>
internal sealed class FitCancellation : IDisposable
{
    private static readonly AsyncLocal<FitCancellation?> Current = new();

    private readonly FitCancellation? _outer = Current.Value;
    private readonly CancellationToken _token;

    // Work that a progress callback starts inherits the scope, and may outlast it.
    private volatile bool _hasEnded;

    public FitCancellation(CancellationToken token)
    {
        _token = token;
        Current.Value = this;
    }

    public static void ThrowIfRequested()
    {
        if (Current.Value is { _hasEnded: false } fit)
            fit._token.ThrowIfCancellationRequested();
    }

    public void Dispose()
    {
        _hasEnded = true;
        Current.Value = _outer;
    }
}
