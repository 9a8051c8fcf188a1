using FrechForest.ML.Kinds;
using FrechForest.ML.Tests.HeldOut;
using FrechForest.Spaces;
using Microsoft.ML;
using static FrechForest.ML.FrechetColumn;
using static FrechForest.ML.Tests.Compatibility.MadeUpTables;

namespace FrechForest.ML.Tests.Compatibility;

/// <summary>The tasks, columns, options and outputs that <see cref="KindRecipes"/> leaves out.</summary>
internal static class CaseRecipes
{
    private static readonly string[] HeldOutLearners = [Recipe.Forest, Learner.Ridge, Learner.Ensemble];
    private static readonly string[] AllLearners = [.. HeldOutLearners, Recipe.Tree];
    private static readonly FrechetOutputOptions Routes = new()
    {
        Leaves = true,
        Novelty = true,
        NumberOfNeighbors = 2,
    };
    private static readonly FrechetOutputOptions Regions = new()
    {
        RegionLevel = 0.8,
        QuantileLevels = [0.1, 0.5, 0.9],
    };

    public static IEnumerable<Recipe> All =>
        [
            .. Classes.Append(Missing).SelectMany(recipe => recipe.For(AllLearners)),
            .. SurvivalLabels.SelectMany(recipe => (recipe with { Pruning = FrechetPruning.None }).For(AllLearners)),
            .. Features.Concat(Labels).Concat(Uncertainty).SelectMany(recipe => recipe.For(HeldOutLearners)),
            .. ForestOptions,
            KindRecipes.Of("one-group", "vector", "scalar") with
            {
                LearnerName = Learner.Ridge,
                Draw = (count, seed) => Subjects(count, seed).Scalars("Subject", new int[count]),
                Adjust = options => (options.SamplingKeyColumnName, options.ComputeImportance) = ("Subject", false),
            },
        ];

    private static Recipe[] Classes =>
        [
            new("binary", Bumps, Category("Wide"), Curve("X"))
            {
                Task = TaskKind.Binary,
                Rows = 40,
                Outputs = new()
                {
                    CalibrateProbabilities = true,
                    DecisionThreshold = 0.3,
                    RegionLevel = 0.9,
                },
            },
            new("multiclass", Bumps, Category("Class"), Curve("X"))
            {
                Task = TaskKind.Multiclass,
                Rows = 40,
                Outputs = new()
                {
                    CalibrateProbabilities = true,
                    RegionLevel = 0.9,
                    NumberOfNeighbors = 2,
                },
                Adjust = options => options.BalanceClasses = true,
            },
            KindRecipes.Of("named-classes-in-chain", "text", "text") with
            {
                Task = TaskKind.Multiclass,
                Rows = 40,
                Chain = (ml, trainer) =>
                    ml
                        .Transforms.Conversion.MapValueToKey([new("X"), new InputOutputColumnPair("Y")])
                        .Append(trainer)
                        .Append(ml.Transforms.Conversion.MapKeyToValue("PredictedLabel")),
            },
        ];

    private static Recipe[] SurvivalLabels =>
        [
            new("survival", Patients, FrechetColumn.Survival("Time", "Died"), Scalar("X"), Scalar("Z"))
            {
                Rows = 40,
                ScoredRows = 4,
            },
            new("survival-causes", Patients, FrechetColumn.Survival("Time", "Event"), Scalar("X"), Scalar("Z"))
            {
                Rows = 40,
                ScoredRows = 4,
                Adjust = options => options.ExampleWeightColumnName = "Noise",
            },
            new(
                "survival-landmark",
                Patients,
                FrechetColumn.Survival("Days", "Event").After(1).Until(12),
                Curve("Marker").Until(1),
                Scalar("Z")
            )
            {
                Rows = 60,
                Outputs = new() { TimeColumnName = "At", NumberOfNeighbors = 2 },
            },
        ];

    private static Recipe Missing =>
        new("gaps", Gaps, Scalar("Y"), Scalar("X"), Category("Level"), Trajectory("Channels", 2), Vector("Slots"))
        {
            Rows = 40,
            Outputs = Routes,
        };

    /// <summary>Some have classes as their label, since the blend then favours patterns.</summary>
    private static Recipe[] Features =>
        [
            new("curves-on-one-grid", Bumps, Category("Class"), Curve("X"), Curve("Z"))
            {
                Task = TaskKind.Multiclass,
                Outputs = Routes,
            },
            new("uneven-spans", Visits, Scalar("Y"), Curve("X", "Date").FromStart()) { Outputs = Routes },
            new("large-image", (count, seed) => Spots(count, seed, side: 9, channels: 1), Scalar("Y"), Image("X"))
            {
                Outputs = Routes,
            },
            new("colour-image", (count, seed) => Spots(count, seed, side: 6, channels: 3), Category("Wide"), Image("X"))
            {
                Task = TaskKind.Binary,
                Outputs = Routes,
            },
            KindRecipes.Of("whole-image", "image", "scalar") with
            {
                Features = [Image("X", ImageMetric.WholeImage)],
            },
            new("sparse", Words, Scalar("Y"), Scalars("X")) { Rows = 120, Outputs = Routes },
            new("many-levels", Levels, Scalar("Y"), Category("X")) { Rows = 160, Outputs = Routes },
            new("many-levels-of-classes", Levels, Category("Class"), Category("X"))
            {
                Task = TaskKind.Multiclass,
                Rows = 160,
            },
            new("groups-and-weights", Subjects, Scalar("Y"), Vector("X"))
            {
                Rows = 36,
                Outputs = Routes with { RegionLevel = 0.7 },
                Adjust = options =>
                    (options.SamplingKeyColumnName, options.ExampleWeightColumnName) = ("Subject", "Weight"),
            },
        ];

    private static Recipe[] Labels =>
        [
            new(
                "forecast",
                Visits,
                Curve("X", "Date").FromStart().After(28).Until(84),
                Curve("X", "Date").FromStart().Until(14),
                Curve("X", "Date").FromStart().After(14).Until(28)
            )
            {
                Outputs = Regions,
                ScoredRows = 4,
            },
            KindRecipes.Of("cut-vector", "curve", "curve") with
            {
                Label = Curve("Y").After(3),
                Features = [Curve("X").Until(3)],
            },
            KindRecipes.Of("chosen-times", "pointwise", "curve") with
            {
                Outputs = Regions with { TimeColumnName = "XTime" },
                ScoredRows = 4,
            },
            new("standardized-vector", Gaps, Vector("Slots").Standardized(), Scalar("X"))
            {
                Outputs = new() { RegionLevel = 0.8 },
            },
            new("standardized-channels", Gaps, Trajectory("Channels", 2).Standardized(), Scalar("X"))
            {
                Outputs = Regions,
                ScoredRows = 4,
            },
            new("regularized", SingularMatrices, Covariance("Y").Regularized(0.1), Covariance("X").Regularized()),
            new("whole-circle", Compass, Direction("Y"), Direction("X")),
        ];

    private static Recipe[] Uncertainty =>
        [
            Noisy("adaptive-regions", isCurve: false, Regions),
            Noisy("curve-bands", isCurve: true, Regions with { WholeCurveBand = true }) with
            {
                Rows = 200,
            },
            KindRecipes.Of("fixed-width", "scalar", "scalar") with
            {
                Outputs = Regions with { FixedWidth = true, ColumnPrefix = "Next" },
            },
        ];

    private static Recipe[] ForestOptions =>
        [
            KindRecipes.Of("exact-shape", "vector", "shape") with
            {
                Adjust = Exact,
            },
            KindRecipes.Of("exact-frechet-sum", "frechet-sum", "frechet-sum") with
            {
                Adjust = Exact,
                Trees = 4,
                ScoredRows = 4,
            },
            KindRecipes.Of("purely-random", "scalar", "scalar") with
            {
                Adjust = options => options.Splitter = FrechetSplitter.PurelyRandom,
            },
            KindRecipes.Of("no-splits", "scalar", "scalar") with
            {
                Rows = 100,
                Adjust = options =>
                    (options.MinimumExampleCountPerLeaf, options.ComputeOutOfBag, options.ComputeImportance) = (
                        100,
                        false,
                        false
                    ),
            },
            KindRecipes.Of("first-shard", "curve", "scalar"),
            KindRecipes.Of("second-shard", "curve", "scalar") with
            {
                Adjust = options => options.FirstTreeIndex = options.NumberOfTrees,
            },
        ];

    private static Recipe Noisy(string subject, bool isCurve, FrechetOutputOptions outputs) =>
        new(
            subject,
            (count, seed) => RegionTests.Noisy(count, seed, isCurve, noisyFactor: 20),
            isCurve ? Curve("Y") : Scalar("Y"),
            Scalar("X"),
            Scalar("Z")
        )
        {
            Rows = 400,
            Trees = 20,
            Outputs = outputs,
        };

    private static void Exact(FrechetForestTrainer.Options options) =>
        (options.Splitter, options.Variance, options.MinimumExampleCountPerLeaf) = (
            FrechetSplitter.TwoMeans,
            FrechetVariance.Exact,
            3
        );
}
