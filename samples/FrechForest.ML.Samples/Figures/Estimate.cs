using System.Globalization;
using MathNet.Numerics.Statistics;

namespace FrechForest.ML.Samples;

/// <summary>A figure measured once for each seed.</summary>
internal sealed class Estimate(IEnumerable<double> runs)
{
    private readonly double[] _runs = [.. runs];

    public int Runs => _runs.Length;

    public double Mean => _runs.Average();

    public double StandardError => _runs.StandardDeviation() / Math.Sqrt(Runs);

    /// <summary>The results for the seeds 1 to <paramref name="seeds"/>.</summary>
    public static T[] Repeat<T>(int seeds, Func<int, T> run) => [.. Enumerable.Range(1, seeds).Select(run)];

    public static Estimate Over(int seeds, Func<int, double> run) => new(Repeat(seeds, run));

    /// <summary>Three digits of the mean, or four from 1 to 10, and its standard error to the same place.</summary>
    public override string ToString()
    {
        double size = Math.Abs(Mean);
        int decimals = size is >= 1 and < 10 or 0 or double.NaN
            ? 3
            : Math.Clamp(2 - (int)Math.Floor(Math.Log10(size)), 0, 6);
        string Text(double number) => number.ToString($"F{decimals}", CultureInfo.InvariantCulture);
        return Runs > 1 ? $"{Text(Mean)} ± {Text(StandardError)}" : Text(Mean);
    }
}
