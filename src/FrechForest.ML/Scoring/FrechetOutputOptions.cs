using FrechForest.ML.Data;

namespace FrechForest.ML;

/// <summary>What scoring gives beyond the plain prediction.</summary>
public sealed record FrechetOutputOptions
{
    /// <summary>
    /// For a curve label, a vector column of the times to predict at. <c>Score</c> then has a value for each, and
    /// <c>ScoreTimes</c> repeats them.
    /// </summary>
    public string? TimeColumnName { get; init; }

    /// <summary>
    /// How many of the most influential training rows to list, heaviest first. Above 0 it adds <c>NeighborRows</c>,
    /// their positions in the training data from 0, and <c>NeighborWeights</c>, their forest weights.
    /// </summary>
    public int NumberOfNeighbors { get; init; }

    /// <summary>
    /// The share of new labels that a prediction region should hold, between 0 and 1. It adds <c>Radius</c>, that of a
    /// ball around the prediction, and for scalars and curves <c>LowerBound</c> and <c>UpperBound</c>. Regions are
    /// calibrated on the out-of-bag predictions, so they need a forest that has those.
    /// </summary>
    public double? RegionLevel { get; init; }

    internal void Check(bool hasOutOfBag)
    {
        OptionChecks.InRange(NumberOfNeighbors, 0, Limits.Rows, nameof(NumberOfNeighbors));
        if (RegionLevel is not (null or (> 0 and < 1)))
            throw OptionChecks.OutOfRange(nameof(RegionLevel), RegionLevel, "must lie between 0 and 1");
        if (RegionLevel is not null && !hasOutOfBag)
            throw OptionChecks.OutOfRange(nameof(RegionLevel), RegionLevel, "needs a forest with ComputeOutOfBag set");
    }
}
