namespace FrechForest.Spaces.Distributions;

/// <summary>
/// The levels from 0 to 1, cut into cells. A distribution's coordinate for a cell is the mean of its quantile function
/// over the cell times the root of the cell's width. The Euclidean distance is then the 2-Wasserstein distance between
/// the step functions, which have the means of the distributions and are never farther apart than they.
/// </summary>
internal sealed class QuantileGrid
{
    private readonly double[] _edges;
    private readonly double[] _scales;

    private QuantileGrid(int count, Func<int, double> innerEdge)
    {
        _edges = [0, .. Enumerable.Range(1, count - 1).Select(innerEdge), 1];

        // Levels that are neighbouring doubles can leave a cell no width, and its quantile must still be recovered.
        _scales = [.. Enumerable.Range(0, count).Select(i => Math.Sqrt(Math.Max(_edges[i + 1] - _edges[i], 1e-100)))];
    }

    public int Count => _scales.Length;

    /// <summary>Edges at i / count.</summary>
    public static QuantileGrid Even(int count) => new(count, i => (double)i / count);

    /// <summary>Edges at (1 − cos(π·i / count)) / 2: fine in the tails, where quantiles change fastest.</summary>
    public static QuantileGrid Cosine(int count) => new(count, i => (1 - Math.Cos(Math.PI * i / count)) / 2);

    /// <summary>Edges halfway between the levels.</summary>
    public static QuantileGrid Around(double[] levels) => new(levels.Length, i => (levels[i - 1] + levels[i]) / 2);

    public double Centre(int cell) => (_edges[cell] + _edges[cell + 1]) / 2;

    /// <summary>The coordinates of a distribution whose mass i is spread evenly from starts[i] to ends[i].</summary>
    /// <param name="masses">None negative, with a positive sum.</param>
    /// <param name="starts">In ascending order.</param>
    /// <param name="ends">Each from its own start to the next.</param>
    /// <param name="point">Zeros, to which the coordinates are added.</param>
    public void Project(
        ReadOnlySpan<double> masses,
        ReadOnlySpan<double> starts,
        ReadOnlySpan<double> ends,
        Span<double> point
    )
    {
        double total = 0;
        foreach (double mass in masses)
            total += mass;

        double below = 0,
            level = 0;
        for (int piece = 0, cell = 0; piece < masses.Length; piece++)
        {
            if (masses[piece] == 0)
                continue;
            below += masses[piece];
            (double first, double last) = (level, below / total);
            while (level < last && cell < Count)
            {
                double next = Math.Min(last, _edges[cell + 1]);
                double progress = ((level - first) + (next - first)) / (2 * (last - first));
                point[cell] +=
                    (next - level) / _scales[cell] * (starts[piece] + progress * (ends[piece] - starts[piece]));
                level = next;
                if (next == _edges[cell + 1])
                    cell++;
            }
        }
    }

    /// <summary>The coordinates of a distribution with one quantile for each cell.</summary>
    public double[] FromQuantiles(ReadOnlySpan<double> quantiles)
    {
        var point = new double[Count];
        for (int i = 0; i < point.Length; i++)
            point[i] = quantiles[i] * _scales[i];
        return point;
    }

    /// <summary>The nearest coordinates whose quantiles never decrease, and stay within bounds.</summary>
    public double[] Nearest(double[] point, double lowest, double highest)
    {
        double[] quantiles = [.. point.Zip(_scales, (coordinate, scale) => coordinate / scale)];
        double[] rising = IsotonicFit.Of(quantiles, Array.ConvertAll(_scales, scale => scale * scale));
        return FromQuantiles(Array.ConvertAll(rising, quantile => Math.Clamp(quantile, lowest, highest)));
    }

    /// <summary>The quantile of each cell. They never decrease, which rounding alone would not ensure.</summary>
    public double[] ToQuantiles(double[] point)
    {
        var quantiles = new double[Count];
        double highest = double.NegativeInfinity;
        for (int i = 0; i < quantiles.Length; i++)
            quantiles[i] = highest = Math.Max(highest, point[i] / _scales[i]);
        return quantiles;
    }
}
