using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces.Labels;

namespace FrechForest.Ridge;

/// <summary>Fits a ridge: coordinates, then each part, then their blend.</summary>
/// <param name="Seed">The seed of its random draws.</param>
/// <param name="ComputesImportance">Whether to compute permutation importance.</param>
/// <param name="Workers">The threads.</param>
/// <param name="StepDone">Is called <see cref="StepCount"/> times.</param>
internal sealed record RidgeTraining(int Seed, bool ComputesImportance, Workers Workers, Action StepDone)
{
    public static int StepCount(bool computesImportance) =>
        RidgeParts.Stages + 1 + (computesImportance ? RidgeImportance.Refits : 0);

    /// <summary>Why a ridge cannot learn labels, as the rest of a sentence about them; null if it can.</summary>
    public static string? WhyNot(LabelChart? chart, int rows) =>
        chart is null ? "has a distance but no flat coordinates, so labels cannot be combined with negative weights"
        : (long)chart.Width * rows > RidgeLimits.LabelCells
            ? $"has {chart.Width} coordinates in each of {rows} rows, and the limit is {RidgeLimits.LabelCells} in all"
        : null;

    /// <param name="data">The rows.</param>
    /// <param name="chart">The chart of their labels.</param>
    /// <param name="partner">
    /// The held-out predictions of another learner, for which the blend may leave a share.
    /// </param>
    public RidgeLearner Fit(TrainingSet data, LabelChart chart, Func<IHeldOutPredictor>? partner = null)
    {
        var parts = new RidgeParts(
            data,
            chart,
            CoordinateTable.Fit(data.Features, Seed, Workers),
            Seed,
            Workers,
            StepDone
        );
        RidgeLearner ridge = new RidgeBlending(parts, partner).Fit() with
        {
            OutlyingLabels = parts.Targets.OutlyingRows(chart),
        };
        StepDone();
        return ComputesImportance ? ridge with { Importance = RidgeImportance.Of(parts, Workers, StepDone) } : ridge;
    }
}
