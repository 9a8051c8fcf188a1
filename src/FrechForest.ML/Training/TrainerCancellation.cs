using System.Diagnostics.CodeAnalysis;
using FrechForest.ML.Interop;
using Microsoft.ML.Runtime;

namespace FrechForest.ML.Training;

/// <summary>
/// One token for the two ways to stop a trainer: the caller's token, and the cancellation of the <c>MLContext</c> that
/// AutoML uses. Neither can be undone, so all fits of a trainer share it.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A source with no timer and no link holds nothing to release.")]
internal sealed class TrainerCancellation(IHost host, CancellationToken caller)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    private readonly CancellationTokenSource _source = new();

    /// <summary>It is kept up to date only during <see cref="Watch"/>.</summary>
    public CancellationToken Token => _source.Token;

    public T Watch<T>(Func<T> work)
    {
        ThrowIfRequested();
        using CancellationTokenRegistration registration = caller.Register(_source.Cancel);
        using var finished = new ManualResetEventSlim();

        // MLContext raises no event. A timer would wait for the thread pool, which the fit keeps busy.
        var watcher = new Thread(() => PollUntil(finished)) { IsBackground = true, Name = "FrechForest cancellation" };
        watcher.Start();
        try
        {
            T result = work();
            ThrowIfRequested();
            return result;
        }
        catch (OperationCanceledException) when (Token.IsCancellationRequested)
        {
            // Callers know their own token, and not this one.
            ThrowIfRequested();
            throw;
        }
        finally
        {
            finished.Set();
            watcher.Join();
        }
    }

    private void PollUntil(ManualResetEventSlim finished)
    {
        while (!finished.Wait(PollInterval))
        {
            if (MLNetInternals.IsCanceled(host))
                _source.Cancel();
        }
    }

    private void ThrowIfRequested()
    {
        caller.ThrowIfCancellationRequested();
        if (MLNetInternals.IsCanceled(host))
            throw new OperationCanceledException("Training was canceled through the MLContext.");
    }
}
