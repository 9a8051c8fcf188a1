using CsCheck;
using FrechForest.Core.Tests.Spaces;
using FrechForest.Spaces;
using FrechForest.Spaces.Curves.Elastic;

namespace FrechForest.Core.Tests.Curves;

public class CurveSpaceTests
{
    private static readonly Dictionary<string, CurveSpace> Spaces = new()
    {
        ["frechet"] = CurveSpace.Frechet(0),
        ["frechet in time"] = CurveSpace.Frechet(0.5),
        ["sum"] = CurveSpace.FrechetSum(0.1),
        ["warping"] = CurveSpace.DynamicTimeWarping(),
        ["warping in a window"] = CurveSpace.DynamicTimeWarping(window: 1),
    };

    public static IEnumerable<object[]> ElasticCases =>
        Spaces.Keys.SelectMany(name => new object[][] { [name, 1], [name, 3] });

    [Theory]
    [MemberData(nameof(ElasticCases))]
    public void ElasticDistancesFollowTheirDefinitionAndItsLaws(string name, int dimensions) =>
        MetricLaws.ForAll(Curves(dimensions).Array[3], curves =>
        {
            var (space, a, b, c) = ((ElasticSpace)Spaces[name], curves[0], curves[1], curves[2]);
            double cost = PlainElastic.Cost(
                PlainElastic.Points(a, space.TimeScale),
                PlainElastic.Points(b, space.TimeScale),
                space.Rule
            );
            Assert.Equal(space.Rule.Cost == PathCost.Sum ? cost : Math.Sqrt(cost), space.Distance(a, b), 1e-9);
            Assert.Equal(0, space.Distance(a, a));
            Assert.Equal(space.Distance(a, b), space.Distance(b, a));
            Assert.Equal(space.Distance(a, b), space.Distance(Moved(a, 1.7e9, 1e6), Moved(b, 1.7e9, 1e6)), 1e-5);
            if (space.Rule.Cost == PathCost.Maximum)
                Assert.InRange(space.Distance(a, c), 0, space.Distance(a, b) + space.Distance(b, c) + 1e-12);
        });

    [Theory]
    [MemberData(nameof(ElasticCases))]
    public void NoItemBeatsAnElasticMeanAndItIsNoLongerThanTheLongest(string name, int dimensions) =>
        MetricLaws.ForAll(
            Gen.Select(Curves(dimensions), MetricLaws.Between(0.01, 1)).Array[1, 20],
            sample =>
            {
                var (curves, weights) = (
                    sample.Select(item => item.Item1).ToArray(),
                    sample.Select(item => item.Item2).ToArray()
                );
                double Spread(Curve center) =>
                    curves
                        .Zip(weights, (curve, weight) => weight * Math.Pow(Spaces[name].Distance(center, curve), 2))
                        .Sum();
                Curve mean = Spaces[name].Mean(curves, weights);
                Assert.InRange(Spread(mean), 0, curves.Min(Spread) * (1 + 1e-4));
                Assert.InRange(mean.Count, 1, curves.Max(curve => curve.Count));
            },
            count: 30
        );

    [Fact]
    public void MeansAreWithinFivePercentOfTheReference()
    {
        var lines = ReferenceCurves.Read("curve-means.jsonl");
        Assert.Equal(8, lines.Length);
        foreach (var line in lines)
        {
            Curve[] curves =
            [
                .. line.GetProperty("curves").EnumerateArray().Select(curve => curve.Curve("times", "values")),
            ];
            double Function(CurveSpace space) =>
                space.Mean(curves) is var mean ? curves.Average(curve => Math.Pow(space.Distance(mean, curve), 2)) : 0;
            Assert.InRange(
                Function(CurveSpace.Frechet(line.Number("timeScale"))) / line.Number("frechetFunctionMax"),
                0.4,
                1.05
            );
            Assert.InRange(
                Function(CurveSpace.FrechetSum(line.Number("timeScale"))) / line.Number("frechetFunctionSum"),
                0.4,
                1.05
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e30)]
    [InlineData(1e-30)]
    public void TheMeanOfParallelCurvesIsTheirWeightedAverage(double unit)
    {
        double[] times = [0, 1, 2],
            shape = [0, 10, -10];
        Curve Raised(double level) => new(times, [.. shape.Select(value => (value + level) * unit)]);
        foreach (
            CurveSpace space in Spaces
                .Values.Append(CurveSpace.Pointwise)
                .Where(space => unit == 1 || space is not ElasticSpace { TimeScale: > 0 })
        )
            MetricLaws.AssertClose(
                Raised(0.75).ValueArray,
                space.Mean([Raised(0), Raised(1), Raised(5)], [1, 3, 0]).Sample(times),
                1e-4 * unit
            );
    }

    [Fact]
    public void TheFrechetDistanceIgnoresPace() =>
        Assert.Equal(
            0,
            CurveSpace
                .Frechet(0)
                .Distance(new Curve([0f, 1, 2], [1f, 5, 2]), new Curve([0f, 3, 4, 8, 9], [1f, 1, 5, 2, 2]))
        );

    [Fact]
    public void AWindowOfZeroIsEuclideanAndWidensForUnequalLengths()
    {
        CurveSpace space = CurveSpace.DynamicTimeWarping(window: 0);
        Assert.Equal(
            Math.Sqrt(2),
            space.Distance(new Curve([0f, 1, 2, 3], [0f, 1, 0, 0]), new Curve([0f, 1, 2, 3], [0f, 0, 1, 0])),
            1e-12
        );
        Assert.Equal(4, space.Distance(new Curve([0f], [0f]), new Curve([0f, 1, 2, 3], [2f, 2, 2, 2])), 1e-12);
    }

    [Fact]
    public void PointwiseIsTheRootMeanSquareOverTheTimesOfBoth() =>
        Assert.Equal(
            Math.Sqrt((1 + 16 + 1) / 3.0),
            CurveSpace.Pointwise.Distance(new Curve([0f, 2], [0f, 2]), new Curve([0f, 1, 2], [1f, 5, 1])),
            1e-12
        );

    [Fact]
    public void APointwiseMeanSkipsMissingPoints() =>
        Assert.Equal(
            [2, 8, 4],
            CurveSpace
                .Pointwise.Mean([new Curve([0f, 1, 2], [1f, float.NaN, 3]), new Curve([0f, 1, 2], [3f, 8, 5])])
                .Values
        );

    [Fact]
    public void ADistanceBetweenLongCurvesNeedsLinearMemory()
    {
        double[] times = [.. Enumerable.Range(0, 50_000).Select(time => (double)time)];
        var (low, high) = (new Curve(times, new double[times.Length]), new Curve(times, [.. times.Select(_ => 3.0)]));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(3 * Math.Sqrt(times.Length), CurveSpace.DynamicTimeWarping(window: 100).Distance(low, high), 1e-9);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 * times.Length);
        Assert.All(CurveSpace.DynamicTimeWarping(window: 100).Mean([low, high]).Values, value =>
            Assert.Equal(1.5, value, 1e-5)
        );
    }

    [Fact]
    public void BadArgumentsAreRefused()
    {
        var curve = new Curve([0f], [1f]);
        Assert.Throws<ArgumentOutOfRangeException>(() => CurveSpace.Frechet(-1));
        Assert.Throws<ArgumentOutOfRangeException>(() => CurveSpace.FrechetSum(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => CurveSpace.DynamicTimeWarping(-1));
        Assert.Throws<ArgumentException>(() => CurveSpace.Pointwise.Mean([]));
        Assert.Throws<ArgumentException>(() => CurveSpace.Pointwise.Mean([curve], [0]));
        Assert.Throws<ArgumentException>(() => CurveSpace.Pointwise.Mean([curve], [1, 2]));
    }

    private static Curve Moved(Curve curve, double later, double higher) =>
        new(
            [.. curve.Times.Select(time => time + later)],
            [.. curve.Values.Select(value => value + higher)],
            curve.Dimensions
        );

    private static Gen<Curve> Curves(int dimensions) =>
        Gen.Int[1, 12]
            .SelectMany(count =>
                Gen.Select(
                    MetricLaws.Between(0.1, 1).Array[count],
                    MetricLaws.Between(-3, 3).Array[count * dimensions],
                    (steps, values) =>
                        new Curve([.. steps.Select((_, i) => steps.Take(i + 1).Sum())], values, dimensions)
                )
            );
}
