using FrechForest.ML;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.Benchmarks;

/// <summary>
/// One noisy curve of 48 points that depends on three hidden numbers, and a label that depends on them too.
/// </summary>
internal sealed class SineCurve
{
    public const int Points = 48;

    [VectorType(Points)]
    public float[] Features { get; set; } = [];

    public float Label { get; set; }

    public static FrechetColumn[] Columns => [FrechetColumn.Curve(nameof(Features))];

    public static FrechetColumn LabelColumn => FrechetColumn.Scalar(nameof(Label));

    public static SineCurve[] Draw(int count, int seed)
    {
        var random = new Random(seed);
        SineCurve One()
        {
            var (a, b, c) = (random.NextDouble(), random.NextDouble(), random.NextDouble());
            float At(int time) =>
                (float)((a * Math.Sin((time / 5.0) + (3 * c))) + (b * time / Points) + (random.NextDouble() / 5));
            return new SineCurve
            {
                Features = [.. Enumerable.Range(0, Points).Select(At)],
                Label = (float)((a * b) + Math.Sin(4 * c) + (random.NextDouble() / 5)),
            };
        }

        return [.. Enumerable.Range(0, count).Select(_ => One())];
    }

    public static IDataView View(SineCurve[] rows) => Workloads.Context.Data.LoadFromEnumerable(rows);
}
