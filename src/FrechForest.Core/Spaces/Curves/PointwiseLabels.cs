using FrechForest.Runtime;

namespace FrechForest.Spaces;

/// <summary>
/// Curve labels compared time by time, as vectors on one grid. A missing point is a gap, which takes no part in a mean.
/// Curves that are smooth or have no grid in common are interpolated instead, and have gaps only outside their own span.
/// A loss is always taken at the label's own times.
/// </summary>
internal sealed class PointwiseLabels : LabelSet<Curve>
{
    private const double SmoothShare = 0.125;

    private readonly Curve[] _curves;
    private readonly TimeGrid _grid;
    private readonly VectorLabels _vectors;
    private readonly int _dimensions;

    /// <param name="curves">The labels.</param>
    /// <param name="mayBridgeGaps">Whether a missing point may be interpolated from its own curve, if the curves prove smooth.</param>
    public PointwiseLabels(Curve[] curves, bool mayBridgeGaps = true)
    {
        _curves = curves;
        curves = Array.ConvertAll(curves, curve => curve.Averaged);
        _dimensions = curves[0].Dimensions;
        _grid = TimeGrid.Fit(curves, fewestIrregular: 32, most: Limits.Slots);
        bool bridgesGaps = !_grid.IsShared || (mayBridgeGaps && curves.Any(curve => curve.Count < _grid.Times.Length) && AreSmooth(curves));
        _vectors = new VectorLabels(Array.ConvertAll(curves, curve => PlaceOnGrid(curve, bridgesGaps)), _grid.Times.Length * _dimensions);
    }

    public override int Count => _curves.Length;

    public override int[] Identity => _vectors.Identity;

    public override Func<double[], SplitCriterion> PrepareCriterion(bool exact, Workers workers) => _vectors.PrepareCriterion(exact, workers);

    public override object Mean(Mixture mixture) => _vectors.Mean(mixture);

    public override double Loss(int row, object mean) => PointwiseSpace.MeanSquareAt(_curves[row], Resolve(mean));

    public override Curve Resolve(object mean)
    {
        double[] times = _grid.Times, values = _vectors.Resolve(mean);
        if (_vectors.CoversAll(mean))
            return new Curve(times, values, _dimensions);

        // Times that none of the averaged curves covers are interpolated. Other labels must not help: one is the row's own.
        int[] points = [.. Enumerable.Range(0, times.Length).Where(point => _vectors.Covers(mean, point * _dimensions))];
        var known = new Curve([.. points.Select(point => times[point])], [.. points.SelectMany(point => values[(point * _dimensions)..((point + 1) * _dimensions)])], _dimensions);
        return _grid.IsShared ? new Curve(times, known.Sample(times), _dimensions) : known;
    }

    /// <summary>Whether a curve's own neighbouring points predict a point far better than the other curves at that time do.</summary>
    private static bool AreSmooth(Curve[] curves)
    {
        double own = 0, others = 0;
        for (int row = 0; row < curves.Length; row++)
        {
            Curve curve = curves[row];
            double[] times = curve.TimeArray, values = curve.ValueArray, elsewhere = curves[(row + (curves.Length / 2)) % curves.Length].Sample(times);
            for (int i = curve.Dimensions; i < values.Length - curve.Dimensions; i++)
            {
                int point = i / curve.Dimensions;
                double share = (times[point] - times[point - 1]) / (times[point + 1] - times[point - 1]);
                double miss = values[i] - (values[i - curve.Dimensions] * (1 - share)) - (values[i + curve.Dimensions] * share), spread = values[i] - elsewhere[i];
                (own, others) = (own + (miss * miss), others + (spread * spread / 2));
            }
        }

        return own < SmoothShare * others;
    }

    private double[] PlaceOnGrid(Curve curve, bool bridgesGaps)
    {
        double[] times = _grid.Times;
        if (curve.TimeArray.AsSpan().SequenceEqual(times))
            return curve.ValueArray;
        double[] values = curve.Sample(times);
        var (first, last) = Reach(curve);
        for (int point = 0; point < times.Length; point++)
        {
            bool covered = bridgesGaps ? point >= first && point <= last : Array.BinarySearch(curve.TimeArray, times[point]) >= 0;
            if (!covered)
                values.AsSpan(point * _dimensions, _dimensions).Fill(double.NaN);
        }

        return values;
    }

    /// <summary>The grid points within half a step of a curve's span or, if there are none, the nearest one.</summary>
    private (int First, int Last) Reach(Curve curve)
    {
        double[] times = _grid.Times;
        double start = curve.TimeArray[0], end = curve.TimeArray[^1], slack = _grid.IsShared ? 0 : (end - start) / Math.Max(1, curve.Count - 1) / 2;
        int first = Array.FindIndex(times, time => time >= start - slack), last = Array.FindLastIndex(times, time => time <= end + slack);
        int nearest = first > last && times[first] - end > start - times[last] ? last : first;
        return (nearest, Math.Max(nearest, last));
    }
}
