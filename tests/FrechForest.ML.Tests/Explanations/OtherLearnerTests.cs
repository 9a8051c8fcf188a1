using FrechForest.ML.Kinds;
using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests;

/// <summary>Explanations of ridges and ensembles.</summary>
public sealed class OtherLearnerTests : LearnerTest
{
    [Theory]
    [MemberData(nameof(Learners))]
    public void AdditiveEffectsAreRecoveredFromALoadedModel(string learner)
    {
        var (training, test) = (new Additive(600, 1), new Additive(200, 2));
        var explainer = new FrechetExplainer(
            Load(Save(Fit(learner, training.Data, Y, Additive.Features).Model)),
            test.Data,
            backgroundSize: 200
        );
        FrechetExplanation[] rows = [.. explainer.Explain(test.Data).Take(10)];
        double Error(int feature)
        {
            double mean = Enumerable.Range(0, 200).Average(row => test.Effects(row)[feature]);
            return Additive.RootMeanSquare(
                rows.Select((row, i) => row.Contributions[feature].Values[0] - test.Effects(i)[feature] + mean)
            );
        }

        IReadOnlyList<FrechetEffect> line = explainer.GetPartialDependence("X");
        var importance = explainer.GetGroupImportance(new Dictionary<string, string[]> { ["both"] = ["X", "Site"] });

        Assert.All(rows, ContributionTests.AssertAddsUp);
        Assert.All([0, 1, 2], feature => Assert.InRange(Error(feature), 0, 0.1));
        Assert.InRange(Error(3), 0, 0.02);
        Assert.Equal(4, (line[^1].Score[0] - line[0].Score[0]) / (line[^1].Position - line[0].Position), 0.15);

        // Twice the variance of the two effects, which is 16/12 + 2/3.
        Assert.Equal(4, importance[0].Importance, 0.6);
    }

    [Theory]
    [InlineData(Learner.Ensemble, "histogram")]
    [InlineData(Learner.Ensemble, "gappy-curve")]
    [InlineData(Learner.Ensemble, "shape")]
    [InlineData(Learner.Ensemble, "custom-text")]
    [InlineData(Learner.Ridge, "byte-image")]
    [InlineData(Learner.Ridge, "timed-curve")]
    [InlineData(Learner.Ridge, "angle")]
    public void TheyAddUpWhereAPredictionIsClippedIntoItsSpace(string learner, string label)
    {
        Table data = Rows(label: label);
        var explainer = new FrechetExplainer(Fit(learner, data, Label(label), X, Noise).Model, data, backgroundSize: 8);

        FrechetExplanation far = explainer.Explain(Rows(count: 1).Scalars("X", [2.5])).Single();

        ContributionTests.AssertAddsUp(far);
        Assert.True(far.Contributions[0].Size > 3 * far.Contributions[1].Size);
        Assert.Equal(20, explainer.GetPartialDependence("X").Count);
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void ProbabilitiesAddUpAndSoDoTheStretchesOfACurve(string learner)
    {
        Table data = Rows("timed-curve").Keys("Y", 3, Uniform(60).Select(u => 1 + (uint)(3 * u)));
        var model = Fit(
            learner,
            data,
            Options(FrechetColumn.Category("Y"), Feature("timed-curve"), Noise),
            TaskKind.Multiclass
        ).Model;

        FrechetExplanation row = new FrechetExplainer(model, data, backgroundSize: 6).Explain(data).First();

        ContributionTests.AssertAddsUp(row);
        Assert.Equal(Vectors(model.Transform(data))[0], Kind.Floats([.. row.Score]));
        Assert.Equal(
            row.Contributions[0].Values[1],
            row.GetContributionsOverTime("X").Sum(part => part.Contribution.Values[1]),
            1e-9
        );
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void NoveltyIsTheSameAsAForestsAndTrainingRowsAreNotPermuted(string learner)
    {
        Table data = Rows(),
            fresh = Rows(seed: 2);
        var model = (FrechetTransformer)Load(Save(Fit(learner, data, Y, X, Noise).Model));

        Assert.Equal(
            Floats(Fit(data, Y, X, Noise).WithOutputs(new() { Novelty = true }).Transform(fresh), "Novelty"),
            Floats(Load(Save(model.WithNovelty(data))).Transform(fresh), "Novelty")
        );
        Refuses<InvalidOperationException>(
            () =>
                new FrechetExplainer(model, data).GetGroupImportance(
                    new Dictionary<string, string[]> { ["x"] = ["X"] }
                ),
            "training rows"
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheRiskOfAnEventIsExplained(bool isEnsemble)
    {
        Table data = Survival.SurvivalTest.Cohort(400),
            fresh = Survival.SurvivalTest.Cohort(300, seed: 2);
        var options = Options(Survival.SurvivalTest.Outcome, X, FrechetColumn.Scalar("Z"));
        FrechetTransformer model = isEnsemble ? Fit(Learner.Ensemble, data, options).Model : Fit(data, options);
        var explainer = new FrechetExplainer(model, fresh, backgroundSize: 10);

        FrechetExplanation row = explainer.Explain(fresh).First();
        IReadOnlyList<FrechetEffect> points = explainer.GetPartialDependence("X");
        var importance = explainer.GetGroupImportance(
            new Dictionary<string, string[]> { ["x"] = ["X"], ["z"] = ["Z"] }
        );

        ContributionTests.AssertAddsUp(row);
        Assert.Equal(Floats(model.Transform(fresh))[0], row.Score.Single());
        Assert.Empty(row.Times);
        Assert.True(points[^1].Score[0] > points[0].Score[0]);
        Assert.True(((Curve)points[^1].Prediction).ValueAt(0.5) < ((Curve)points[0].Prediction).ValueAt(0.5) - 0.2);
        Assert.True(importance[0].Importance > 5 * Math.Abs(importance[1].Importance));
    }

    [Fact]
    public void AnEnsembleHasTheLeavesOfItsForestAndARidgeHasNone()
    {
        Table data = Rows();
        var leaves = new FrechetOutputOptions { Leaves = true };
        var ensemble = (FrechetEnsembleTransformer)Fit(Learner.Ensemble, data, Y, X, Noise).Model;

        Assert.Equal(
            ensemble.Forest.WithOutputs(leaves).Transform(data).GetColumn<int[]>("Leaves"),
            ensemble.WithOutputs(leaves).Transform(data).GetColumn<int[]>("Leaves")
        );
        Refuses<ArgumentException>(() => Fit(Learner.Ridge, data, Y, X).WithOutputs(leaves), "Leaves needs trees");
        Refuses<ArgumentException>(
            () => Learner.Trainer(Context, Learner.Ridge, Options(Y, X).With(options => options.Outputs = leaves)),
            "Leaves needs trees"
        );
    }
}
