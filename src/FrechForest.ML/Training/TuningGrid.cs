using FrechForest.ML.Data;

namespace FrechForest.ML.Training;

/// <summary>The combinations of options that tuning tries.</summary>
internal static class TuningGrid
{
    public static FrechetForestTrainer.Options[] Of(
        FrechetForestTrainer.Options common,
        int seed,
        int featureCount,
        IEnumerable<int>? featuresPerSplit,
        IEnumerable<int>? candidatesPerFeature,
        IEnumerable<int>? leafSizes
    )
    {
        int[] mtrys =
        [
            .. (featuresPerSplit ?? [(featureCount + 2) / 3, ((2 * featureCount) + 2) / 3, featureCount]).Distinct(),
        ];
        int[] ntrys = [.. (candidatesPerFeature ?? [1, 3, 10]).Distinct()],
            leaves = [.. (leafSizes ?? [1, 3, 10]).Distinct()];
        FrechetForestTrainer.Options[] grid =
        [
            .. from mtry in mtrys from ntry in ntrys from leaf in leaves select Combine(mtry, ntry, leaf),
        ];
        if (grid.Length == 0)
            throw new ArgumentException("Each list of values to tune over needs at least one value.");

        // Left to their defaults the options adapt the search, which no combination of fixed values does.
        FrechetForestTrainer.Options own = FrechetTrainerOptions.Snapshot(common);
        own.Seed = seed;
        return Array.Exists(grid, options => options.ToTreeSettings(seed) == own.ToTreeSettings(seed))
            ? grid
            : [.. grid, own];

        FrechetForestTrainer.Options Combine(int mtry, int ntry, int leaf)
        {
            OptionChecks.InRange(mtry, 1, featureCount, nameof(common.FeaturesPerSplit));
            FrechetForestTrainer.Options options = FrechetTrainerOptions.Snapshot(common);
            (options.Seed, options.FeaturesPerSplit, options.CandidatesPerFeature, options.MinimumExampleCountPerLeaf) =
                (seed, mtry, ntry, leaf);
            return FrechetTrainerOptions.Snapshot(options);
        }
    }
}
