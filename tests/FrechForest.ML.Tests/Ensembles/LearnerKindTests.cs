using FrechForest.ML.Kinds;
using FrechForest.Spaces;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Ensembles;

/// <summary>Every kind of column, as a feature and as the label of a ridge and an ensemble.</summary>
public sealed class LearnerKindTests : LearnerTest
{
    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public void AFeatureOfAnyKindIsLearnedFromAndSaved(string kind)
    {
        Table fresh = Rows(feature: kind, seed: 2);
        foreach (string name in new[] { Learner.Ridge, Learner.Ensemble })
        {
            Learner learner = Fit(
                name,
                Rows(feature: kind),
                Options(Y, Feature(kind), Noise).With(options => options.ComputeImportance = name == Learner.Ridge)
            );

            // A bool holds three quarters of the variance of a uniform number.
            Assert.InRange(learner.OutOfBag.ExplainedVariance, 0.6, 1);
            Assert.InRange(Evaluate(learner, fresh).ExplainedVariance, 0.6, 1);
            Assert.True(
                name != Learner.Ridge || learner.Importance[0].Importance > 10 * learner.Importance[^1].Importance
            );
            AssertSurvivesSaving(learner, fresh);
        }
    }

    [Theory]
    [MemberData(nameof(LabelKinds))]
    public void ALabelOfAnyKindIsPredictedAndSaved(string kind)
    {
        var options = Options(Label(kind), X, Noise)
            .With(options => (options.ComputeImportance, options.Outputs) = (true, new() { RegionLevel = 0.9 }));
        Table fresh = Rows(label: kind, seed: 2);
        var warnings = new List<string>();
        Context.Log += (_, entry) => warnings.Add(entry.Message);
        Learner ensemble = Fit(Learner.Ensemble, Rows(label: kind), options);

        bool hasOnlyADistance =
            kind is "frechet" or "frechet-sum" or "warping" || kind.StartsWith("custom", StringComparison.Ordinal);
        Assert.Equal(
            hasOnlyADistance,
            warnings.Any(warning => warning.Contains("uses its forest alone", StringComparison.Ordinal))
        );
        if (hasOnlyADistance)
        {
            Refuses<ArgumentException>(
                () => Fit(Learner.Ridge, Rows(label: kind), options),
                "'Y'",
                "no flat coordinates"
            );
            Assert.Equal(1, ensemble.Blend.Forest);
            Assert.Equal(Scores(Fit(Rows(label: kind), options), fresh), Scores(ensemble.Model, fresh));
        }

        foreach (
            Learner learner in hasOnlyADistance
                ? [ensemble]
                : new[] { ensemble, Fit(Learner.Ridge, Rows(label: kind), options) }
        )
        {
            Assert.InRange(learner.OutOfBag.ExplainedVariance, 0.85, 1);
            Assert.InRange(Evaluate(learner, fresh, Label(kind)).ExplainedVariance, 0.85, 1);
            Assert.True(learner.Importance[0].Importance > 3 * learner.Importance[1].Importance);
            AssertSurvivesSaving(learner, fresh.Only("X", "Noise"));

            // Evaluating reads each score as an object of the space, and refuses one that is none.
            Table far = Rows(label: kind, count: 4).Scalars("X", [-1e30, -3, 4, 1e30]);
            Assert.True(double.IsFinite(Evaluate(learner, far, Label(kind)).Error));
        }
    }

    [Fact]
    public void PredictedQuantilesRiseWhereTheTrendWouldCrossThem()
    {
        double[] xs = Uniform(40);
        Table data = new Table().Scalars("X", xs).Vectors("Y", xs.Select(x => new[] { x - 1.1, 0, 1.1 - x }));
        Learner ridge = Fit(
            Learner.Ridge,
            data,
            FrechetColumn.Distribution("Y", DistributionLayout.Quantiles([1 / 6.0, 0.5, 5 / 6.0])),
            X
        );

        // The trend gives (0.4, 0, −0.4), and the nearest rising quantiles are all 0.
        float[] quantiles = Vectors(ridge.Model.Transform(new Table().Scalars("X", [1.5])))[0];
        Assert.All(quantiles, quantile => Assert.Equal(0, quantile, 0.01));
    }

    [Fact]
    public void AnglesAllRoundTheCircleArePredicted()
    {
        static Table Turns(int seed) =>
            new Table().Scalars("X", Uniform(100, seed)).Scalars("Y", Uniform(100, seed).Select(u => 9 * u));
        FrechetColumn angle = FrechetColumn.Direction("Y");

        Assert.InRange(Evaluate(Fit(Learner.Ridge, Turns(1), angle, X), Turns(2), angle).Error, 0, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void ClassesGetProbabilitiesAndSurviveSaving(string name)
    {
        static Table Classes(int seed) =>
            Rows("curve", seed: seed)
                .Keys(
                    "Y",
                    5,
                    Uniform(60, seed)
                        .Select(u =>
                            u < 0.3 ? 1u
                            : u < 0.7 ? 2u
                            : 4u
                        )
                );
        Learner learner = Fit(
            name,
            Classes(1),
            Options(FrechetColumn.Category("Y"), Feature("curve")),
            TaskKind.Multiclass
        );
        IDataView scored = learner.Model.Transform(Classes(2));

        Assert.InRange(Context.MulticlassClassification.Evaluate(scored, "Y").MicroAccuracy, 0.9, 1);
        Assert.All(Vectors(scored), shares =>
        {
            Assert.Equal(1, shares.Sum(), 1e-5);
            Assert.Equal((0, 0), (shares[2], shares[4]));
            Assert.DoesNotContain(shares, share => share < 0);
        });
        AssertSurvivesSaving(learner, Classes(2));
    }

    private void AssertSurvivesSaving(Learner learner, IDataView data)
    {
        var loaded = Learner.Of(Load(Save(learner.Model)));
        Assert.Equal(Scores(learner.Model, data), Scores(loaded.Model, data));
        Assert.Equal(Cells(learner.OutOfBag.Predictions), Cells(loaded.OutOfBag.Predictions));
        Assert.Equal(
            (learner.OutOfBag.Error, learner.Model.Seed, learner.Model.Outputs, learner.Blend.ToString()),
            (loaded.OutOfBag.Error, loaded.Model.Seed, loaded.Model.Outputs, loaded.Blend.ToString())
        );
        Assert.Equal(learner.Importance, loaded.Importance);
    }
}
