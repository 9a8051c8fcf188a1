using Microsoft.ML;

namespace FrechForest.ML.Tests.Objects;

/// <summary>Many levels, sparse features and standardised labels, in the ridge and the ensemble.</summary>
public sealed class TableLearnerTests : ModelTest
{
    public static TheoryData<string> Learners => ["ridge", "ensemble"];

    [Theory]
    [MemberData(nameof(Learners))]
    public void ManyLevelsAreLearnedAndMeaninglessOnesCostNothing(string learner)
    {
        FrechetColumn[] features = [FrechetColumn.Category("Level"), FrechetColumn.Scalars("Numbers")];
        Assert.All((Func<int, float[], double>[])[ManyLevelsTests.Effect, (_, numbers) => 4 * numbers[0]], signal =>
        {
            var (model, heldOut, _) = Train(learner, ManyLevelsTests.Simulate(300, 2400, signal), Y, features);
            double fresh = RSquared(model, ManyLevelsTests.Simulate(300, 3000, signal, seed: 2));

            Assert.InRange(fresh, 0.86, 0.91);
            Assert.Equal(fresh, heldOut.ExplainedVariance, 0.02);
        });
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void EachSparseSlotIsAFeatureWithItsOwnImportance(string learner)
    {
        // Slot 5 is common, and is joined here by a rare one that matters as much.
        static Table Data(int seed)
        {
            Table texts = SparseFeatureTests.Texts(600, seed, slots: 200);
            return texts.Scalars("Y", Vectors(texts, "X").Select(row => (2 * row[5]) + (4 * row[77])));
        }

        var (model, _, importance) = Train(learner, Data(1), Y, [FrechetColumn.Scalars("X"), Noise], true);

        Assert.InRange(RSquared(Load(Save(model)), Data(2)), 0.97, 1);
        Assert.Equal(201, importance.Count);
        Assert.Equal(["X[5]", "X[77]"], importance.Where(slot => slot.Importance > 0.1).Select(slot => slot.Name));
    }

    /// <summary>Made dense, the rows alone would take 2 GB.</summary>
    [Fact]
    public Task TheRidgeCostsWhatIsPresent() => Capped(1000, () =>
        {
            var (model, _, _) = Train(
                "ridge",
                SparseFeatureTests.Texts(5000, slots: 50_000),
                Y,
                [FrechetColumn.Scalars("X")]
            );

            Assert.InRange(RSquared(model, SparseFeatureTests.Texts(200, seed: 2, slots: 50_000)), 0.98, 1);
        });

    [Theory]
    [MemberData(nameof(Learners))]
    public void AStandardizedSlotIsPredictedWellAndMeasuredAsItIsEvaluated(string learner)
    {
        FrechetColumn label = FrechetColumn.Vector("Y").Standardized();

        var (model, heldOut, _) = Train(learner, AdjustedColumnTests.Unlike(1000), label, [FrechetColumn.Scalars("X")]);

        Assert.InRange(AdjustedColumnTests.SlotRSquared(Load(Save(model)), 1000, slot: 1), 0.95, 1);
        Assert.InRange(AdjustedColumnTests.SlotRSquared(model, 1000, slot: 0), 0.4, 0.55);
        Assert.Equal(heldOut.Error, Context.Regression.EvaluateFrechet(heldOut.Predictions, label).Error, 1e-5);
    }

    [Theory]
    [InlineData("ridge", "correlation")]
    [InlineData("ridge", "histogram")]
    [InlineData("ensemble", "correlation")]
    [InlineData("ensemble", "histogram")]
    public void HeldOutErrorsAreThoseOfTheScores(string learner, string kind)
    {
        var (_, heldOut, _) = Train(learner, Rows(label: kind), Label(kind), [Noise]);

        Assert.Equal(
            1,
            heldOut.Error / Context.Regression.EvaluateFrechet(heldOut.Predictions, Label(kind)).Error,
            1e-5
        );
    }

    private (ITransformer Model, FrechetOutOfBag HeldOut, IReadOnlyList<FrechetFeatureImportance> Importance) Train(
        string learner,
        IDataView data,
        FrechetColumn label,
        FrechetColumn[] features,
        bool computesImportance = false
    )
    {
        if (learner == "ridge")
        {
            var ridge = Context
                .Regression.Trainers.FrechetRidge(
                    new FrechetRidgeTrainer.Options
                    {
                        Label = label,
                        Features = features,
                        ComputeImportance = computesImportance,
                        NumberOfThreads = 1,
                    }
                )
                .Fit(data);
            return (ridge, ridge.OutOfBag, ridge.FeatureImportance);
        }

        var ensemble = Context
            .Regression.Trainers.FrechetEnsemble(
                new FrechetEnsembleTrainer.Options
                {
                    Label = label,
                    Features = features,
                    ComputeImportance = computesImportance,
                    NumberOfTrees = 30,
                    NumberOfThreads = 1,
                }
            )
            .Fit(data);
        return (ensemble, ensemble.OutOfBag, ensemble.FeatureImportance);
    }

    private double RSquared(ITransformer model, IDataView data) =>
        Context.Regression.Evaluate(model.Transform(data), "Y").RSquared;
}
