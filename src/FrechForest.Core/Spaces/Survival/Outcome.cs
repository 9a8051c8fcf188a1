namespace FrechForest.Spaces.Survival;

/// <summary>How a row's follow-up ended.</summary>
/// <param name="Time">When.</param>
/// <param name="Cause">
/// That of the event, from 1; or 0 if the row was censored, which is to say still event-free.
/// </param>
internal sealed record Outcome(double Time, int Cause)
{
    public const int MostCauses = 16;

    public bool IsEvent => Cause > 0;

    /// <summary>The outcome had follow-up stopped just after a time.</summary>
    public Outcome FollowedUntil(double end) => Time > end ? new Outcome(Math.BitIncrement(end), 0) : this;
}
