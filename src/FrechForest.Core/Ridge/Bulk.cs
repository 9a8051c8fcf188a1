namespace FrechForest.Ridge;

/// <summary>The range of some numbers, leaving out those that lie far beyond the rest.</summary>
/// <param name="Least">The least number that is no outlier.</param>
/// <param name="Greatest">The greatest.</param>
internal readonly record struct Bulk(double Least, double Greatest)
{
    private const int SampledValues = 1024;
    private const int FewestDistinct = 8;

    // At most one number in so many is an outlier on each side.
    private const int Rarity = 50;

    // An outlier lies this many times the range of the rest beyond them: 12 deviations from the mean of a normal.
    private const double Reach = 2.5;

    public double Range => Greatest - Least;

    /// <summary>
    /// NaN is ignored. Many equal values say nothing of a scale, so the rest is also judged without repeats.
    /// </summary>
    public static Bulk Of(ReadOnlySpan<double> values)
    {
        var sample = new List<double>();
        for (int i = 0; i < values.Length; i += 1 + (values.Length / SampledValues))
        {
            if (!double.IsNaN(values[i]))
                sample.Add(values[i]);
        }

        sample.Sort();
        double[] distinct = [.. sample.Where((value, i) => i == 0 || value != sample[i - 1])];
        var (lowest, highest) = (double.MinValue, double.MaxValue);
        if (distinct.Length >= FewestDistinct)
        {
            var (tail, distinctTail) = (Math.Max(1, sample.Count / Rarity), Math.Max(1, distinct.Length / Rarity));
            double low = Math.Min(sample[tail], distinct[distinctTail]);
            double high = Math.Max(sample[^(tail + 1)], distinct[^(distinctTail + 1)]);
            (lowest, highest) = (low - (Reach * (high - low)), high + (Reach * (high - low)));
        }

        var (least, greatest) = (double.MaxValue, double.MinValue);
        foreach (double value in values)
        {
            if (value >= lowest && value <= highest)
                (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }

        return least <= greatest ? new Bulk(least, greatest) : default;
    }

    /// <summary>NaN stays NaN.</summary>
    public double Clamp(double value) => Math.Clamp(value, Least, Greatest);
}
