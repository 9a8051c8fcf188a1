using CsCheck;
using FrechForest.Spaces.Directions;
using static FrechForest.Core.Tests.Spaces.MetricLaws;

namespace FrechForest.Core.Tests.Spaces;

public class DirectionSpaceTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(7)]
    public void ObeysTheLawsOverTheWholeSphere(int slotCount)
    {
        var space = new DirectionSpace(slotCount);
        IsAMetric(space, Between(-9, 9).Array[slotCount]);
        HasAMean(space, Between(-9, 9).Array[slotCount]);
        SurvivesArbitraryPoints(space);
    }

    [Theory]
    [InlineData(1e-30)]
    [InlineData(1e30)]
    public void LengthAndACommonRotationDoNotCount(double scale) => ForAll(Between(-1, 1).Array[3].Array[2], pair =>
        {
            static double[] Turn(double[] v) => [0.6 * v[0] - 0.8 * v[1], v[2], 0.8 * v[0] + 0.6 * v[1]];
            var space = new DirectionSpace(3);
            Assert.Equal(
                space.Between(pair[0], pair[1]),
                space.Between(Turn(pair[0]).Times(scale), Turn(pair[1])),
                1e-12
            );
        });

    [Fact]
    public void DistanceIsTheShorterArc()
    {
        Assert.Equal(Math.Tau - 6, new DirectionSpace(1).Between([3], [-3]), 1e-14);
        Assert.Equal(Math.PI, new DirectionSpace(3).Between([0, 2, 0], [0, -5, 0]), 1e-14);
        Assert.Equal(1e-12, new DirectionSpace(3).Between([1, 0, 0], [1, 1e-12, 0]), 1e-24);
    }

    [Fact]
    public void AnglesAverageAcrossTheCutAndDecodeAboveMinusPi()
    {
        var space = new DirectionSpace(1);
        Assert.Equal(
            3 + 0.75 * (Math.Tau - 6) - Math.Tau,
            space.MeanOf(
                [
                    [3],
                    [-3],
                ],
                [1, 3]
            )[0],
            1e-14
        );
        Assert.Equal([Math.PI], space.Decode(space.Encode([-Math.PI])));
    }

    [Fact]
    public void NoAngleOnAFineGridBeatsTheMeanOnTheCircle() => ForAll(Between(-Math.PI, Math.PI).Array[2, 15], angles =>
        {
            double Variance(double centre) =>
                angles.Sum(angle => Math.Pow(Math.IEEERemainder(angle - centre, Math.Tau), 2));
            double mean = new DirectionSpace(1).MeanOf([.. angles.Select(angle => new[] { angle })])[0];
            Assert.InRange(Variance(mean), 0, Enumerable.Range(0, 629).Min(i => Variance(i / 100.0)) + 1e-12);
        });

    [Fact]
    public void TheMeanOnTheSphereDividesTheArcByTheWeights() =>
        AssertClose(
            [Math.Cos(Math.PI / 8), 0, Math.Sin(Math.PI / 8)],
            new DirectionSpace(3).MeanOf(
                [
                    [1, 0, 0],
                    [0, 0, 1],
                    [0, 1, 0],
                ],
                [3, 1, 0]
            ),
            1e-12
        );

    [Fact]
    public void TheMeanOfTheTwoPolesIsOnTheEquator() =>
        Assert.Equal(
            0,
            new DirectionSpace(3).MeanOf([
                [0, 0, 1],
                [0, 0, -1],
            ])[2],
            1e-12
        );

    [Fact]
    public void NoItemBeatsTheMeanAlongOneGreatCircleWithItsManyLocalMeans() =>
        HasAMean(
            new DirectionSpace(3),
            Between(0, Math.Tau).Select(angle => new[] { Math.Cos(angle), Math.Sin(angle), 0 })
        );

    [Fact]
    public void InvalidDirectionsNameTheCause()
    {
        AssertInvalid("the vector is zero, so it has no direction", () => new DirectionSpace(2).Encode([0, 0]));
        AssertInvalid("it has 2 slots where 3 are expected", () => new DirectionSpace(3).Encode([1, 0]));
        AssertInvalid("a direction needs a fixed number of slots, at least 1", () => new DirectionSpace(0));
    }
}
