using Microsoft.ML;

namespace FrechForest.ML.Tests.Compatibility;

/// <summary>How to make one saved model. Once its files are committed they are the test, and this is only their provenance.</summary>
/// <param name="Name">The name of its files.</param>
/// <param name="Feature">The kind of column X.</param>
/// <param name="Label">The kind of column Y.</param>
/// <param name="Create">The estimator, given forest options for those columns.</param>
internal sealed record Fixture(string Name, string Feature, string Label, Func<MLContext, FrechetForestTrainer.Options, IEstimator<ITransformer>> Create)
{
    private static readonly string[] DefaultCurveFeatures = ["curve", "gappy-curve", "ragged-curve", "timed-curve", "trajectory"];
    private static readonly string[] ElasticLabels = ["frechet", "frechet-sum", "warping"];
    private static readonly string[] LabelsWithGaps = ["gappy-curve", "ragged-curve", "timed-curve", "pointwise"];

    public static IReadOnlyList<Fixture> All { get; } =
    [
        .. Kind.All.Select(kind => new Fixture($"feature-{kind.Name}", kind.Name, "scalar", Forest) { IsSettled = !DefaultCurveFeatures.Contains(kind.Name) }),
        .. Kind.All.Where(kind => kind.IsLabel).Select(kind => new Fixture($"label-{kind.Name}", "scalar", kind.Name, (ml, options) =>
            Forest(ml, options.With(options => options.Outputs = new() { RegionLevel = 0.8, NumberOfNeighbors = 2 }))) { IsSettled = !ElasticLabels.Concat(LabelsWithGaps).Contains(kind.Name) }),
        new("exact-shape", "vector", "shape", Exact),
        new("exact-frechet-sum", "frechet-sum", "frechet-sum", Exact) { IsSettled = false },
        new("purely-random", "scalar", "scalar", (ml, options) => Forest(ml, options.With(options => options.Splitter = FrechetSplitter.PurelyRandom))),
        new("weighted", "scalar", "vector", (ml, options) => Forest(ml, options.With(options => (options.ExampleWeightColumnName, options.ComputeOutOfBag) = ("Noise", false)))),
        new("chosen-times", "pointwise", "curve", (ml, options) => Forest(ml, options.With(options => options.Outputs = new() { TimesColumnName = "XTime", RegionLevel = 0.8 }))),
        new("binary-forest", "scalar", "bool", (ml, options) => ml.BinaryClassification.Trainers.FrechetForest(options)),
        new("multiclass-forest", "scalar", "key", (ml, options) => ml.MulticlassClassification.Trainers.FrechetForest(options)),
        new("regression-tree", "scalar", "scalar", (ml, options) => ml.Regression.Trainers.FrechetTree(options.Label, options.Features)),
        new("binary-tree", "scalar", "bool", (ml, options) => ml.BinaryClassification.Trainers.FrechetTree(options.Label, options.Features)),
        new("multiclass-tree-in-chain", "scalar", "text", (ml, options) => ml.Transforms.Conversion.MapValueToKey("Y")
            .Append(ml.MulticlassClassification.Trainers.FrechetTree(options.Label, options.Features)).Append(ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"))),
    ];

    /// <summary>False while the arithmetic behind the model may still change; such a fixture is neither written nor required.</summary>
    public bool IsSettled { get; init; } = true;

    /// <summary>A small model, and rows that it has not seen.</summary>
    public (ITransformer Model, IDataView Input) Train()
    {
        // Labels that the feature only partly explains, and a deep forest, make every split show in the scores.
        Table data = Kind.Named(Label).Fill(ModelTest.Rows(Feature, count: 24), "Y", [.. ModelTest.Uniform(24).Zip(ModelTest.Uniform(24, 7), (u, noise) => (0.7 * u) + (0.3 * noise))]);
        var options = ModelTest.Options(ModelTest.Label(Label), ModelTest.Feature(Feature)).With(options =>
            (options.NumberOfTrees, options.MinimumExampleCountPerLeaf, options.ComputeImportance) = (Label == "scalar" ? 12 : 4, 1, true));
        return (Create(new MLContext(1), options).Fit(data), ModelTest.Rows(Feature, Label, Label == "scalar" ? 16 : 3, seed: 2));
    }

    private static FrechetForestTrainer Forest(MLContext ml, FrechetForestTrainer.Options options) => ml.Regression.Trainers.FrechetForest(options);

    private static FrechetForestTrainer Exact(MLContext ml, FrechetForestTrainer.Options options) =>
        Forest(ml, options.With(options => (options.Splitter, options.Variance, options.MinimumExampleCountPerLeaf) = (FrechetSplitter.TwoMeans, FrechetVariance.Exact, 3)));
}
