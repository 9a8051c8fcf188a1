using Microsoft.ML;

namespace FrechForest.ML.Tests.Objects;

public sealed class EveryKindTests : ModelTest
{
    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public void AFeatureOfAnyKindIsLearnedFromAndSaved(string kind)
    {
        var model = Fit(
            Rows(feature: kind),
            Options(Y, Feature(kind), Noise).With(options => options.ComputeImportance = true)
        );
        Table fresh = Rows(feature: kind, seed: 2);

        // A bool holds three quarters of the variance of a uniform number.
        Assert.InRange(model.OutOfBag.ExplainedVariance, 0.55, 1);
        Assert.InRange(Context.Regression.Evaluate(model.Transform(fresh), "Y").RSquared, 0.55, 1);
        Assert.True(model.FeatureImportance[0].Importance > 3 * model.FeatureImportance[^1].Importance);
        AssertSurvivesSaving(model, fresh);
    }

    [Theory]
    [MemberData(nameof(LabelKinds))]
    public void ALabelOfAnyKindIsPredictedAndSaved(string kind)
    {
        var model = Fit(
            Rows(label: kind),
            Options(Label(kind), X, Noise)
                .With(options =>
                    (options.ComputeImportance, options.FeaturesPerSplit, options.Outputs) = (
                        true,
                        2,
                        new() { NumberOfNeighbors = 3, RegionLevel = 0.9 }
                    )
                )
        );
        Table fresh = Rows(label: kind, seed: 2);

        Assert.InRange(model.OutOfBag.ExplainedVariance, 0.85, 1);
        Assert.InRange(
            Context.Regression.EvaluateFrechet(model.Transform(fresh), Label(kind)).ExplainedVariance,
            0.85,
            1
        );
        Assert.True(model.FeatureImportance[0].Importance > 3 * model.FeatureImportance[1].Importance);
        AssertSurvivesSaving(model, fresh.Only("X", "Noise"));
    }

    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public void EverySplitterRoutesNewRowsAsItRoutedTrainingRows(string kind)
    {
        Table data = Rows(feature: kind, count: 30);
        foreach (FrechetSplitter splitter in Enum.GetValues<FrechetSplitter>())
        {
            var tree = Reload(
                Context
                    .Regression.Trainers.FrechetTree(
                        new FrechetTreeTrainer.Options
                        {
                            Label = Y,
                            Features = [Feature(kind)],
                            Splitter = splitter,
                            Pruning = FrechetPruning.None,
                            Outputs = new() { NumberOfNeighbors = 30 },
                        }
                    )
                    .Fit(data)
            );

            string[] leafMates = Scores(tree, data)["NeighborRows"];
            Assert.True(tree.LeafCount > 1);
            Assert.All(leafMates, (mates, row) => Assert.Contains($"{row}", mates.Split(' ')));
        }
    }

    [Theory]
    [MemberData(nameof(LabelKinds))]
    public void TheExactVarianceServesEveryLabel(string kind)
    {
        var model = Fit(
            Rows(label: kind, count: 30),
            Options(Label(kind), X)
                .With(options => (options.Variance, options.NumberOfTrees) = (FrechetVariance.Exact, 8))
        );

        Assert.InRange(model.OutOfBag.ExplainedVariance, 0.8, 1);
        AssertSurvivesSaving(model, Rows(count: 10, seed: 2).Only("X"));
    }

    private void AssertSurvivesSaving(FrechetForestTransformer model, IDataView data)
    {
        FrechetForestTransformer loaded = Reload(model);
        Assert.Equal(Scores(model, data), Scores(loaded, data));
        Assert.Equal(Cells(model.OutOfBag.Predictions), Cells(loaded.OutOfBag.Predictions));
        Assert.Equal(
            (model.OutOfBag.Error, model.OutOfBag.ExplainedVariance, model.Seed, model.Outputs),
            (loaded.OutOfBag.Error, loaded.OutOfBag.ExplainedVariance, loaded.Seed, loaded.Outputs)
        );
        Assert.Equal(model.FeatureImportance, loaded.FeatureImportance);
    }
}
