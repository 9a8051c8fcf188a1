using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.HeldOut;

/// <summary>Regions and quantiles hold their share of new labels, among noisy rows too.</summary>
public sealed class RegionTests(Xunit.Abstractions.ITestOutputHelper output) : ModelTest
{
    private const int Points = 8;
    private static readonly FrechetColumn Z = FrechetColumn.Scalar("Z");

    [Theory]
    [InlineData(false, 1)]
    [InlineData(false, 2)]
    [InlineData(true, 1)]
    public void TheWidthFollowsTheNoiseOfTheRow(bool isCurve, int seed)
    {
        var model = FitNoisy(isCurve, seed, new() { RegionLevel = 0.9 });
        Table fresh = Noisy(4000, 100 + seed, isCurve);
        double[] held = HeldShares(model.Transform(fresh), isCurve);
        double[] fixedHeld = HeldShares(
            model.WithOutputs(new() { RegionLevel = 0.9, FixedWidth = true }).Transform(fresh),
            isCurve
        );
        bool[] isNoisy = [.. fresh.GetColumn<double>("Z").Select(z => z > 0.8)];
        double noisy = held.Where((_, row) => isNoisy[row]).Average();
        output.WriteLine($"Held: {held.Average():F3} of all, and {noisy:F3} of the noisy fifth.");

        Assert.InRange(held.Average(), 0.87, 0.94);
        Assert.InRange(noisy, 0.83, 0.96);
        Assert.InRange(fixedHeld.Where((_, row) => isNoisy[row]).Average(), 0.4, 0.6);
        Assert.Equal(Scores(model, fresh), Scores(Reload(model), fresh));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(600)]
    public void AdaptingCostsNoCoverageWhereTheNoiseIsEven(int rows)
    {
        double coverage = Enumerable
            .Range(0, 8)
            .Average(seed =>
            {
                var options = Options(Y, X, Z)
                    .With(options => (options.NumberOfTrees, options.Outputs) = (100, new() { RegionLevel = 0.9 }));
                return HeldShares(
                        Fit(Noisy(rows, seed, false, noisyFactor: 1), options)
                            .Transform(Noisy(1000, 100 + seed, false, noisyFactor: 1)),
                        false
                    )
                    .Average();
            });
        output.WriteLine($"Held: {coverage:F3}.");

        Assert.InRange(coverage, 0.88, 0.93);
    }

    [Fact]
    public void AWholeCurveBandHoldsWholeCurves()
    {
        var model = FitNoisy(isCurve: true, 1, new() { RegionLevel = 0.9, WholeCurveBand = true });
        Table fresh = Noisy(3000, 100, isCurve: true);
        double WholeShare(ITransformer scorer) =>
            HeldShares(scorer.Transform(fresh), true).Average(share => share == 1 ? 1.0 : 0);

        Assert.InRange(WholeShare(Reload(model)), 0.87, 0.94);
        Assert.InRange(WholeShare(model.WithOutputs(new() { RegionLevel = 0.9 })), 0.3, 0.6);
    }

    [Fact]
    public void RegionsDescribeThePopulationThatTheWeightsDo()
    {
        static Table Mixed(int seed, int every)
        {
            var draws = new Draws(2000, seed);
            var (x, noise) = (draws.Uniform(), draws.Normal());
            return new Table()
                .Scalars("X", x)
                .Scalars("W", draws.Of(row => row % every == 0 ? 9.0 : 1))
                .Scalars("Y", draws.Of(row => (4 * x[row] * x[row]) + (noise[row] * (row % every == 0 ? 2 : 0.25))));
        }

        var options = Options(Y, X)
            .With(options =>
                (options.NumberOfTrees, options.ExampleWeightColumnName, options.Outputs) = (
                    100,
                    "W",
                    new() { RegionLevel = 0.9 }
                )
            );
        double coverage = HeldShares(Fit(Mixed(1, every: 10), options).Transform(Mixed(2, every: 2)), false).Average();
        output.WriteLine($"Held: {coverage:F3}.");

        Assert.InRange(coverage, 0.87, 0.94);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void QuantilesRiseAndHaveTheirShareOfLabelsBelowThem(bool isCurve)
    {
        double[] levels = [0.05, 0.5, 0.8];
        var model = Reload(FitNoisy(isCurve, 1, new() { QuantileLevels = levels }));
        Table fresh = Noisy(3000, 100, isCurve);
        float[][] quantiles = Vectors(model.Transform(fresh), "Quantiles");
        double[][] labels = Numbers<double>(fresh, "Y", isCurve);
        int slots = labels[0].Length;

        Assert.Equal(new FrechetOutputOptions { QuantileLevels = [.. levels] }, model.Outputs);
        Assert.All(quantiles, row => Assert.All(row.Zip(row[slots..]), pair => Assert.True(pair.First <= pair.Second)));
        Assert.All(levels, (level, k) =>
            Assert.Equal(
                level,
                labels
                    .SelectMany(
                        (label, row) =>
                            label.Select((value, slot) => value < quantiles[row][(k * slots) + slot] ? 1.0 : 0)
                    )
                    .Average(),
                0.035
            )
        );
    }

    [Fact]
    public void QuantilesOfCountsAreNeverNegative()
    {
        var draws = new Draws(400, 1);
        var (x, u) = (draws.Uniform(), draws.Uniform());
        double[] counts = draws.Of(row => Math.Floor(-3 * x[row] * Math.Log(1 - u[row])));
        Table data = new Table().Scalars("X", x).Scalars("Y", counts);
        IDataView scored = Fit(data, Y, X)
            .WithOutputs(new() { RegionLevel = 0.9, QuantileLevels = [0.05, 0.999] })
            .Transform(data);

        Assert.True(Floats(scored, "LowerBound").Min() < 0);
        Assert.Equal(0, Vectors(scored, "Quantiles").Min(row => row[0]));
        Assert.Equal(counts.Max(), Vectors(scored, "Quantiles").Max(row => row[1]));
    }

    [Fact]
    public void OptionsThatMeanNothingForTheLabelAreRefused()
    {
        var (number, vector) = (Fit(Rows(), Y, X), Fit(Rows(label: "vector"), Label("vector"), X));

        Refuses<ArgumentException>(
            () => vector.WithOutputs(new() { QuantileLevels = [0.5] }),
            "QuantileLevels",
            "not a number or a curve"
        );
        Refuses<ArgumentException>(() => number.WithOutputs(new() { QuantileLevels = [0.5, 0.5] }), "must increase");
        Refuses<ArgumentException>(() => number.WithOutputs(new() { QuantileLevels = [1] }), "between 0 and 1");
        Refuses<ArgumentException>(
            () => number.WithOutputs(new() { RegionLevel = 0.9, WholeCurveBand = true }),
            "not a curve"
        );
        Refuses<ArgumentException>(() => number.WithOutputs(new() { CalibrateProbabilities = true }), "not a class");
        Refuses<ArgumentException>(() => number.WithOutputs(new() { DecisionThreshold = 0.2 }), "not a bool");
        Refuses<ArgumentException>(
            () => Fit(Rows(), Options(Y, X).With(options => options.BalanceClasses = true)),
            "not a class"
        );
    }

    /// <summary>For each row, the share of its label's values that lie within the bounds.</summary>
    internal static double[] HeldShares(IDataView scored, bool isCurve)
    {
        var (lower, upper) = (
            Numbers<float>(scored, "LowerBound", isCurve),
            Numbers<float>(scored, "UpperBound", isCurve)
        );
        return
        [
            .. Numbers<double>(scored, "Y", isCurve)
                .Select(
                    (label, row) =>
                        label
                            .Select((value, slot) => value >= lower[row][slot] && value <= upper[row][slot] ? 1.0 : 0)
                            .Average()
                ),
        ];
    }

    /// <summary>The mean follows X. The noise is larger in the fifth of the rows where Z is above 0.8.</summary>
    internal static Table Noisy(int count, int seed, bool isCurve, double noisyFactor = 6)
    {
        var draws = new Draws(count, seed);
        var (x, z) = (draws.Uniform(), draws.Uniform());
        double[][] noise = [.. Enumerable.Range(0, Points).Select(_ => draws.Normal())];
        double Value(int row, int time) =>
            Math.Sin((5 * x[row]) + (time / 4.0)) + (0.2 * (z[row] > 0.8 ? noisyFactor : 1) * noise[time][row]);
        Table table = new Table().Scalars("X", x).Scalars("Z", z);
        return isCurve
            ? table.Vectors(
                "Y",
                draws.Of(row => Enumerable.Range(0, Points).Select(time => Value(row, time)).ToArray())
            )
            : table.Scalars("Y", draws.Of(row => Value(row, 0)));
    }

    private static T[][] Numbers<T>(IDataView data, string column, bool isVector) =>
        isVector ? [.. data.GetColumn<T[]>(column)] : [.. data.GetColumn<T>(column).Select(value => new[] { value })];

    private FrechetForestTransformer FitNoisy(bool isCurve, int seed, FrechetOutputOptions outputs) =>
        Fit(
            Noisy(1500, seed, isCurve),
            Options(isCurve ? Label("curve") : Y, X, Z)
                .With(options => (options.NumberOfTrees, options.Outputs) = (100, outputs))
        );
}
