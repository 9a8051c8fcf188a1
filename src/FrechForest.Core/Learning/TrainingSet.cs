using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;

namespace FrechForest.Learning;

/// <summary>The data that a learner learns from.</summary>
/// <param name="Features">Each feature's objects, row by row.</param>
/// <param name="Labels">Each row's label.</param>
/// <param name="Weights">Each row's weight, above zero.</param>
internal sealed record TrainingSet(Feature[] Features, LabelSet Labels, double[] Weights)
{
    /// <summary>
    /// For each row, a number from 0 that the rows of one subject or site share, with none unused. Such rows are drawn
    /// and held out together. Null when every row stands alone.
    /// </summary>
    public int[]? Groups { get; init; }

    public int Count => Labels.Count;
}
