using Microsoft.ML;

namespace FrechForest.ML.Tests;

/// <summary>
/// Y = 4 X + sin(2π Wave) + the effect of Site + a little noise, where X, Wave and Noise are uniform on [0, 1].
/// </summary>
internal sealed class Additive(int count, int seed)
{
    public static readonly Dictionary<string, double> SiteEffects = new()
    {
        ["a"] = -1,
        ["b"] = 0,
        ["c"] = 1,
    };

    public static FrechetColumn[] Features =>
        [ModelTest.X, FrechetColumn.Scalar("Wave"), FrechetColumn.Category("Site"), ModelTest.Noise];

    public double[] X { get; } = Draw(count, seed, 0);

    public double[] Wave { get; } = Draw(count, seed, 1);

    public string[] Site { get; } =
        Array.ConvertAll(Draw(count, seed, 2), u => ((char)('a' + (int)(3 * u))).ToString());

    public double[] Y => [.. Draw(count, seed, 3).Select((u, row) => Effects(row).Sum() + (0.3 * (u - 0.5)))];

    public Table Data =>
        new Table()
            .Scalars("X", X)
            .Scalars("Wave", Wave)
            .Texts("Site", Site)
            .Scalars("Noise", Draw(count, seed, 4))
            .Scalars("Y", Y);

    public static double LinearEffect(double x) => 4 * (x - 0.5);

    public static double WaveEffect(double x) => Math.Sin(2 * Math.PI * x);

    /// <summary>
    /// Uniform numbers. Neighbouring seeds of <see cref="Random"/> give related streams, and these do not.
    /// </summary>
    public static double[] Draw(int count, int seed, int column)
    {
        var random = Runtime.RandomStream.For(seed, column);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
    }

    public static IDataView First(IDataView data, int rows) => new MLContext().Data.TakeRows(data, rows);

    public static double RootMeanSquare(IEnumerable<double> values) =>
        Math.Sqrt(values.Average(value => value * value));

    /// <summary>What each feature adds to a row's label. Each has mean 0.</summary>
    public double[] Effects(int row) => [LinearEffect(X[row]), WaveEffect(Wave[row]), SiteEffects[Site[row]], 0];
}
