namespace FrechForest.Spaces.Curves;

/// <summary>
/// Puts a curve's points at the nearest times of a grid, where interpolation would invent values or skip points.
/// </summary>
internal static class CurveBins
{
    // A point halfway between two times goes to the earlier, whatever rounding a change of units brings.
    public const double Halfway = 0.5001;

    /// <summary>
    /// For each time of the grid, the average of the points nearest to it, or NaN. Points beyond the grid are left out.
    /// </summary>
    public static double[] Average(Curve curve, double[] grid)
    {
        int dimensions = curve.Dimensions;
        var (values, counts) = (new double[grid.Length * dimensions], new int[grid.Length]);
        for (int point = 0, bin = 0; point < curve.Count; point++)
        {
            double time = curve.TimeArray[point];
            if (time < grid[0] || time > grid[^1])
                continue;
            while (bin + 1 < grid.Length && time - grid[bin] > Halfway * (grid[bin + 1] - grid[bin]))
                bin++;
            counts[bin]++;
            for (int dimension = 0; dimension < dimensions; dimension++)
                values[(bin * dimensions) + dimension] += curve.ValueArray[(point * dimensions) + dimension];
        }

        for (int i = 0; i < values.Length; i++)
            values[i] /= counts[i / dimensions];
        return values;
    }

    /// <summary>
    /// The curve on a grid: interpolated, and averaged where it has more points than the grid, so that each one counts.
    /// </summary>
    public static double[] Resample(Curve curve, double[] grid)
    {
        double[] values = curve.Sample(grid);
        if (curve.Averaged.Count <= grid.Length)
            return values;
        double[] averages = Average(curve, grid);
        for (int i = 0; i < values.Length; i++)
            values[i] = double.IsNaN(averages[i]) ? values[i] : averages[i];
        return values;
    }
}
