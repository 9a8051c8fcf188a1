using FrechForest.ML;
using Microsoft.ML;
using Microsoft.ML.Trainers.FastTree;

namespace FrechForest.Integration.Tests;

/// <summary>The names that FastForest's users reach for.</summary>
public sealed class OptionsTests : IntegrationTest
{
    [Fact]
    public void OptionsNameTheColumns()
    {
        IDataView data = Context
            .Transforms.CopyColumns("Y", "Label")
            .Append(Context.Transforms.CopyColumns("X", "Features"))
            .Append(Context.Transforms.SelectColumns("X", "Y"))
            .Fit(Data)
            .Transform(Data);
        var trainers = Context.Regression.Trainers;
        IEstimator<ITransformer>[] named =
        [
            trainers.FastForest(
                new FastForestRegressionTrainer.Options { LabelColumnName = "Y", FeatureColumnName = "X" }
            ),
            trainers.FrechetForest(new FrechetForestTrainer.Options { LabelColumnName = "Y", FeatureColumnName = "X" }),
            trainers.FrechetRidge(new FrechetRidgeTrainer.Options { LabelColumnName = "Y", FeatureColumnName = "X" }),
            trainers.FrechetEnsemble(
                new FrechetEnsembleTrainer.Options { LabelColumnName = "Y", FeatureColumnName = "X" }
            ),
            trainers.FrechetTree(new FrechetTreeTrainer.Options { LabelColumnName = "Y", FeatureColumnName = "X" }),
        ];
        Assert.All(named, trainer =>
        {
            IDataView scored = trainer.AppendCacheCheckpoint(Context).Fit(data).Transform(data);
            Assert.InRange(Context.Regression.Evaluate(scored, "Y").RSquared, 0.7, 1);
        });
    }

    [Fact]
    public void ANameThatWouldBeIgnoredIsRefused()
    {
        string Refusal(FrechetForestTrainer.Options options) =>
            Assert.ThrowsAny<ArgumentException>(() => Context.Regression.Trainers.FrechetForest(options)).ParamName;

        Assert.Equal("LabelColumnName", Refusal(new() { LabelColumnName = "Y", Label = FrechetColumn.Scalar("Z") }));
        Assert.Equal("LabelColumnName", Refusal(new() { LabelColumnName = "" }));
        Assert.Equal(
            "FeatureColumnName",
            Refusal(new() { FeatureColumnName = "X", Features = [FrechetColumn.Curve("Z")] })
        );
    }

    /// <summary>docs/coming-from-fastforest.md warns of this.</summary>
    [Fact]
    public void TheFourthAndFifthArgumentsDiffer()
    {
        static IEnumerable<string> FourthAndFifth(Type extensions, string trainer) =>
            extensions
                .GetMethods()
                .Where(method => method.Name == trainer)
                .Select(method => method.GetParameters()[1..])
                .Where(parameters => parameters[0].ParameterType == typeof(string))
                .Select(parameters => $"{parameters[3].Name}, {parameters[4].Name}")
                .Distinct();

        Assert.Equal(["numberOfLeaves, numberOfTrees"], FourthAndFifth(typeof(TreeExtensions), "FastForest"));
        Assert.Equal(
            ["numberOfTrees, minimumExampleCountPerLeaf"],
            FourthAndFifth(typeof(FrechetForestExtensions), "FrechetForest")
        );
    }

    [Fact]
    public void TheModelHoldsTheTrees()
    {
        var theirs = Context.Regression.Trainers.FastForest(numberOfTrees: 7).Fit(Data);
        var ours = Context.Regression.Trainers.FrechetForest(numberOfTrees: 7).Fit(Data);

        // FastForest leaves out a tree that finds no split.
        Assert.InRange(theirs.Model.TrainedTreeEnsemble.Trees.Count, 1, 7);
        Assert.Equal(7, ours.Model.Trees.Count);
        Assert.Equal(["Features.Noise", "Features.Signal", "Features.Hum"], ours.Model.FeatureNames);
    }
}
