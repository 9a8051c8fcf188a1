using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Pipelines;

public sealed class CatalogTests : ModelTest
{
    private static readonly FrechetColumn[] Slots = [FrechetColumn.Scalars("Features")];
    private static readonly FrechetColumn Number = FrechetColumn.Scalar("Label"),
        Class = FrechetColumn.Category("Label");

    public static TheoryData<string, bool> Trainers =>
        new()
        {
            { "regression", false },
            { "regression", true },
            { "binary", false },
            { "binary", true },
            { "multiclass", false },
            { "multiclass", true },
        };

    [Theory]
    [MemberData(nameof(Trainers))]
    public void TheThreeOverloadsGiveOneModelThatMLNetEvaluates(string task, bool isTree)
    {
        Table train = Data(task, 1),
            test = Data(task, 2);
        ITransformer[] models =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(overload => Trainer(new MLContext(5), task, isTree, overload, null).Fit(train)),
        ];

        Assert.All(models, model => Assert.Equal(Scores(models[0], test), Scores(Load(Save(model)), test)));
        IDataView scored = models[0].Transform(test);
        Assert.InRange(
            task switch
            {
                "regression" => Context.Regression.Evaluate(scored).RSquared,
                "binary" => Context.BinaryClassification.Evaluate(scored).Accuracy,
                _ => Context.MulticlassClassification.Evaluate(scored).MicroAccuracy,
            },
            0.9,
            1
        );
    }

    [Theory]
    [MemberData(nameof(Trainers))]
    public void EveryOverloadPassesTheWeightColumnOn(string task, bool isTree) =>
        Assert.All([0, 1, 2], overload =>
            Refuses<ArgumentException>(
                () => Trainer(Context, task, isTree, overload, "Heft").Fit(Data(task, 1)),
                "'Heft' was not found"
            )
        );

    [Theory]
    [MemberData(nameof(Trainers))]
    public void MLNetCrossValidates(string task, bool isTree)
    {
        IEstimator<ITransformer> trainer = Trainer(Context, task, isTree, 0, null);
        Table data = Data(task, 1);

        IEnumerable<double> quality = task switch
        {
            "regression" => Context.Regression.CrossValidate(data, trainer, 3).Select(fold => fold.Metrics.RSquared),
            "binary" => Context
                .BinaryClassification.CrossValidate(data, trainer, 3)
                .Select(fold => fold.Metrics.AreaUnderRocCurve),
            _ => Context
                .MulticlassClassification.CrossValidate(data, trainer, 3)
                .Select(fold => fold.Metrics.MicroAccuracy),
        };

        Assert.InRange(quality.Average(), 0.85, 1);
    }

    [Fact]
    public void BinaryColumnsAgreeWithEachOtherAndCanBeCalibrated()
    {
        IDataView scored = Trainer(Context, "binary", false, 0, null)
            .Fit(Data("binary", 1))
            .Transform(Data("binary", 2));

        Assert.All(Floats(scored).Zip(Floats(scored, "Probability"), scored.GetColumn<bool>("PredictedLabel")), row =>
        {
            Assert.Equal(row.First > 0, row.Third);
            Assert.Equal((row.First + 1) / 2, row.Second, 1e-5);
            Assert.True(row.Second is > 0 and < 1);
        });
        IDataView calibrated = Context.BinaryClassification.Calibrators.Platt().Fit(scored).Transform(scored);
        Assert.InRange(Context.BinaryClassification.Evaluate(calibrated).LogLossReduction, 0.5, 1);
    }

    [Fact]
    public void ClassesOfAnyTypeComeBackThroughMapKeyToValue()
    {
        double[] us = Uniform(60);
        Table data = Rows()
            .Texts("Text", us.Select(u => $"band {(int)(3 * u)}"))
            .Scalars("Whole", us.Select(u => 10L * (int)(3 * u)))
            .Scalars("Real", us.Select(u => (int)(3 * u) / 10f))
            .Scalars("Flag", us.Select(u => u > 0.5));

        Assert.All(["Text", "Whole", "Real", "Flag"], label =>
        {
            var chain = Context
                .Transforms.Conversion.MapValueToKey("Label", label)
                .Append(Context.MulticlassClassification.Trainers.FrechetForest(Class, [X], numberOfTrees: 20))
                .Append(Context.Transforms.Conversion.MapKeyToValue("PredictedLabel"));
            IDataView scored = Load(Save(chain.Fit(data))).Transform(data);
            VBuffer<ReadOnlyMemory<char>> names = default;
            scored.Schema["Score"].GetSlotNames(ref names);

            Assert.Equal(Cells(data)[label], Cells(scored)["PredictedLabel"]);
            Assert.Equal(
                Cells(data)[label],
                Vectors(scored).Select(score => names.GetItemOrDefault(Array.IndexOf(score, score.Max())).ToString())
            );
            Assert.All(Vectors(scored), score => Assert.Equal(1, score.Sum(), 1e-5));
            Assert.Equal(
                new VectorDataViewType((PrimitiveDataViewType)data.Schema[label].Type, names.Length),
                scored.Schema["Score"].Annotations.Schema["TrainingLabelValues"].Type
            );
        });
    }

    [Fact]
    public void VariableLengthVectorsAreCurvesWhenColumnsAreOnlyNamed()
    {
        Table data = Rows("ragged-curve", "ragged-curve");
        var named = new MLContext(3).Regression.Trainers.FrechetForest("Y", "X", numberOfTrees: 10).Fit(data);
        var declared = new MLContext(3)
            .Regression.Trainers.FrechetForest(FrechetColumn.Curve("Y"), [FrechetColumn.Curve("X")], 10)
            .Fit(data);

        Assert.Equal(Scores(declared, data), Scores(named, data));
    }

    [Fact]
    public void ItChainsBeforeAndAfterBuiltInStagesAndItself()
    {
        var chain = Context
            .Transforms.Concatenate("Features", "X", "One")
            .Append(Context.Transforms.NormalizeMinMax("Features"))
            .AppendCacheCheckpoint(Context)
            .Append(
                Context.Regression.Trainers.FrechetForest(
                    Options(Y, Slots).With(options => options.ComputeImportance = true)
                )
            )
            .Append(Context.Regression.Trainers.FrechetTree(Y, [FrechetColumn.Scalar("Score")]))
            .Append(Context.Transforms.CopyColumns("Final", "Score"));
        Table Sample(int seed) => Rows(seed: seed).Scalars("One", Enumerable.Repeat(1f, 60));

        var model = chain.Fit(Sample(1));

        Assert.InRange(
            Context.Regression.Evaluate(Load(Save(model)).Transform(Sample(2)), "Y", "Final").RSquared,
            0.9,
            1
        );
        Assert.Equal(
            ["Features.X", "Features.One"],
            model.OfType<FrechetForestTransformer>().Single().FeatureImportance.Select(feature => feature.Name)
        );
    }

    private static Table Data(string task, int seed)
    {
        double[] us = Uniform(80, seed);
        Table table = new Table().Vectors(
            "Features",
            us.Zip(Uniform(80, seed + 50), (u, noise) => new[] { (float)u, (float)noise })
        );
        return task switch
        {
            "regression" => table.Scalars("Label", Kind.Floats(us)),
            "binary" => table.Scalars("Label", us.Select(u => u > 0.5)),
            _ => table.Keys("Label", 3, us.Select(u => 1 + (uint)(3 * u))),
        };
    }

    private static IEstimator<ITransformer> Trainer(
        MLContext ml,
        string task,
        bool isTree,
        int overload,
        string weights
    )
    {
        var (regression, binary, multiclass) = (
            ml.Regression.Trainers,
            ml.BinaryClassification.Trainers,
            ml.MulticlassClassification.Trainers
        );
        var forest = new FrechetForestTrainer.Options { NumberOfTrees = 20, ExampleWeightColumnName = weights };
        var tree = new FrechetTreeTrainer.Options { ExampleWeightColumnName = weights };
        return (task, isTree, overload) switch
        {
            ("regression", false, 0) => regression.FrechetForest(Number, Slots, 20, weights),
            ("regression", false, 1) => regression.FrechetForest(numberOfTrees: 20, exampleWeightColumnName: weights),
            ("regression", false, 2) => regression.FrechetForest(forest),
            ("binary", false, 0) => binary.FrechetForest(Class, Slots, 20, weights),
            ("binary", false, 1) => binary.FrechetForest(numberOfTrees: 20, exampleWeightColumnName: weights),
            ("binary", false, 2) => binary.FrechetForest(forest),
            ("multiclass", false, 0) => multiclass.FrechetForest(Class, Slots, 20, weights),
            ("multiclass", false, 1) => multiclass.FrechetForest(numberOfTrees: 20, exampleWeightColumnName: weights),
            ("multiclass", false, 2) => multiclass.FrechetForest(forest),
            ("regression", true, 0) => regression.FrechetTree(Number, Slots, weights),
            ("regression", true, 1) => regression.FrechetTree(exampleWeightColumnName: weights),
            ("regression", true, 2) => regression.FrechetTree(tree),
            ("binary", true, 0) => binary.FrechetTree(Class, Slots, weights),
            ("binary", true, 1) => binary.FrechetTree(exampleWeightColumnName: weights),
            ("binary", true, 2) => binary.FrechetTree(tree),
            ("multiclass", true, 0) => multiclass.FrechetTree(Class, Slots, weights),
            ("multiclass", true, 1) => multiclass.FrechetTree(exampleWeightColumnName: weights),
            _ => multiclass.FrechetTree(tree),
        };
    }
}
