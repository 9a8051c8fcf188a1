using FrechForest.ML;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.Benchmarks;

/// <summary>One noisy curve of 48 points that depends on hidden numbers, and a label that depends on them too.</summary>
internal sealed class SimulatedCurve
{
    public const int Points = 48;

    [VectorType(Points)]
    public float[] Features { get; set; } = [];

    public float Label { get; set; }

    public static FrechetColumn[] Columns => [FrechetColumn.Curve(nameof(Features))];

    public static FrechetColumn LabelColumn => FrechetColumn.Scalar(nameof(Label));

    /// <summary>A wave and a trend, which need no warping of time.</summary>
    public static SimulatedCurve[] Sines(int count, int seed) =>
        Draw(count, seed, (a, b, c) =>
            (time => (a * Math.Sin((time / 5.0) + (3 * c))) + (b * time / Points), (a * b) + Math.Sin(4 * c))
        );

    /// <summary>Two peaks that shift in time together. The label is the difference of their heights.</summary>
    public static SimulatedCurve[] Peaks(int count, int seed)
    {
        static double Peak(double time) => Math.Exp(-time * time / 4);
        return Draw(count, seed, (a, b, c) =>
            (time => ((1 + a) * Peak(time - 5 - (28 * c))) + ((1 + b) * Peak(time - 14 - (28 * c))), 2 * (a - b))
        );
    }

    public static IDataView View(SimulatedCurve[] rows) => Workloads.Context.Data.LoadFromEnumerable(rows);

    private static SimulatedCurve[] Draw(
        int count,
        int seed,
        Func<double, double, double, (Func<int, double> ValueAt, double Label)> withoutNoise
    )
    {
        var random = new Random(seed);
        float Noisy(double value) => (float)(value + (random.NextDouble() / 5));
        SimulatedCurve One()
        {
            var (valueAt, label) = withoutNoise(random.NextDouble(), random.NextDouble(), random.NextDouble());
            return new SimulatedCurve
            {
                Features = [.. Enumerable.Range(0, Points).Select(time => Noisy(valueAt(time)))],
                Label = Noisy(label),
            };
        }

        return [.. Enumerable.Range(0, count).Select(_ => One())];
    }
}
