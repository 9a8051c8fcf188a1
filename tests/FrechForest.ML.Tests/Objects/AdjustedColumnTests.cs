using FrechForest.Spaces;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Objects;

/// <summary>Standardised labels and regularised covariances.</summary>
public sealed class AdjustedColumnTests : ModelTest
{
    private static readonly FrechetColumn Inputs = FrechetColumn.Scalars("X");
    private static readonly FrechetColumn Pair = FrechetColumn.Vector("Y");

    [Fact]
    public void AStandardizedSlotIsPredictedAsWellAsInLikeUnits()
    {
        double unlike = SlotRSquared(Fit(Unlike(1000), Pair, Inputs), 1000, slot: 1);
        double alike = SlotRSquared(Fit(Unlike(1), Pair, Inputs), 1, slot: 1);
        var model = Reload(Fit(Unlike(1000), Pair.Standardized(), Inputs));

        Assert.True(1 - unlike > 2 * (1 - alike));
        Assert.Equal(alike, SlotRSquared(model, 1000, slot: 1), 0.02);
        Assert.InRange(SlotRSquared(model, 1000, slot: 0), 0.25, 0.55);
    }

    [Fact]
    public void AStandardizedErrorAddsUpEachSlotsShareOfUnexplainedVariance()
    {
        var model = Fit(Unlike(1000), Pair.Standardized(), Inputs);
        IDataView heldOut = model.OutOfBag.Predictions;
        double Unexplained(int slot) =>
            Distance.MSE(Slot(heldOut, "Score", slot), Slot(heldOut, "Y", slot))
            / Slot(heldOut, "Y", slot).PopulationVariance();

        FrechetMetrics metrics = Context.Regression.EvaluateFrechet(heldOut, Pair.Standardized());

        Assert.Equal(Unexplained(0) + Unexplained(1), model.OutOfBag.Error, 1e-5);
        Assert.Equal(model.OutOfBag.Error, metrics.Error, 1e-5);
        Assert.Equal(1 - (model.OutOfBag.Error / 2), metrics.ExplainedVariance, 1e-5);
    }

    /// <summary>A power of two changes no digit of the standardised values.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AChannelsUnitChangesOnlyItsOwnScoresAndBand(bool isElastic)
    {
        FrechetColumn label = FrechetColumn
            .Trajectory(["P", "Q"], space: isElastic ? CurveSpace.FrechetSum() : null)
            .Standardized()
            .After(0);
        Table Data(float unit) =>
            Unlike(1, count: 60)
                .Vectors("P", Uniform(60, 5).Select(u => Kind.Wave(u, 5).Select(value => unit * value).ToArray()))
                .Vectors("Q", Uniform(60, 6).Select(u => (double[])[.. Kind.Wave(u, 4), u < 0.2 ? double.NaN : u]));
        FrechetForestTransformer FitIn(float unit) =>
            Reload(
                Fit(Data(unit), Options(label, Inputs).With(options => options.Outputs = new() { RegionLevel = 0.8 }))
            );
        var (small, large) = (FitIn(1), FitIn(1024));

        Assert.Equal(small.OutOfBag.Error, large.OutOfBag.Error);
        Assert.Equal(
            large.OutOfBag.Error,
            Context.Regression.EvaluateFrechet(large.OutOfBag.Predictions, label).Error,
            1e-4
        );
        Assert.All(["Score", "UpperBound"], column =>
            Assert.Equal(
                Vectors(small.Transform(Data(1)), column)[0].Select((value, i) => i % 2 == 0 ? 1024 * value : value),
                Vectors(large.Transform(Data(1)), column)[0]
            )
        );
    }

    [Theory]
    [InlineData(MatrixLayout.Full, new double[] { 1, 2, 2, 4 }, new[] { 1.15, 1.8, 1.8, 3.85 })]
    [InlineData(MatrixLayout.UpperTriangle, new double[] { 6, 0, 0, 0, 0, 3 }, new[] { 5.7, 0, 0, 0.3, 0, 3 })]
    [InlineData(MatrixLayout.CorrelationUpperTriangle, new double[] { -1 }, new[] { -0.9 })]
    public void ASingularMatrixIsShrunkOnRequest(MatrixLayout layout, double[] singular, double[] shrunk)
    {
        Table data = Rows(count: 10).Vectors("Y", Enumerable.Repeat(singular, 10));
        var plain = FrechetColumn.Covariance("Y", layout: layout);
        var model = Reload(Fit(data, plain.Regularized(0.1), X));
        IDataView heldOut = model.OutOfBag.Predictions;

        Refuses<InvalidDataException>(() => Fit(data, plain, X), "not positive definite", "Regularized()");
        Assert.Equal(0, Distance.Chebyshev(Kind.Floats(shrunk), Vectors(model.Transform(data))[0]), 1e-5);
        Assert.Equal(0, Distance.Chebyshev(Kind.Floats(singular), Vectors(heldOut, "Y")[0]), 1e-5);
        Assert.Equal(0, Context.Regression.EvaluateFrechet(heldOut, plain.Regularized(0.1)).Error, 1e-9);
    }

    [Theory]
    [InlineData(CovarianceMetric.LogEuclidean)]
    [InlineData(CovarianceMetric.AffineInvariant)]
    public void SingularFeaturesAreLearnedFromAndScored(CovarianceMetric metric)
    {
        static Table Data(int seed) =>
            Rows(seed: seed).Vectors("X", Uniform(60, seed).Select(u => new[] { 1, u, u, u * u }));

        var model = Reload(Fit(Data(1), Y, FrechetColumn.Covariance("X", metric).Regularized()));

        Assert.InRange(Context.Regression.Evaluate(model.Transform(Data(2)), "Y").RSquared, 0.95, 1);
    }

    [Fact]
    public void AnAdjustmentThatDoesNotFitIsRefused()
    {
        Refuses<ArgumentException>(() => Fit(Rows(), Y.Standardized(), X), "Standardized needs", "'Y'");
        Refuses<ArgumentException>(() => Fit(Unlike(1), Pair.Regularized(), Inputs), "needs a Covariance");
        Refuses<ArgumentException>(() => Fit(Rows("vector"), Y, Feature("vector").Standardized()), "only for labels");
        Refuses<ArgumentException>(() => Fit(Rows("curve"), Y, Feature("curve").Standardized()), "only for labels");
        Assert.All([0, 1, double.NaN], share =>
            Refuses<ArgumentOutOfRangeException>(() => FrechetColumn.Covariance("X").Regularized(share), "shrinkage")
        );
    }

    internal static Table Unlike(double unit, int count = 300, int seed = 42)
    {
        var random = new Random(seed);
        double[][] xs = [.. Enumerable.Range(0, count).Select(_ => new[] { random.NextDouble(), random.NextDouble() })];
        return new Table()
            .Vectors("X", xs)
            .Vectors("Y", xs.Select(x => Kind.Floats([unit * Normal.Sample(random, x[0], 0.3), Math.Sin(6 * x[1])])));
    }

    internal static double SlotRSquared(ITransformer model, double unit, int slot)
    {
        IDataView scored = model.Transform(Unlike(unit, count: 1000, seed: 2));
        return GoodnessOfFit.CoefficientOfDetermination(Slot(scored, "Score", slot), Slot(scored, "Y", slot));
    }

    private static double[] Slot(IDataView data, string column, int slot) =>
        Array.ConvertAll(Vectors(data, column), vector => (double)vector[slot]);
}
