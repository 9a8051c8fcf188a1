namespace FrechForest.Spaces.Curves;

/// <summary>
/// The dimensions of a trajectory, one by one. Each may have gaps of its own, and is dead if it has no value at all.
/// </summary>
internal static class CurveChannels
{
    /// <summary>A curve from sorted times, each with at least one value. NaN is a gap.</summary>
    public static Curve WithGaps(double[] times, double[] observed, int dimensions, double[]? uncleanedTimes = null)
    {
        if (!observed.AsSpan().Contains(double.NaN))
            return new Curve(times, observed, dimensions) { UncleanedTimes = uncleanedTimes };

        double[] bridged = [.. observed];
        for (int dimension = 0; dimension < dimensions; dimension++)
        {
            if (Channel(times, observed, dimensions, dimension) is { } channel && channel.Count < times.Length)
                FillGaps(bridged, dimensions, dimension, channel.Sample(times));
        }

        return new Curve(times, bridged, dimensions) { ObservedValues = observed, UncleanedTimes = uncleanedTimes };
    }

    /// <summary>The observed points of one dimension; null if it is dead.</summary>
    public static Curve? Channel(Curve curve, int dimension) =>
        Channel(curve.TimeArray, curve.ObservedValues, curve.Dimensions, dimension);

    public static bool IsDead(Curve curve, int dimension) => double.IsNaN(curve.ValueArray[dimension]);

    public static bool HasDead(Curve curve) => curve.ValueArray.AsSpan(0, curve.Dimensions).Contains(double.NaN);

    /// <summary>The curve with its gaps taken as values, and with a stand-in for each dead channel.</summary>
    /// <param name="curve">The curve.</param>
    /// <param name="standIn">Gives a dead dimension's value at each time of the curve.</param>
    public static Curve Complete(Curve curve, Func<int, double[]> standIn)
    {
        if (!curve.HasGaps)
            return curve;
        double[] values = [.. curve.ValueArray];
        for (int dimension = 0; dimension < curve.Dimensions; dimension++)
        {
            if (IsDead(curve, dimension))
                FillGaps(values, curve.Dimensions, dimension, standIn(dimension));
        }

        return WithGaps(curve.TimeArray, values, curve.Dimensions);
    }

    /// <summary>
    /// The curve with each dead channel as the weighted mean of the other curves that have it. It stays dead if none
    /// does.
    /// </summary>
    public static Curve Borrow(Curve curve, IReadOnlyList<Curve> others, IReadOnlyList<double> weights) =>
        Complete(curve, dimension =>
        {
            var sums = new double[curve.Count];
            double total = 0;
            for (int other = 0; other < others.Count; other++)
            {
                if (IsDead(others[other], dimension))
                    continue;
                total += weights[other];
                for (int point = 0; point < sums.Length; point++)
                    sums[point] += weights[other] * others[other].ValueAt(curve.TimeArray[point], dimension);
            }

            return Array.ConvertAll(sums, sum => sum / total);
        });

    /// <summary>
    /// What a mean falls back on for a channel that it lacks: the average of all labels. A channel that only one label
    /// has is dead in it, since that label would be its own held-out prediction.
    /// </summary>
    public static Curve Fallback(Curve[] labels, double[] times)
    {
        int dimensions = labels[0].Dimensions;
        Curve empty = WithGaps(times, [.. Enumerable.Repeat(double.NaN, times.Length * dimensions)], dimensions);
        double[] values = [.. Borrow(empty, labels, [.. labels.Select(_ => 1.0)]).ValueArray];
        for (int dimension = 0; dimension < dimensions; dimension++)
        {
            if (labels.Count(label => !IsDead(label, dimension)) < 2)
                Erase(values, dimensions, dimension);
        }

        return WithGaps(times, values, dimensions);
    }

    /// <summary>Makes one dimension of interleaved points dead.</summary>
    public static void Erase(double[] points, int dimensions, int dimension)
    {
        for (int slot = dimension; slot < points.Length; slot += dimensions)
            points[slot] = double.NaN;
    }

    /// <summary>Puts one value a point in the gaps of one dimension of interleaved points.</summary>
    public static void FillGaps(double[] points, int dimensions, int dimension, double[] values)
    {
        for (int point = 0; point < values.Length; point++)
        {
            ref double slot = ref points[(point * dimensions) + dimension];
            if (double.IsNaN(slot))
                slot = values[point];
        }
    }

    private static Curve? Channel(double[] times, double[] observed, int dimensions, int dimension)
    {
        var (keptTimes, keptValues) = (new List<double>(times.Length), new List<double>(times.Length));
        for (int point = 0; point < times.Length; point++)
        {
            double value = observed[(point * dimensions) + dimension];
            if (double.IsNaN(value))
                continue;
            keptTimes.Add(times[point]);
            keptValues.Add(value);
        }

        return keptTimes.Count == 0 ? null : new Curve([.. keptTimes], [.. keptValues], 1);
    }
}
