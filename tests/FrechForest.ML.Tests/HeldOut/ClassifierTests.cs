using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.HeldOut;

/// <summary>Weights, calibrated probabilities, thresholds and sets of classes.</summary>
public sealed class ClassifierTests(Xunit.Abstractions.ITestOutputHelper output) : ModelTest
{
    private static readonly FrechetColumn[] Features = [X, FrechetColumn.Scalar("A"), FrechetColumn.Scalar("B")];

    [Fact]
    public void WeightsAndBalancingRaiseTheRecallOfARareClass()
    {
        static double Rare(double x) => 0.25 * Math.Pow(x, 4);
        BinaryClassificationMetrics Metrics(Action<FrechetForestTrainer.Options> change) =>
            Context.BinaryClassification.Evaluate(
                FitBinary(Flags(3000, 1, Rare), change).Transform(Flags(5000, 2, Rare)),
                "Y"
            );
        BinaryClassificationMetrics[] weighted =
        [
            Metrics(options => options.ExampleWeightColumnName = "W"),
            Metrics(options => options.BalanceClasses = true),
        ];
        output.WriteLine($"Recall: {weighted[0].PositiveRecall:F3} and {weighted[0].NegativeRecall:F3}.");

        Assert.InRange(Metrics(_ => { }).PositiveRecall, 0, 0.1);

        // The best rule says true from x = 0.66, where the odds are 1 to 20. It finds 87% of one class and 69% of the
        // other.
        Assert.All(weighted, metrics => Assert.Equal(0.87, metrics.PositiveRecall, 0.08));
        Assert.All(weighted, metrics => Assert.Equal(0.69, metrics.NegativeRecall, 0.06));
    }

    [Fact]
    public void AWeightedPredictionIsTheMeanUnderItsNeighborsWeights()
    {
        Table data = Rows(count: 300).Scalars("W", Uniform(300, 5).Select(u => 0.1 + (10 * u * u)));
        double[] labels = Uniform(300);
        foreach (int leafSize in new[] { 1, 100 })
        {
            var options = Options(Y, Noise)
                .With(options =>
                    (options.ExampleWeightColumnName, options.MinimumExampleCountPerLeaf) = ("W", leafSize)
                );
            IDataView scored = Fit(data, options)
                .WithOutputs(new() { NumberOfNeighbors = 300 })
                .Transform(Rows(count: 10, seed: 2));
            var neighbors = scored
                .GetColumn<int[]>("NeighborRows")
                .Zip(Vectors(scored, "NeighborWeights"), Floats(scored));
            Assert.All(neighbors, row =>
                Assert.Equal(
                    row.Third,
                    row.First.Zip(row.Second, (other, weight) => weight * labels[other]).Sum(),
                    1e-5
                )
            );
        }
    }

    [Fact]
    public void CalibrationBringsTheLogLossNearThatOfTheTrueProbabilities()
    {
        static double Chance(double x) => 0.25 + (0.5 * x);
        var model = FitBinary(Flags(1500, 1, Chance), _ => { });
        Table fresh = Flags(4000, 2, Chance);
        double LogLoss(ITransformer scorer) =>
            Context.BinaryClassification.Evaluate(scorer.Transform(fresh), "Y").LogLoss;
        double best = fresh
            .GetColumn<double>("X")
            .Zip(fresh.GetColumn<bool>("Y"), (x, y) => -Math.Log2(y ? Chance(x) : 1 - Chance(x)))
            .Average();
        double calibrated = LogLoss(Reload(model.WithOutputs(new() { CalibrateProbabilities = true })));
        output.WriteLine($"Log-loss: {LogLoss(model):F3} raw, {calibrated:F3} calibrated, {best:F3} at best.");

        Assert.InRange(calibrated, best, Math.Min(best + 0.05, LogLoss(model) - 0.02));
    }

    [Fact]
    public void TheThresholdSetsTheDecisionAndTheSignOfTheScore()
    {
        IDataView scored = Reload(
                FitBinary(Flags(200, 1, x => x), options => options.Outputs = new() { DecisionThreshold = 0.2345 })
            )
            .Transform(Flags(200, 2, x => x));
        bool[] expected = [.. Floats(scored, "Probability").Select(probability => probability > 0.2345)];

        Assert.Contains(Floats(scored, "Probability"), probability => probability is > 0.25f and < 0.45f);
        Assert.Equal(expected, scored.GetColumn<bool>("PredictedLabel"));
        Assert.Equal(expected, Floats(scored).Select(score => score > 0));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ASetOfClassesHoldsItsShareOfNewLabels(bool calibrates)
    {
        static Table Blurred(int count, int seed)
        {
            var draws = new Draws(count, seed);
            var (x, noise) = (draws.Uniform(), draws.Normal());
            return new Table()
                .Scalars("X", x)
                .Scalars("A", draws.Uniform())
                .Scalars("B", draws.Uniform())
                .Keys("Y", 5, draws.Of(row => (uint)Math.Clamp(1 + (5 * x[row]) + (0.6 * noise[row]), 1, 5)));
        }

        var options = Options(Label("key"), Features)
            .With(options =>
                (options.NumberOfTrees, options.Outputs) = (
                    100,
                    new() { RegionLevel = 0.9, CalibrateProbabilities = calibrates }
                )
            );
        IDataView scored = Reload(
                Context.MulticlassClassification.Trainers.FrechetForest(options).Fit(Blurred(1000, 1))
            )
            .Transform(Blurred(3000, 2));
        bool[][] sets = [.. scored.GetColumn<bool[]>("PredictedSet")];

        Assert.InRange(
            scored.GetColumn<uint>("Y").Zip(sets, (key, set) => set[key - 1] ? 1.0 : 0).Average(),
            0.87,
            0.94
        );
        Assert.InRange(sets.Average(set => set.Count(isIn => isIn)), 1.5, 2.6);
        Assert.All(scored.GetColumn<uint>("PredictedLabel").Zip(sets), row => Assert.True(row.Second[row.First - 1]));
        Assert.All(Vectors(scored), probabilities => Assert.Equal(1, probabilities.Sum(), 1e-5));
    }

    private static Table Flags(int count, int seed, Func<double, double> chance)
    {
        var draws = new Draws(count, seed);
        var (x, u) = (draws.Uniform(), draws.Uniform());
        bool[] flags = draws.Of(row => u[row] < chance(x[row]));
        return new Table()
            .Scalars("X", x)
            .Scalars("A", draws.Uniform())
            .Scalars("B", draws.Uniform())
            .Scalars("Y", flags)
            .Scalars("W", flags.Select(flag => flag ? 20f : 1));
    }

    private FrechetForestTransformer FitBinary(Table data, Action<FrechetForestTrainer.Options> change) =>
        Context
            .BinaryClassification.Trainers.FrechetForest(
                Options(Label("bool"), Features).With(options => options.NumberOfTrees = 100).With(change)
            )
            .Fit(data);
}
