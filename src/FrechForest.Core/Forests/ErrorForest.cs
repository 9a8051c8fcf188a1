using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces.Labels;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>A small forest that tells which rows have like errors, for a learner with no trees of its own.</summary>
internal static class ErrorForest
{
    private const int Trees = 40;
    private const int FewestRows = 64;
    private const int MostLeaves = 400;

    /// <summary>Null unless it would give an <see cref="ErrorScale"/>.</summary>
    /// <param name="data">The training data.</param>
    /// <param name="heldOut">The learner's errors, which the trees learn.</param>
    /// <param name="seed">The learner's seed.</param>
    /// <param name="workers">The threads.</param>
    public static Forest? Grow(TrainingSet data, HeldOutEstimate heldOut, int seed, Workers workers)
    {
        double[] distances = Array.ConvertAll(heldOut.Losses, Math.Sqrt);
        if (data.Count < FewestRows || data.Labels.IsCategorical || !Array.TrueForAll(distances, double.IsFinite))
            return null;

        // Roots keep a few large errors from taking every split.
        var errors = new VectorLabels(Array.ConvertAll(distances, distance => new[] { Math.Sqrt(distance) }), 1);
        var trees = new TreeSettings { Seed = seed, MinimumLeafSize = Math.Max(4, data.Count / MostLeaves) };
        var settings = new ForestSettings(trees, ComputesOutOfBag: true, ComputesImportance: false);
        var plan = TrainingPlan.ForForest(data with { Labels = errors }, trees, Trees, cacheBytes: 0, workers);
        Forest forest = ForestAssembly.FromTraining(
            data,
            Bagging.Grow(plan, settings, 0, Trees, workers, () => { }),
            settings,
            workers
        );
        return ErrorScale.Fit(forest, distances, RowGroups.OrSingletons(data.Groups, data.Count), workers) is null
            ? null
            : forest;
    }
}
