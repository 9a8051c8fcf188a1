using FrechForest.ML.Tests.HeldOut;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Saving;

public sealed class ScoringOnlyTests : LearnerTest
{
    private static readonly FrechetOutputOptions Regions = new() { RegionLevel = 0.9, QuantileLevels = [0.1, 0.9] };

    [Theory]
    [MemberData(nameof(LabelKinds))]
    public void AForestOfEveryLabelScoresTheSame(string kind)
    {
        var options = Options(Label(kind), Feature("curve"))
            .With(options => options.Outputs = new() { RegionLevel = 0.8, NumberOfNeighbors = 2 });
        AssertSameAndSmaller(Fit(Rows("curve", kind), options), Rows("curve", kind, 20, seed: 2));
    }

    [Fact]
    public void ALoneTreeScoresTheSame() =>
        AssertSameAndSmaller(Context.Regression.Trainers.FrechetTree(Y, [X]).Fit(Rows()), Rows(seed: 2));

    [Theory]
    [MemberData(nameof(Learners))]
    public void ARidgeAndAnEnsembleKeepRegionsThatFollowTheNoise(string learner)
    {
        FrechetTransformer model = Fit(
                learner,
                RegionTests.Noisy(1500, 1, isCurve: false),
                Options(Y, X, FrechetColumn.Scalar("Z")).With(options => options.NumberOfTrees = 100)
            )
            .WithOutputs(Regions);
        Table fresh = RegionTests.Noisy(3000, 2, isCurve: false);
        double[] held = RegionTests.HeldShares(Load(Save(model.ToScoringOnly())).Transform(fresh), isCurve: false);

        AssertSameAndSmaller(model, fresh);
        Assert.InRange(held.Average(), 0.87, 0.94);
        Assert.InRange(
            held.Zip(fresh.GetColumn<double>("Z")).Where(row => row.Second > 0.8).Average(row => row.First),
            0.83,
            0.97
        );
    }

    [Fact]
    public void AForestShrinksByTwoFifthsAndForgetsWhereItsRowsStood()
    {
        Table data = Rows("curve", count: 1000).Scalars("Subject", Enumerable.Range(0, 1000));
        var model = Fit(
            data,
            Options(Noise, Feature("curve"))
                .With(options => (options.NumberOfTrees, options.SamplingKeyColumnName) = (100, "Subject"))
        );
        var small = (FrechetTransformer)Load(Save(model.ToScoringOnly()));

        Assert.InRange(Save(small).Length, 1, Save(model).Length * 3 / 5);
        Assert.IsNotType<FrechetForestTransformer>(small);
        Refuses<ArgumentException>(() => small.WithNovelty(data), "needs the whole model");
        Assert.Empty(small.Model.Trees);
        Assert.Null(small.Trained.Rows.Groups);
        Assert.All(small.Trained.Forest.Features[0].SourceRows, row => Assert.Equal(-1, row));
    }

    private void AssertSameAndSmaller(FrechetTransformer model, IDataView data)
    {
        FrechetTransformer small = model.ToScoringOnly();

        Assert.Equal(Scores(model, data), Scores(small, data));
        Assert.Equal(Scores(model, data), Scores(Load(Save(small.ToScoringOnly())), data));
        Assert.True(Save(small).Length < Save(model).Length);
    }
}
