namespace FrechForest.Spaces.Labels;

/// <summary>A unit for each slot of a vector, or each channel of a curve: its standard deviation.</summary>
internal sealed class SlotUnits
{
    private readonly double[] _units;

    /// <param name="arrays">Each holds one or more points. NaN is ignored.</param>
    /// <param name="width">The slots of a point. One that does not vary keeps its own unit.</param>
    public SlotUnits(IEnumerable<double[]> arrays, int width)
    {
        // Welford's sums, which a large offset does not spoil.
        var (counts, means, squares) = (new long[width], new double[width], new double[width]);
        foreach (double[] values in arrays)
        {
            for (int i = 0; i < values.Length; i++)
            {
                if (double.IsNaN(values[i]))
                    continue;
                int slot = i % width;
                double step = values[i] - means[slot];
                means[slot] += step / ++counts[slot];
                squares[slot] += step * (values[i] - means[slot]);
            }
        }

        _units = [.. squares.Zip(counts, (sum, count) => double.IsNormal(sum) ? Math.Sqrt(sum / count) : 1)];
    }

    public double[] Standardize(double[] values) => [.. values.Select((value, i) => value / _units[i % _units.Length])];

    public double[] Restore(double[] values) => [.. values.Select((value, i) => value * _units[i % _units.Length])];
}
