using CsCheck;
using FrechForest.Spaces;
using FrechForest.Spaces.Distributions;
using FrechForest.Spaces.Points;
using static FrechForest.Core.Tests.Spaces.MetricLaws;

namespace FrechForest.Core.Tests.Spaces;

public class DistributionSpaceTests
{
    private static readonly DistributionSpace AnySize = new(DistributionLayout.Samples, 0);
    private static readonly DistributionSpace Bins = new(DistributionLayout.Histogram([0, 1, 2, 4, 5, 6]), 5);
    private static readonly DistributionSpace Quartiles = new(DistributionLayout.Quantiles([0.25, 0.5, 0.75]), 3);

    [Fact]
    public void EveryLayoutObeysTheLaws()
    {
        (PointSpace, Gen<double[]>)[] layouts =
        [
            (new DistributionSpace(DistributionLayout.Samples, 7), Between(-9, 9).Array[7]),
            (AnySize, Between(-9, 9).Array[1, 400]),
            (Bins, Between(0, 1).Array[5]),
            (Quartiles, Between(-9, 9).Array[3].Select(values => values.Order().ToArray())),
        ];
        foreach ((PointSpace space, Gen<double[]> objects) in layouts)
        {
            IsAMetric(space, objects);
            HasAMean(space, objects);
            SurvivesArbitraryPoints(space);
        }
    }

    [Theory]
    [InlineData(1e-30)]
    [InlineData(1e30)]
    public void SamplesOfOneSizeAreMatchedInOrder(double scale) =>
        ForAll(Between(-scale, scale).Array[37].Array[2], pair =>
        {
            var space = new DistributionSpace(DistributionLayout.Samples, 37);
            (double First, double Second)[] matched = [.. pair[0].Order().Zip(pair[1].Order())];
            Assert.Equal(
                Math.Sqrt(matched.Average(m => Math.Pow(m.First - m.Second, 2))),
                space.Between(pair[0], pair[1]),
                1e-13 * scale
            );
            AssertClose(
                [.. matched.Select(m => 0.25 * m.First + 0.75 * m.Second)],
                space.MeanOf(pair, [1, 3]),
                1e-13 * scale
            );
        });

    [Fact]
    public void AShiftedSampleIsAsFarAsItsShift() =>
        ForAll(Between(-9, 9).Array[1, 900], sample =>
            Assert.Equal(2.5, AnySize.Between(sample, [.. sample.Reverse().Select(x => x + 2.5)]), 1e-12)
        );

    [Fact]
    public void SamplesOfDifferentSizesShareTheirMass() =>
        Assert.Equal(Math.Sqrt(3), AnySize.Between([0, 6], [6, 3, 0]), 1e-12);

    [Fact]
    public void ASampleLargerThanTheGridDecodesToItsOwnSize()
    {
        double[] sample = [.. Enumerable.Range(0, 3000).Select(i => i / 3000.0)];
        AssertClose(sample, new DistributionSpace(DistributionLayout.Samples, 3000).MeanOf([sample]), 1.0 / 1024);
    }

    [Fact]
    public void HistogramsMoveTheirMassInsteadOfMixingIt()
    {
        Assert.Equal(5, Bins.Between([1e30, 0, 0, 0, 0], [0, 0, 0, 0, 1e-30]), 1e-12);

        // The quantile functions are t and 2 + 2t.
        Assert.Equal(Math.Sqrt(19.0 / 3), Bins.Between([1, 0, 0, 0, 0], [0, 0, 1, 0, 0]), 1e-6);
        AssertClose(
            [0, 2.0 / 3, 1.0 / 3, 0, 0],
            Bins.MeanOf([
                [1, 0, 0, 0, 0],
                [0, 0, 1, 0, 0],
            ]),
            1e-5
        );
    }

    [Fact]
    public void AHistogramWithEmptyBinsComesBackToWithinACellOnEachSide() =>
        ForAll(Between(-1, 1).Array[5].Where(values => values.Max() > 0), values =>
        {
            double[] masses = [.. values.Select(value => Math.Max(0, value))];
            double[] decoded = Bins.MeanOf([masses]);
            Assert.Equal(1, decoded.Sum(), 1e-14);
            Assert.InRange(decoded.Min(), 0, 1);
            AssertClose(masses.Times(1 / masses.Sum()), decoded, Math.PI / 512);
        });

    [Fact]
    public void AQuantileWeighsAsMuchAsTheLevelsNearestToIt()
    {
        Assert.Equal(Math.Sqrt(0.375 * 1 + 0.25 * 4 + 0.375 * 9), Quartiles.Between([0, 0, 0], [1, 2, 3]), 1e-14);
        AssertClose(
            [1, 2, 4],
            Quartiles.MeanOf([
                [0, 1, 1],
                [2, 3, 7],
            ]),
            1e-14
        );
    }

    [Fact]
    public void EqualQuantilesNeverDecodeToDecreasingOnes() => ForAll(Between(-9, 9), value =>
        {
            double[] decoded = Quartiles.MeanOf([
                [value, value, value],
                [0.1, 0.1, 0.1],
            ]);
            Assert.Equal(decoded.Order(), decoded);
        });

    [Fact]
    public void InvalidDistributionsNameTheCause()
    {
        AssertInvalid("the mass in slot 1 is negative", () => Bins.Encode([1, -1, 1, 1, 1]));
        AssertInvalid("the histogram has no mass", () => Bins.Encode(new double[5]));
        AssertInvalid("the quantiles decrease from slot 1 to slot 2", () => Quartiles.Encode([1, 3, 2]));
        AssertInvalid("the sample is empty", () => AnySize.Encode([]));
        AssertInvalid("it has 1 slots where 5 are expected", () => Bins.Encode([1]));
        AssertInvalid("3 bin edges need 2 slots, not 3", () =>
            new DistributionSpace(DistributionLayout.Histogram([0, 1, 2]), 3)
        );
        AssertInvalid("2 quantile levels need 2 slots, not 0", () =>
            new DistributionSpace(DistributionLayout.Quantiles([0, 1]), 0)
        );
    }

    [Fact]
    public void ALayoutChecksAndCopiesItsKnots()
    {
        Assert.Throws<ArgumentException>("binEdges", () => DistributionLayout.Histogram([1]));
        Assert.Throws<ArgumentException>("binEdges", () => DistributionLayout.Histogram([1, 1]));
        Assert.Throws<ArgumentException>("binEdges", () => DistributionLayout.Histogram([1, double.PositiveInfinity]));
        Assert.Throws<ArgumentException>("levels", () => DistributionLayout.Quantiles([25, 50]));
        Assert.Throws<ArgumentException>("levels", () => DistributionLayout.Quantiles([double.NaN]));

        double[] levels = [0.1, 0.9];
        var layout = DistributionLayout.Quantiles(levels);
        levels[0] = 0.5;
        Assert.Equal([0.1, 0.9], layout.Knots);
    }
}
