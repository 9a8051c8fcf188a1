using FrechForest.ML.Data;

namespace FrechForest.ML;

/// <summary>How a fit on a cluster deals with silos and clients that fall silent.</summary>
public sealed record FrechetClusterOptions
{
    /// <summary>
    /// How often a tree is given to another silo after the one that was growing it is lost, and how often the fit
    /// starts over with the cluster's current silos after it has lost them all; 3 by default. An error in training is
    /// never retried.
    /// </summary>
    public int MaximumRetries { get; init; } = 3;

    /// <summary>
    /// How long silence lasts before either side gives up: a silo releases the data of a client that has vanished, and
    /// the client counts a silo as lost even if Orleans has not declared it dead. It does not limit how long a tree may
    /// take. Keep it above the time that the cluster needs to notice a dead silo. From one second to one day; two
    /// minutes by default.
    /// </summary>
    public TimeSpan SilenceTimeout { get; init; } = TimeSpan.FromMinutes(2);

    internal void Check()
    {
        OptionChecks.InRange(MaximumRetries, 0, 100, nameof(MaximumRetries));
        if (SilenceTimeout < TimeSpan.FromSeconds(1) || SilenceTimeout > TimeSpan.FromDays(1))
            throw OptionChecks.OutOfRange(
                nameof(SilenceTimeout),
                SilenceTimeout,
                "must lie between one second and one day"
            );
    }
}
