using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Inspection;
using FrechForest.ML.Models;
using FrechForest.Runtime;
using FrechForest.Spaces;

namespace FrechForest.ML;

/// <summary>A trained Fréchet random forest.</summary>
public sealed class FrechetForestTransformer : FrechetTransformer
{
    private FrechetOutOfBag? _outOfBag;
    private IReadOnlyList<FrechetFeatureImportance>? _importance;

    internal FrechetForestTransformer(FrechetModel model, Calibration calibration)
        : base(model, calibration) { }

    /// <summary>The number of trees.</summary>
    public int NumberOfTrees => Trained.Forest!.Trees.Length;

    /// <summary>How well each training row is predicted by the trees that did not see it.</summary>
    /// <exception cref="InvalidOperationException">
    /// The forest was trained without <see cref="FrechetForestTrainer.Options.ComputeOutOfBag"/>.
    /// </exception>
    public FrechetOutOfBag OutOfBag =>
        Trained.Learner.HasHeldOutPredictions
            ? _outOfBag ??= new FrechetOutOfBag(Trained, Calibration)
            : throw new InvalidOperationException(
                "The forest was trained with ComputeOutOfBag off, so it has no out-of-bag figures."
            );

    /// <summary>
    /// The permutation importance of each feature, in the order of the features. It is empty unless the forest was
    /// trained with <see cref="FrechetForestTrainer.Options.ComputeImportance"/>.
    /// </summary>
    public IReadOnlyList<FrechetFeatureImportance> FeatureImportance =>
        _importance ??= FrechetFeatureImportance.Of(Trained);

    /// <summary>
    /// Joins forests that were trained on the same data with the same options and seed, on different ranges of
    /// <see cref="FrechetForestTrainer.Options.FirstTreeIndex"/>. The result is the forest that one run gives, with the
    /// output options of the first shard.
    /// </summary>
    /// <param name="shards">The forests, in any order.</param>
    /// <exception cref="ArgumentException">Their data or options differ, or their ranges overlap.</exception>
    public static FrechetForestTransformer Merge(params IEnumerable<FrechetForestTransformer> shards)
    {
        ArgumentNullException.ThrowIfNull(shards);
        FrechetForestTransformer[] parts = [.. shards];
        return parts.Length == 0 || Array.Exists(parts, part => part is null)
            ? throw new ArgumentException("There must be at least one shard, and none may be null.", nameof(shards))
            : Create(
                ShardMerging.Merge(Array.ConvertAll(parts, part => part.Trained)),
                parts[0].Outputs,
                Workers.Default
            );
    }

    /// <summary>The same forest with other output columns.</summary>
    /// <param name="outputs">What scoring should give.</param>
    public FrechetForestTransformer WithOutputs(FrechetOutputOptions outputs) =>
        Create(Trained, outputs, Workers.Default);

    /// <summary>The root of one tree, for inspection.</summary>
    /// <param name="index">From 0 to <see cref="NumberOfTrees"/> - 1.</param>
    public FrechetNode GetTree(int index)
    {
        OptionChecks.InRange(index, 0, NumberOfTrees - 1, nameof(index));
        return FrechetNode.RootOf(Trained, index);
    }

    /// <summary>
    /// Where in time a curve feature matters. Each split on a window credits that window with as much of its drop in
    /// variance as holds up on out-of-bag rows, so noise gets next to nothing. The values are shares of the forest's
    /// whole drop in training.
    /// </summary>
    /// <param name="featureName">
    /// A curve or trajectory feature with the default space; the first, if its column serves as several, unless the
    /// name has its stretch, as in <see cref="FeatureImportance"/>.
    /// </param>
    /// <exception cref="ArgumentException">The forest has no such feature.</exception>
    public Curve GetImportanceOverTime(string featureName)
    {
        for (int feature = 0; feature < Trained.Features.Length; feature++)
        {
            if (
                (Trained.Features[feature].Name == featureName || Trained.FeatureName(feature) == featureName)
                && ImportanceOverTime.Of(Trained, feature) is { } curve
            )
                return curve;
        }

        throw new ArgumentException(
            $"'{featureName}' is not a curve feature with the default space, the only kind that is split on windows.",
            nameof(featureName)
        );
    }

    internal static FrechetForestTransformer Create(
        FrechetModel model,
        FrechetOutputOptions outputs,
        Workers workers
    ) => new(model, Calibrator.Fit(model, outputs, workers));
}
