namespace FrechForest.ML.Reporting.Graphics;

/// <summary>
/// The range of an axis or a colour scale. It is never empty, and wide enough for its ticks to differ.
/// </summary>
internal readonly record struct Extent(double Min, double Max)
{
    public double Length => Max - Min;

    public static Extent Of(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double min = finite.Min(),
            max = finite.Max(),
            magnitude = Math.Max(Math.Abs(min), Math.Abs(max));
        if (magnitude < 1e-200)
            return new Extent(0, 1);
        return max - min > magnitude * 1e-10
            ? new Extent(min, max)
            : new Extent(min - (magnitude / 10), max + (magnitude / 10));
    }

    /// <summary>From zero to a little above the largest value.</summary>
    public static Extent FromZero(IEnumerable<double> values) => new(0, Of(values.Append(0)).Max * 1.08);

    public Extent Padded(double share = 0.05) => Stretched(Length * (1 + (2 * share)));

    public Extent Stretched(double length) => new((Min + Max - length) / 2, (Min + Max + length) / 2);

    public double ShareOf(double value) => (value - Min) / Length;
}
