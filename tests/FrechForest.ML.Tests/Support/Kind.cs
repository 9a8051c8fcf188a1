using FrechForest.Spaces;
using FrechForest.UserSpaces;

namespace FrechForest.ML.Tests;

/// <summary>A kind of column, with made-up objects that are a smooth function of one number from 0 to 1.</summary>
/// <param name="Name">Its name in test cases and fixture files.</param>
/// <param name="Column">
/// Declares a column of this kind. Its times, if it has any, are in the column of that name plus "Time".
/// </param>
/// <param name="Fill">Adds such a column to a table, with an object for each number.</param>
/// <param name="IsLabel">Whether it can be a regression label.</param>
internal sealed record Kind(
    string Name,
    Func<string, FrechetColumn> Column,
    Func<Table, string, double[], Table> Fill,
    bool IsLabel = true
)
{
    private static readonly double[] Edges = [0, 1, 2, 3, 4],
        Levels = [0.1, 0.5, 0.9];

    public static IReadOnlyList<Kind> All { get; } =
    [
        new("scalar", FrechetColumn.Scalar, (table, name, us) => table.Scalars(name, us.Select(u => (float)u))),
        new("double", FrechetColumn.Scalar, (table, name, us) => table.Scalars(name, us)),
        new("integer", FrechetColumn.Scalar, (table, name, us) => table.Scalars(name, us.Select(u => (int)(100 * u)))),
        new("scalars", FrechetColumn.Scalars, Fixed(u => [u, 1]), IsLabel: false),
        new(
            "text",
            FrechetColumn.Category,
            (table, name, us) => table.Texts(name, us.Select(u => $"level {(int)(5 * u)}")),
            IsLabel: false
        ),
        new(
            "key",
            FrechetColumn.Category,
            (table, name, us) => table.Keys(name, 5, us.Select(u => 1 + (uint)(5 * u))),
            IsLabel: false
        ),
        new(
            "bool",
            FrechetColumn.Category,
            (table, name, us) => table.Scalars(name, us.Select(u => u > 0.5)),
            IsLabel: false
        ),
        new(
            "numbered",
            FrechetColumn.Category,
            (table, name, us) => table.Scalars(name, us.Select(u => (int)(5 * u) / 10f)),
            IsLabel: false
        ),
        new("vector", FrechetColumn.Vector, Fixed(u => [u, u * u, 1 - u])),
        new("curve", name => FrechetColumn.Curve(name), Fixed(u => Wave(u, 8))),
        new(
            "gappy-curve",
            name => FrechetColumn.Curve(name),
            Fixed(u => [.. Wave(u, 8).Select((value, slot) => slot == Scatter(u, 8) ? double.NaN : value)])
        ),
        new("ragged-curve", name => FrechetColumn.Curve(name), Ragged(u => Wave(u, 6 + Scatter(u, 3)))),
        new("timed-curve", name => FrechetColumn.Curve(name, name + "Time"), Timed),
        new("long-curve", name => FrechetColumn.Curve(name), Fixed(u => Wave(u, 150)), IsLabel: false),
        new(
            "uneven-curve",
            name => FrechetColumn.Curve(name),
            Ragged(u => Wave(u, 4 + Scatter(u, 12))),
            IsLabel: false
        ),
        new("pointwise", name => FrechetColumn.Curve(name, name + "Time", CurveSpace.Pointwise), Timed),
        new("frechet", name => FrechetColumn.Curve(name, space: CurveSpace.Frechet()), Fixed(u => Wave(u, 8))),
        new("frechet-sum", name => FrechetColumn.Curve(name, name + "Time", CurveSpace.FrechetSum(0.1)), Timed),
        new(
            "warping",
            name => FrechetColumn.Curve(name, space: CurveSpace.DynamicTimeWarping(window: 2)),
            Ragged(u => Wave(u, 6 + Scatter(u, 3)))
        ),
        new("trajectory", name => FrechetColumn.Trajectory(name, 2), Fixed(u => Wave(u, 12))),
        new(
            "channels",
            name => FrechetColumn.Trajectory([name, name + "2"], space: CurveSpace.Pointwise),
            (table, name, us) => Fixed(u => Wave(1 - u, 5))(Fixed(u => Wave(u, 5))(table, name, us), name + "2", us)
        ),
        new(
            "image",
            name => FrechetColumn.Image(name),
            (table, name, us) => table.Vectors(name, us.Select(u => Floats(Blob(u))), 3, 4)
        ),
        new(
            "byte-image",
            name => FrechetColumn.Image(name, width: 4),
            (table, name, us) =>
                table.Vectors(name, us.Select(u => Array.ConvertAll(Blob(u), grey => (byte)(255 * grey))))
        ),
        new(
            "sliced-image",
            name => FrechetColumn.Image(name, ImageMetric.SlicedWasserstein, 4),
            Fixed(Blob),
            IsLabel: false
        ),
        new("shape", name => FrechetColumn.Shape(name), Fixed(u => [0, 0, 1, 0, 1, 1 + u, -u, 1])),
        new("solid-shape", name => FrechetColumn.Shape(name, 3), Fixed(u => [0, 0, 0, 1, 0, 0, 0, 1, 0, u, 0, 1 + u])),
        new("samples", name => FrechetColumn.Distribution(name), Fixed(u => Wave(u, 6))),
        new("ragged-samples", name => FrechetColumn.Distribution(name), Ragged(u => Wave(u, 6 + Scatter(u, 3)))),
        new(
            "histogram",
            name => FrechetColumn.Distribution(name, DistributionLayout.Histogram(Edges)),
            Fixed(u => [1 - u, 0.2, 0.2, u])
        ),
        new(
            "quantiles",
            name => FrechetColumn.Distribution(name, DistributionLayout.Quantiles(Levels)),
            Fixed(u => [u - 1, u, 1 + (2 * u)])
        ),
        new("covariance", name => FrechetColumn.Covariance(name), Fixed(u => [1 + u, u, u, 2])),
        new(
            "affine-covariance",
            name => FrechetColumn.Covariance(name, CovarianceMetric.AffineInvariant, MatrixLayout.UpperTriangle),
            Fixed(u => [1 + u, u, 2])
        ),
        new(
            "correlation",
            name => FrechetColumn.Covariance(name, layout: MatrixLayout.CorrelationUpperTriangle),
            Fixed(u => [0.7 * u, 0.1, -0.3 * u])
        ),
        new("angle", FrechetColumn.Direction, (table, name, us) =>
            table.Scalars(name, us.Select(u => (float)(2.5 + u)))
        ),
        new("direction", FrechetColumn.Direction, Fixed(u => [Math.Cos(u), Math.Sin(u), 0.5])),
        new(
            "custom-text",
            name => FrechetColumn.Custom(name, new Mismatches()),
            (table, name, us) => table.Texts(name, us.Select(u => new string('a', (int)(12 * u)).PadRight(12, 'b')))
        ),
        new("custom-floats", name => FrechetColumn.Custom(name, new Minkowski(3)), Fixed(u => [u, 2 * u])),
        new(
            "custom-doubles",
            name => FrechetColumn.Custom(name, new Straight()),
            (table, name, us) => table.Vectors(name, us.Select(u => new[] { u, u * u }))
        ),
    ];

    /// <summary>
    /// Curves that are averaged onto their grid. They are too hard to learn from few rows to be among
    /// <see cref="All"/>.
    /// </summary>
    private static Kind[] Binned { get; } =
    [
        new(
            "sparse-curve",
            name => FrechetColumn.Curve(name, name + "Time"),
            (table, name, us) =>
                Timed(table, name, us, u =>
                    [.. Enumerable.Range(0, 4).Select(point => point + (Scatter(u, 97) / 97.0))]
                )
        ),
        new(
            "heavy-tailed-curve",
            name => FrechetColumn.Curve(name, name + "Time"),
            (table, name, us) =>
                Timed(table, name, us, u =>
                    (Scatter(u, 4) == 0 ? 60 : 4) is var count
                        ? [.. Enumerable.Range(0, count).Select(point => (point + u) / count)]
                        : []
                )
        ),
    ];

    public static Kind Named(string name) => All.Concat(Binned).Single(kind => kind.Name == name);

    public static double[] Wave(double u, int points) =>
        [.. Enumerable.Range(0, points).Select(point => WaveAt(u, point / 7.0))];

    public static double WaveAt(double u, double time) => (3 * u) + (u * Math.Sin(3 * time));

    public static float[] Floats(double[] numbers) => Array.ConvertAll(numbers, number => (float)number);

    /// <summary>A whole number below <paramref name="count"/> that says nothing about <paramref name="u"/>.</summary>
    private static int Scatter(double u, int count) => (int)(u * 1e6) % count;

    private static double[] Blob(double u) =>
        [.. Enumerable.Range(0, 12).Select(pixel => Math.Exp(-Math.Pow((pixel % 4) - (3 * u), 2) / 2))];

    private static Func<Table, string, double[], Table> Fixed(Func<double, double[]> slots) =>
        (table, name, us) => table.Vectors(name, us.Select(u => Floats(slots(u))));

    private static Func<Table, string, double[], Table> Ragged(Func<double, double[]> slots) =>
        (table, name, us) => table.Ragged(name, us.Select(u => Floats(slots(u))));

    private static Table Timed(Table table, string name, double[] us) =>
        Timed(table, name, us, u =>
            [.. Enumerable.Range(0, 6 + Scatter(u, 3)).Select(point => (point + (Scatter(u, 97) / 97.0)) / 7)]
        );

    private static Table Timed(Table table, string name, double[] us, Func<double, double[]> times) =>
        table
            .Ragged(name, us.Select(u => Array.ConvertAll(times(u), time => WaveAt(u, time))))
            .Ragged(name + "Time", us.Select(times));
}
