using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Compatibility;

/// <summary>
/// How to make one saved model. Once its files are committed they are the test, and this is only their provenance.
/// </summary>
/// <param name="Name">The name of its files.</param>
/// <param name="Feature">The kind of column X.</param>
/// <param name="Label">The kind of column Y.</param>
/// <param name="Create">The estimator, given forest options for those columns.</param>
internal sealed record Fixture(
    string Name,
    string Feature,
    string Label,
    Func<MLContext, FrechetForestTrainer.Options, IEstimator<ITransformer>> Create
)
{
    public static IReadOnlyList<Fixture> All { get; } =
    [
        .. Kind.All.Select(kind => new Fixture($"feature-{kind.Name}", kind.Name, "scalar", Forest)),
        .. Kind
            .All.Where(kind => kind.IsLabel)
            .Select(kind => new Fixture($"label-{kind.Name}", "scalar", kind.Name, (ml, options) =>
                Forest(
                    ml,
                    options.With(options => options.Outputs = new() { RegionLevel = 0.8, NumberOfNeighbors = 2 })
                )
            )),
        new("feature-heavy-tailed-curve", "heavy-tailed-curve", "scalar", Forest),
        new("label-sparse-curve", "scalar", "sparse-curve", Forest),
        new("exact-shape", "vector", "shape", Exact),
        new("exact-frechet-sum", "frechet-sum", "frechet-sum", Exact),
        new("purely-random", "scalar", "scalar", (ml, options) =>
            Forest(ml, options.With(options => options.Splitter = FrechetSplitter.PurelyRandom))
        ),
        new("weighted", "scalar", "vector", (ml, options) =>
            Forest(
                ml,
                options.With(options => (options.ExampleWeightColumnName, options.ComputeOutOfBag) = ("Noise", false))
            )
        ),
        new("chosen-times", "pointwise", "curve", (ml, options) =>
            Forest(ml, options.With(options => options.Outputs = new() { TimeColumnName = "XTime", RegionLevel = 0.8 }))
        ),
        new("key-values", "text", "scalar", (ml, options) =>
            ml.Transforms.Conversion.MapValueToKey("X").Append(Forest(ml, options))
        ),
        new("binary-forest", "scalar", "bool", (ml, options) =>
            ml.BinaryClassification.Trainers.FrechetForest(options)
        ),
        new("multiclass-forest", "scalar", "key", (ml, options) =>
            ml.MulticlassClassification.Trainers.FrechetForest(options)
        ),
        new("regression-tree", "scalar", "scalar", (ml, options) =>
            ml.Regression.Trainers.FrechetTree(options.Label, options.Features)
        ),
        new("binary-tree", "scalar", "bool", (ml, options) =>
            ml.BinaryClassification.Trainers.FrechetTree(options.Label, options.Features)
        ),
        new("multiclass-tree-in-chain", "scalar", "text", (ml, options) =>
            ml
                .Transforms.Conversion.MapValueToKey("Y")
                .Append(ml.MulticlassClassification.Trainers.FrechetTree(options.Label, options.Features))
                .Append(ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
        ),
    ];

    /// <summary>A small model, and rows that it has not seen.</summary>
    public (ITransformer Model, IDataView Input) Train()
    {
        // Labels that the feature only partly explains, and a deep forest, make every split show in the scores.
        int count = Feature == "histogram" || Label == "histogram" ? 8 : 24;
        double[] labels =
        [
            .. ModelTest.Uniform(count).Zip(ModelTest.Uniform(count, 7), (u, noise) => (0.7 * u) + (0.3 * noise)),
        ];
        Table data = Roughened(Kind.Named(Label).Fill(ModelTest.Rows(Feature, count: count), "Y", labels), seed: 1);
        bool testsRouting = Feature != "scalar" && Label == "scalar";
        var options = ModelTest
            .Options(ModelTest.Label(Label), ModelTest.Feature(Feature))
            .With(options =>
                (options.NumberOfTrees, options.MinimumExampleCountPerLeaf, options.ComputeImportance) = (
                    testsRouting ? 16 : 4,
                    1,
                    true
                )
            );
        return (
            Create(new MLContext(1), options).Fit(data),
            Roughened(ModelTest.Rows(Feature, Label, testsRouting ? 24 : 4, seed: 2), seed: 2)
        );
    }

    /// <summary>
    /// Objects along one smooth path would be routed alike by almost any distance, and hide a change in it.
    /// </summary>
    private Table Roughened(Table table, int seed)
    {
        var random = new Random(seed);
        foreach (DataViewSchema.Column column in table.Schema.Where(column => column.Name is "X" or "Y"))
        {
            if (column.Type is not VectorDataViewType type)
                continue;
            bool isSymmetric = (column.Name == "X" ? Feature : Label) == "covariance";
            double Rough(double value, int slot) =>
                isSymmetric && slot is 1 or 2 ? value : value * (0.7 + (0.6 * random.NextDouble()));
            if (type.ItemType == NumberDataViewType.Single)
                table.Add(
                    column.Name,
                    type,
                    Table.Buffers(
                        table
                            .GetColumn<float[]>(column.Name)
                            .Select(cell => cell.Select((value, slot) => (float)Rough(value, slot)).ToArray())
                    )
                );
            else if (type.ItemType == NumberDataViewType.Double)
                table.Add(
                    column.Name,
                    type,
                    Table.Buffers(table.GetColumn<double[]>(column.Name).Select(cell => cell.Select(Rough).ToArray()))
                );
        }

        return table;
    }

    private static FrechetForestTrainer Forest(MLContext ml, FrechetForestTrainer.Options options) =>
        ml.Regression.Trainers.FrechetForest(options);

    private static FrechetForestTrainer Exact(MLContext ml, FrechetForestTrainer.Options options) =>
        Forest(
            ml,
            options.With(options =>
                (options.Splitter, options.Variance, options.MinimumExampleCountPerLeaf) = (
                    FrechetSplitter.TwoMeans,
                    FrechetVariance.Exact,
                    3
                )
            )
        );
}
