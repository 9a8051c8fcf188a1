using Microsoft.ML;

namespace FrechForest.Integration.Tests;

/// <summary>One trainer on the three catalogs. Each learns a label of <see cref="Row"/> from "Features".</summary>
internal sealed record Learner(
    Func<MLContext, IEstimator<ITransformer>> Regression,
    Func<MLContext, IEstimator<ITransformer>> Binary,
    Func<MLContext, IEstimator<ITransformer>> Multiclass
)
{
    public const string FastForest = "FastForest";
    public const int Trees = 20;

    private static readonly Dictionary<string, Learner> ByName = new()
    {
        [FastForest] = new(
            ml => ml.Regression.Trainers.FastForest(numberOfTrees: Trees),
            ml => ml.BinaryClassification.Trainers.FastForest(nameof(Row.IsHigh), numberOfTrees: Trees),
            ml =>
                ml.MulticlassClassification.Trainers.OneVersusAll(
                    ml.BinaryClassification.Trainers.FastForest(nameof(Row.Band), numberOfTrees: Trees),
                    nameof(Row.Band)
                )
        ),
        ["FrechetForest"] = new(
            ml => ml.Regression.Trainers.FrechetForest(numberOfTrees: Trees),
            ml => ml.BinaryClassification.Trainers.FrechetForest(nameof(Row.IsHigh), numberOfTrees: Trees),
            ml => ml.MulticlassClassification.Trainers.FrechetForest(nameof(Row.Band), numberOfTrees: Trees)
        ),
        ["FrechetTree"] = new(
            ml => ml.Regression.Trainers.FrechetTree(),
            ml => ml.BinaryClassification.Trainers.FrechetTree(nameof(Row.IsHigh)),
            ml => ml.MulticlassClassification.Trainers.FrechetTree(nameof(Row.Band))
        ),
        ["FrechetRidge"] = new(
            ml => ml.Regression.Trainers.FrechetRidge(),
            ml => ml.BinaryClassification.Trainers.FrechetRidge(nameof(Row.IsHigh)),
            ml => ml.MulticlassClassification.Trainers.FrechetRidge(nameof(Row.Band))
        ),
        ["FrechetEnsemble"] = new(
            ml => ml.Regression.Trainers.FrechetEnsemble(numberOfTrees: Trees),
            ml => ml.BinaryClassification.Trainers.FrechetEnsemble(nameof(Row.IsHigh), numberOfTrees: Trees),
            ml => ml.MulticlassClassification.Trainers.FrechetEnsemble(nameof(Row.Band), numberOfTrees: Trees)
        ),
    };

    public static TheoryData<string> All => [.. ByName.Keys];

    public static TheoryData<string> Ours => [.. ByName.Keys.Where(name => name != FastForest)];

    public static Learner Named(string name) => ByName[name];
}
