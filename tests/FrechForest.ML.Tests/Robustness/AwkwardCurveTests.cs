using FrechForest.Runtime;
using FrechForest.Spaces.Curves.Elastic;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Robustness;

/// <summary>Curves that a grid serves badly unless it is chosen and filled with care.</summary>
public class AwkwardCurveTests
{
    private const double NoiseVariance = 0.01;

    private readonly MLContext _ml = new(seed: 1);
    private readonly Random _random = new(1);

    [Fact]
    public void AFewPointsOfAWaveAreNotJoinedByStraightLines()
    {
        Row[] rows = Rows(600, x =>
            Observed(x, Times(3, () => _random.NextDouble()), time => (1 + x) * Math.Sin(4 * Math.PI * time))
        );
        Assert.InRange(PredictCurves(rows).OutOfBag.Error, NoiseVariance, 3 * NoiseVariance);
    }

    [Fact]
    public void LabelsOnShortWindowsOfALongRangeKeepTheirDetail()
    {
        // Losing the weekend would cost its variance, 4 × 2/7 × 5/7 = 0.82.
        Row[] rows = Rows(1500, x =>
            Observed(x, [.. Enumerable.Range(_random.Next(120), 14).Select(day => (double)day)], day =>
                x + (day % 7 >= 5 ? 2 : 0)
            )
        );
        Assert.InRange(PredictCurves(rows).OutOfBag.Error, NoiseVariance, 0.15);
    }

    [Fact]
    public void LabelsWithNoTimeInCommonAreRefusedWithTheRemedy()
    {
        Row[] rows = Rows(500, x =>
            Observed(x, [.. Enumerable.Range(0, 24).Select(hour => 1.7e9 + (1e8 * x) + (3600 * hour))], _ => x)
        );
        Assert.Contains(
            "count each row's times from its own start",
            Assert.Throws<InvalidDataException>(() => PredictCurves(rows)).Message
        );
    }

    [Fact]
    public void OnePointOfAVeryLongCurveStillCounts()
    {
        Row[] rows = Rows(40, x =>
            _random.Next(10_000) is var spike
                ? Observed(x > 0.5 ? 1 : 0, [.. Enumerable.Range(0, 10_000).Select(time => (double)time)], time =>
                    x > 0.5 && time == spike ? 3 : 0
                )
                : null!
        );
        Assert.InRange(PredictNumbers(rows).OutOfBag.ExplainedVariance, 0.8, 1);
    }

    [Theory]
    [InlineData(1 / 7.0, 0)]
    [InlineData(86_400, 1.7e9)]
    public void TheUnitOfIrregularTimesDoesNotMatter(double unit, double start)
    {
        Row[] days = Rows(150, x =>
            Observed(x, Times(_random.Next(1, 9), () => _random.Next(200)), day => x * day / 100)
        );
        Row[] converted =
        [
            .. days.Select(row => row with { Time = [.. row.Time.Select(day => start + (unit * day))] }),
        ];
        Assert.Equal(PredictNumbers(days).OutOfBag.Error, PredictNumbers(converted).OutOfBag.Error, 1e-9);
        Assert.Equal(PredictCurves(days).OutOfBag.Error, PredictCurves(converted).OutOfBag.Error, 1e-6);
    }

    [Fact]
    public void ACancelledFitStopsInsideALongDistance()
    {
        using var source = new CancellationTokenSource();
        var curve = new float[600];
        var pack = new LanePack();
        pack.Load([curve], [0], new SeriesLayout(1));
        using var fit = new FitCancellation(source.Token);
        source.Cancel();
        Assert.Throws<OperationCanceledException>(() =>
            new ElasticKernel().Measure(new ElasticRule(PathCost.Sum), curve, pack, new float[1])
        );
    }

    [Fact]
    public void ARareSignalAmongManyScalarsIsFound()
    {
        TableRow[] rows =
        [
            .. Enumerable
                .Range(0, 2000)
                .Select(_ => Enumerable.Range(0, 30).Select(_ => _random.NextSingle()).ToArray())
                .Select(features => new TableRow(features, features[0] > 0.98 ? 10 : 0)),
        ];
        Assert.InRange(
            _ml.Regression.Trainers.FrechetForest(numberOfTrees: 50)
                .Fit(_ml.Data.LoadFromEnumerable(rows))
                .OutOfBag.ExplainedVariance,
            0.8,
            1
        );
    }

    private static double[] Times(int count, Func<double> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];

    private Row[] Rows(int count, Func<double, Row> make) =>
        [.. Enumerable.Range(0, count).Select(_ => make(_random.NextDouble()))];

    private Row Observed(double x, double[] times, Func<double, double> signal) =>
        new(
            (float)x,
            times,
            [
                .. times.Select(time =>
                    (float)(signal(time) + ((_random.NextDouble() - 0.5) * Math.Sqrt(12 * NoiseVariance)))
                ),
            ]
        );

    private FrechetForestTransformer PredictCurves(Row[] rows) =>
        Fit(rows, FrechetColumn.Curve("Values", "Time"), FrechetColumn.Scalar("X"));

    private FrechetForestTransformer PredictNumbers(Row[] rows) =>
        Fit(rows, FrechetColumn.Scalar("X"), FrechetColumn.Curve("Values", "Time"));

    private FrechetForestTransformer Fit(Row[] rows, FrechetColumn label, FrechetColumn feature) =>
        _ml
            .Regression.Trainers.FrechetForest(
                new FrechetForestTrainer.Options
                {
                    Label = label,
                    Features = [feature],
                    NumberOfTrees = 60,
                    Seed = 1,
                }
            )
            .Fit(_ml.Data.LoadFromEnumerable(rows));

    private sealed record Row(float X, double[] Time, float[] Values);

    private sealed record TableRow([property: VectorType(30)] float[] Features, float Label);
}
