using FrechForest.Numerics;
using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Curves.Coordinates;

/// <summary>
/// Figures that do not depend on when things happen: the peaks and troughs of moving averages, from the highest point
/// to the overall mean; quantiles; and the mean change over growing lags, which shows roughness and periods.
/// </summary>
internal sealed class CurveSummaries(int feature, CurveSampler sampler)
    : ChannelMap(feature, sampler, CurveCoordinates.MapKind.Summaries)
{
    public const int WidthPerChannel = 4 * MostScales;

    private const int MostScales = 8;

    private readonly int[] _widths = Geometric(ScalesFor(sampler.Points), longest: sampler.Points);
    private readonly int[] _lags = Geometric(ScalesFor(sampler.Points), longest: sampler.Points / 2);

    public override CoordinateRole Role => CoordinateRole.Summary;

    public override int RunLength => Scales;

    public override bool RunsShareUnit => false;

    protected override int ChannelWidth => 4 * Scales;

    private int Scales => _widths.Length;

    protected override void Write(ReadOnlySpan<float> values, Span<float> coordinates)
    {
        Span<double> totals = stackalloc double[values.Length + 1];
        for (int point = 0; point < values.Length; point++)
            totals[point + 1] = totals[point] + values[point];
        Span<float> sorted = stackalloc float[values.Length];
        values.CopyTo(sorted);
        Sorting.Sort(sorted);

        for (int scale = 0; scale < Scales; scale++)
        {
            int width = _widths[scale];
            var (highest, lowest) = (double.NegativeInfinity, double.PositiveInfinity);
            for (int end = width; end < totals.Length; end++)
            {
                double total = totals[end] - totals[end - width];
                (highest, lowest) = (double.MaxNative(highest, total), double.MinNative(lowest, total));
            }

            coordinates[scale] = (float)(highest / width);
            coordinates[Scales + scale] = (float)(lowest / width);
            coordinates[(2 * Scales) + scale] = sorted[((2 * scale) + 1) * sorted.Length / (2 * Scales)];
            coordinates[(3 * Scales) + scale] = MeanChange(values, _lags[scale]);
        }
    }

    private static float MeanChange(ReadOnlySpan<float> values, int lag)
    {
        double sum = 0;
        for (int point = lag; point < values.Length; point++)
            sum += Math.Abs(values[point] - values[point - lag]);
        return (float)(sum / Math.Max(1, values.Length - lag));
    }

    private static int ScalesFor(int points) => Math.Clamp(points / 3, 2, MostScales);

    /// <summary>Lengths that grow by a constant factor, from 1 to the longest.</summary>
    private static int[] Geometric(int count, int longest) =>
        [.. Enumerable.Range(0, count).Select(i => Math.Max(1, (int)Math.Round(Math.Pow(longest, i / (count - 1.0)))))];
}
