using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Distributions;

/// <summary>
/// Distributions on the line under the 2-Wasserstein distance, whose mean averages the quantile functions.
/// </summary>
/// <remarks>
/// A point is the quantile function on a <see cref="QuantileGrid"/>, which depends on the layout:
/// <list type="bullet">
/// <item>
/// Samples of one size n: min(n, 1024) even cells, so up to that size a point is the sorted sample over √n.
/// </item>
/// <item>
/// Samples of varying size, given as a slot count of 0: 360 even cells, exact for every size that divides 360.
/// </item>
/// <item>A histogram: a cosine grid of four cells a bin, at least 512 and at most 4096.</item>
/// <item>Quantiles: a cell around each level.</item>
/// </list>
/// </remarks>
internal sealed class DistributionSpace : PointSpace
{
    private const int MostSampleCells = 1024;
    private const int VaryingSampleCells = 360;

    private readonly DistributionLayout _layout;
    private readonly int _slotCount;
    private readonly QuantileGrid _grid;

    public DistributionSpace(DistributionLayout layout, int slotCount)
    {
        int knots = layout.Knots.Length;
        _grid = layout.Kind switch
        {
            DistributionKind.Histogram when slotCount == knots - 1 => QuantileGrid.Cosine(
                4 * Math.Clamp(slotCount, 128, 1024)
            ),
            DistributionKind.Histogram => throw new InvalidObjectException(
                $"{knots} bin edges need {knots - 1} slots, not {slotCount}"
            ),
            DistributionKind.Quantiles when slotCount == knots => QuantileGrid.Around(layout.Knots),
            DistributionKind.Quantiles => throw new InvalidObjectException(
                $"{knots} quantile levels need {knots} slots, not {slotCount}"
            ),
            _ when slotCount >= 0 => QuantileGrid.Even(
                slotCount == 0 ? VaryingSampleCells : Math.Min(slotCount, MostSampleCells)
            ),
            _ => throw new InvalidObjectException($"a sample cannot have {slotCount} slots"),
        };
        (_layout, _slotCount) = (layout, slotCount);
    }

    public override int Dimension => _grid.Count;

    public override int DecodedLength => _slotCount == 0 ? _grid.Count : _slotCount;

    public override double[] Encode(ReadOnlySpan<double> slots)
    {
        if (_layout.Kind != DistributionKind.Samples)
            SlotCount.Require(slots, _slotCount);
        return _layout.Kind switch
        {
            DistributionKind.Histogram => EncodeHistogram(slots),
            DistributionKind.Quantiles => EncodeQuantiles(slots),
            _ => EncodeSample(slots),
        };
    }

    public override double[] Decode(double[] point)
    {
        double[] quantiles = _grid.ToQuantiles(point);
        if (_layout.Kind == DistributionKind.Histogram)
            return ToHistogram(quantiles);

        // A sample that is larger than the grid repeats each cell's quantile.
        var slots = new double[DecodedLength];
        for (int i = 0; i < slots.Length; i++)
            slots[i] = quantiles[(2L * i + 1) * quantiles.Length / (2L * slots.Length)];
        return slots;
    }

    public override double[] Nearest(double[] coordinates) =>
        _layout.Kind == DistributionKind.Histogram
            ? _grid.Nearest(coordinates, _layout.Knots[0], _layout.Knots[^1])
            : _grid.Nearest(coordinates, -Limits.Magnitude, Limits.Magnitude);

    private double[] EncodeSample(ReadOnlySpan<double> slots)
    {
        if (slots.IsEmpty)
            throw new InvalidObjectException("the sample is empty");
        double[] sorted = slots.ToArray();
        Array.Sort(sorted);
        var masses = new double[sorted.Length];
        Array.Fill(masses, 1);
        var point = new double[Dimension];
        _grid.Project(masses, sorted, sorted, point);
        return point;
    }

    private double[] EncodeQuantiles(ReadOnlySpan<double> quantiles)
    {
        for (int i = 1; i < quantiles.Length; i++)
        {
            if (quantiles[i] < quantiles[i - 1])
                throw new InvalidObjectException($"the quantiles decrease from slot {i - 1} to slot {i}");
        }

        return _grid.FromQuantiles(quantiles);
    }

    private double[] EncodeHistogram(ReadOnlySpan<double> masses)
    {
        double total = 0;
        for (int i = 0; i < masses.Length; i++)
            total += masses[i] >= 0 ? masses[i] : throw new InvalidObjectException($"the mass in slot {i} is negative");
        if (total == 0)
            throw new InvalidObjectException("the histogram has no mass");

        var point = new double[Dimension];
        _grid.Project(masses, _layout.Knots, _layout.Knots.AsSpan(1), point);
        return point;
    }

    /// <summary>
    /// Reads the distribution function at each bin edge, as a straight line between the centres of the cells.
    /// </summary>
    private double[] ToHistogram(double[] quantiles)
    {
        var masses = new double[_slotCount];
        double previous = 0;
        for (int bin = 0, cell = 0; bin < masses.Length - 1; bin++)
        {
            double edge = _layout.Knots[bin + 1];
            while (cell < quantiles.Length && quantiles[cell] < edge)
                cell++;

            double level = cell == 0 ? 0 : 1;
            if (cell > 0 && cell < quantiles.Length)
            {
                double progress = (edge - quantiles[cell - 1]) / (quantiles[cell] - quantiles[cell - 1]);
                level = Math.Max(previous, double.Lerp(_grid.Centre(cell - 1), _grid.Centre(cell), progress));
            }

            (masses[bin], previous) = (level - previous, level);
        }

        masses[^1] = 1 - previous;
        return masses;
    }
}
