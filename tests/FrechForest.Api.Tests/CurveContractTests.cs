using FrechForest.Spaces;

namespace Newcomer;

/// <summary>The ways in which a user may write curves and spaces. Each must go on compiling.</summary>
public sealed class CurveContractTests
{
    private static readonly float[] Hours = [0, 1, 2];
    private static readonly Curve Low = new(times: Hours, values: new float[] { 0, 0, 0 }),
        High = new(Hours, [4, 4, 4]);

    [Fact]
    public void ACurveTakesFloatsDoublesAndCollectionExpressions()
    {
        Curve[] curves =
        [
            new([0f, 1, 2], [4f, 4, 4]),
            new([0, 1, 2], [4.0, 4, 4]),
            new(new double[] { 0, 1, 2 }, new List<double> { 4, 4, 4 }),
            new(High.Times, High.Values),
        ];

        Assert.All(curves, curve => Assert.Equal([(0, 4), (1, 4), (2, 4)], curve.Times.Zip(curve.Values)));
    }

    [Fact]
    public void WholeNumbersKeepTheirDigits() =>
        Assert.Equal([1700000001.0, 1700000002.0], new Curve([1700000001, 1700000002], [1, 2]).Times);

    [Fact]
    public void DistancesFollowTheirDefinitions()
    {
        Assert.Equal(4, CurveSpace.Frechet(0).Distance(Low, High));
        Assert.Equal(4, CurveSpace.Frechet(timeScale: 0.1f).Distance(a: Low, b: High));
        Assert.Equal(12, CurveSpace.FrechetSum(timeScale: 0.1).Distance(Low, High));
        Assert.Equal(4, CurveSpace.Pointwise.Distance(Low, High));
        Assert.Equal(Math.Sqrt(48), CurveSpace.DynamicTimeWarping().Distance(Low, High));
    }

    [Fact]
    public void AMeanTakesAnyListOfCurvesAndOfWeights()
    {
        Curve[] curves = [Low, High];
        foreach (
            CurveSpace space in new[]
            {
                CurveSpace.Frechet(1),
                CurveSpace.FrechetSum(1),
                CurveSpace.Pointwise,
                CurveSpace.DynamicTimeWarping(window: 1),
            }
        )
        {
            Curve[] even =
            [
                space.Mean(curves),
                space.Mean(curves: curves),
                space.Mean([Low, High]),
                space.Mean(curves.ToList()),
                space.Mean(curves, null),
                space.Mean(curves, weights: null),
            ];
            Curve[] weighted =
            [
                space.Mean(curves, new float[] { 1, 3 }),
                space.Mean(curves: curves, weights: new double[] { 1, 3 }),
                space.Mean(curves, weights: new List<float> { 1, 3 }),
                space.Mean([Low, High], [1, 3]),
                space.Mean(curves, weights: [0.25f, 0.75f]),
                space.Mean(curves, [0.25, 0.75]),
                ((IMeanSpace<Curve>)space).Mean(curves, [1, 3]),
            ];

            Assert.All(even.SelectMany(mean => mean.Values), value => Assert.Equal(2, value, 0.01));
            Assert.All(weighted.SelectMany(mean => mean.Values), value => Assert.Equal(3, value, 0.01));
            Assert.Throws<ArgumentException>("curves", () => space.Mean([]));
        }
    }
}
