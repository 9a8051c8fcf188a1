using FrechForest.Spaces;
using FrechForest.Spaces.Curves.Elastic;

namespace FrechForest.Core.Tests.Curves;

public class ElasticKernelTests
{
    private static readonly int[] Widths = [1, 4, 8, 16];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void EveryWidthGivesTheSameBitsAndMatchesThePlainRecurrence(int channels)
    {
        var random = new Random(channels);
        ElasticKernel[] kernels = [.. Widths.Select(width => new ElasticKernel(width))];
        for (int round = 0; round < 90; round++)
        {
            var rule = new ElasticRule((PathCost)(round % 3), round % 2 == 0 ? ElasticRule.NoBand : random.Next(5));
            float[][] series = RandomSeries(random, random.Next(1, 40), channels, equalLengths: round % 5 == 0);
            float[][] results = [.. kernels.Select(kernel => Measure(kernel, rule, series[0], series, channels))];
            Assert.All(results, costs => Assert.Equal(results[0], costs));
            for (int i = 0; i < series.Length; i++)
            {
                double expected = PlainElastic.Cost(
                    PlainElastic.Points(series[0], channels),
                    PlainElastic.Points(series[i], channels),
                    rule
                );
                Assert.Equal(expected, results[0][i], 1e-5 * expected);
            }
        }
    }

    // Training measures from a representative to the rows, and scoring the other way round.
    [Fact]
    public void SwappingTheSeriesGivesTheSameBits()
    {
        var random = new Random(1);
        var kernel = new ElasticKernel();
        for (int round = 0; round < 30; round++)
        {
            var rule = new ElasticRule((PathCost)(round % 3), round % 2 == 0 ? ElasticRule.NoBand : 2);
            float[][] series = RandomSeries(random, 20, channels: 2, equalLengths: false);
            float[][] table = [.. series.Select(single => Measure(kernel, rule, single, series, 2))];
            Assert.Equal(table, table.Select((_, column) => table.Select(line => line[column]).ToArray()));
        }
    }

    [Fact]
    public void TheKernelAndTheSpacesMatchTheReferenceDistances()
    {
        var lines = ReferenceCurves.Read("curve-distances.jsonl");
        Assert.Equal(30, lines.Length);
        foreach (var line in lines)
        {
            var (a, b, timeScale) = (
                line.Curve("aTimes", "aValues"),
                line.Curve("bTimes", "bValues"),
                line.Number("timeScale")
            );
            float[] Series(Curve curve) =>
                [.. PlainElastic.Points(curve, timeScale).SelectMany(point => point).Select(value => (float)value)];
            double Kernel(PathCost cost) =>
                Measure(new ElasticKernel(), new ElasticRule(cost), Series(a), [Series(b)], 2)[0];
            var (max, sum) = (line.Number("max"), line.Number("sum"));
            Assert.Equal(max, Math.Sqrt(Kernel(PathCost.Maximum)), 1e-4 * max);
            Assert.Equal(sum, Kernel(PathCost.Sum), 1e-4 * sum);
            Assert.Equal(max, CurveSpace.Frechet(timeScale).Distance(a, b), 1e-4 * max);
            Assert.Equal(sum, CurveSpace.FrechetSum(timeScale).Distance(a, b), 1e-4 * sum);
        }
    }

    [Fact]
    public void MeasuringAllocatesNothingOnceWarm()
    {
        float[][] series = RandomSeries(new Random(2), 40, channels: 1, equalLengths: true);
        int[] rows = [.. Enumerable.Range(0, series.Length)];
        var (kernel, pack, costs) = (new ElasticKernel(), new LanePack(), new float[series.Length]);
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            pack.Load(series, rows, new SeriesLayout(1));
            kernel.Measure(new ElasticRule(PathCost.Sum, 3), series[0], pack, costs);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.NotEqual(0, Allocated());
        Assert.Equal(0, Allocated());
    }

    private static float[][] RandomSeries(Random random, int count, int channels, bool equalLengths)
    {
        int common = random.Next(1, 16);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    Enumerable
                        .Range(0, channels * (equalLengths ? common : random.Next(1, 16)))
                        .Select(_ => random.NextSingle())
                        .ToArray()
                ),
        ];
    }

    private static float[] Measure(
        ElasticKernel kernel,
        ElasticRule rule,
        float[] single,
        float[][] series,
        int channels
    )
    {
        var (pack, costs) = (new LanePack(), new float[series.Length]);
        pack.Load(series, [.. Enumerable.Range(0, series.Length)], new SeriesLayout(channels));
        kernel.Measure(rule, single, pack, costs);
        return costs;
    }
}
