using FrechForest.Runtime;
using FrechForest.Spaces.Labels;

namespace FrechForest.Spaces.Curves;

/// <summary>
/// Curve labels compared time by time, as vectors on one grid. A missing point is a gap, which takes no part in a mean.
/// Curves that prove smooth are interpolated instead, and have gaps only outside their own span.
/// Each channel of a trajectory has gaps of its own. A loss is always taken at the label's own times.
/// </summary>
internal sealed class PointwiseLabels : LabelSet<Curve>
{
    // How small the error of interpolation must be, beside the spread between curves. Without a shared grid few curves
    // are observed near any one time, so interpolation pays sooner.
    private const double SmoothOnSharedGrid = 0.125;
    private const double SmoothOtherwise = 0.5;

    // A split costs time in proportion to the grid, and the labels take memory in proportion to rows times grid.
    private const int MostPointsForWindows = 1024;
    private const int MostCellsForWindows = 1 << 24;

    // So light that it shows only where the mean has nothing of its own.
    private const double FallbackWeight = 1e-18;

    private readonly Curve[] _curves;
    private readonly TimeGrid _grid;
    private readonly VectorLabels _vectors;
    private readonly int _dimensions;
    private Curve? _fallback;

    /// <param name="curves">The labels.</param>
    /// <param name="adapts">
    /// Whether smoothness decides on interpolation. If not, curves are interpolated unless they share a grid.
    /// </param>
    public PointwiseLabels(Curve[] curves, bool adapts = true)
    {
        _curves = curves;
        curves = Array.ConvertAll(curves, curve => curve.Averaged);
        _dimensions = curves[0].Dimensions;
        _grid = TimeGrid.Fit(curves, FewestIrregularPoints(curves), most: Limits.Slots);
        bool bridgesGaps = _grid.IsShared
            ? adapts
                && curves.Any(curve => curve.HasGaps || curve.Count < _grid.Times.Length)
                && AreSmooth(curves, SmoothOnSharedGrid)
            : !adapts || AreSmooth(curves, SmoothOtherwise);
        _vectors = new VectorLabels(
            Array.ConvertAll(curves, curve => PlaceOnGrid(curve, bridgesGaps)),
            _grid.Times.Length * _dimensions
        );
    }

    public override int Count => _curves.Length;

    public override int[] Identity => _vectors.Identity;

    public override double ObservedShare => _vectors.ObservedShare;

    public override Func<double[], SplitCriterion> PrepareCriterion(bool exact, Workers workers)
    {
        double points = _curves.Average(curve => curve.Averaged.Count);
        double gridPoints = _curves.Average(curve => Reach(curve) is var (first, last) ? last - first + 1 : 0);
        return 4 * gridPoints >= points
            ? _vectors.PrepareCriterion(exact, workers)
            : throw new InvalidObjectException(
                "the label curves have too little time in common to be compared time by time; "
                    + "count each row's times from its own start, or use CurveSpace.Frechet(0)"
            );
    }

    public override object Mean(Mixture mixture) => _vectors.Mean(mixture);

    public override double Loss(int row, object mean) => PointwiseSpace.MeanSquareAt(_curves[row], Resolve(mean));

    public override LabelChart FitChart(double[] weights) =>
        new CurveChart(_vectors.FitChart(weights), Count, _grid.Times);

    /// <summary>A channel that the mean lacks altogether is taken from the other rows.</summary>
    public override object ForHeldOut(int row, object mean)
    {
        if (!LacksChannel(mean))
            return mean;
        var mixture = new Mixture(Count);
        foreach (int other in Enumerable.Range(0, Count).Where(other => other != row))
            mixture.Add(other, FallbackWeight / Count);
        mixture.Means.Add((mean, 1));
        return Mean(mixture);
    }

    public override Curve Resolve(object mean)
    {
        if (_vectors.CoversAll(mean))
            return new Curve(_grid.Times, _vectors.Resolve(mean), _dimensions);

        // Times that none of the averaged curves covers are interpolated. Other labels must not help: one is the row's
        // own.
        Curve known = Covered(mean);
        if (CurveChannels.HasDead(known))
            known = CurveChannels.Borrow(known, [_fallback ??= CurveChannels.Fallback(_curves, _grid.Times)], [1]);
        double[] times = _grid.IsShared ? _grid.Times : known.TimeArray;
        return CurveChannels.WithGaps(times, known.Sample(times), _dimensions);
    }

    /// <summary>
    /// Curves that each cover a short window of a long range need a grid that is longer by that ratio.
    /// </summary>
    private static int FewestIrregularPoints(Curve[] curves)
    {
        double range = curves.Max(curve => curve.TimeArray[^1]) - curves.Min(curve => curve.TimeArray[0]);
        double span = curves.Average(curve => curve.TimeArray[^1] - curve.TimeArray[0]);
        double wanted = span > 0 ? Math.Round(2 * curves.Average(curve => curve.Count) * range / span) : 0;
        return (int)
            Math.Max(
                32,
                Math.Min(
                    wanted,
                    Math.Min(MostPointsForWindows, MostCellsForWindows / curves.Length / curves[0].Dimensions)
                )
            );
    }

    /// <summary>
    /// Whether a curve's own neighbouring points predict a point far better than the other curves at that time do.
    /// </summary>
    private static bool AreSmooth(Curve[] curves, double share)
    {
        (double Own, double Others)[] errors = Array.Exists(curves, curve => curve.HasGaps)
            ? [.. Enumerable.Range(0, curves[0].Dimensions).Select(dimension => SquaredErrors(Channels(dimension)))]
            : [SquaredErrors(curves)];
        return errors.Sum(error => error.Own) < share * errors.Sum(error => error.Others);

        Curve[] Channels(int dimension) =>
            [.. curves.Select(curve => CurveChannels.Channel(curve, dimension)).OfType<Curve>()];
    }

    private static (double Own, double Others) SquaredErrors(Curve[] curves)
    {
        double own = 0,
            others = 0;
        for (int row = 0; row < curves.Length; row++)
        {
            Curve curve = curves[row];
            double[] times = curve.TimeArray,
                values = curve.ValueArray,
                elsewhere = curves[(row + (curves.Length / 2)) % curves.Length].Sample(times);
            for (int i = curve.Dimensions; i < values.Length - curve.Dimensions; i++)
            {
                int point = i / curve.Dimensions;
                double between = (times[point] - times[point - 1]) / (times[point + 1] - times[point - 1]);
                double miss =
                        values[i]
                        - (values[i - curve.Dimensions] * (1 - between))
                        - (values[i + curve.Dimensions] * between),
                    spread = values[i] - elsewhere[i];
                (own, others) = (own + (miss * miss), others + (spread * spread / 2));
            }
        }

        return (own, others);
    }

    private bool LacksChannel(object mean) =>
        _dimensions > 1 && !_vectors.CoversAll(mean) && CurveChannels.HasDead(Covered(mean));

    /// <summary>A mean at the times, and in the channels, that some of the averaged curves cover.</summary>
    private Curve Covered(object mean)
    {
        double[] values = _vectors.Resolve(mean);
        var (times, points) = (new List<double>(), new List<double>());
        for (int point = 0; point < _grid.Times.Length; point++)
        {
            Span<double> channels = values.AsSpan(point * _dimensions, _dimensions);
            for (int dimension = 0; dimension < _dimensions; dimension++)
            {
                if (!_vectors.Covers(mean, (point * _dimensions) + dimension))
                    channels[dimension] = double.NaN;
            }

            if (!channels.ContainsAnyExcept(double.NaN))
                continue;
            times.Add(_grid.Times[point]);
            points.AddRange(channels);
        }

        return CurveChannels.WithGaps([.. times], [.. points], _dimensions);
    }

    private double[] PlaceChannelsOnGrid(Curve curve, bool bridgesGaps)
    {
        var values = new double[_grid.Times.Length * _dimensions];
        Array.Fill(values, double.NaN);
        for (int dimension = 0; dimension < _dimensions; dimension++)
        {
            if (CurveChannels.Channel(curve, dimension) is { } channel)
                CurveChannels.FillGaps(values, _dimensions, dimension, PlaceOnGrid(channel, bridgesGaps));
        }

        return values;
    }

    private double[] PlaceOnGrid(Curve curve, bool bridgesGaps)
    {
        if (curve.HasGaps)
            return PlaceChannelsOnGrid(curve, bridgesGaps);
        double[] times = _grid.Times;
        if (curve.TimeArray.AsSpan().SequenceEqual(times))
            return curve.ValueArray;
        if (!bridgesGaps)
            return CurveBins.Average(curve, times);
        double[] values = curve.Sample(times);
        var (first, last) = Reach(curve);
        values.AsSpan(0, first * curve.Dimensions).Fill(double.NaN);
        values.AsSpan((last + 1) * curve.Dimensions).Fill(double.NaN);
        return values;
    }

    /// <summary>The grid points within half a step of a curve's span or, if there are none, the nearest one.</summary>
    private (int First, int Last) Reach(Curve curve)
    {
        double[] times = _grid.Times;
        double start = curve.TimeArray[0],
            end = curve.TimeArray[^1],
            slack = _grid.IsShared ? 0 : CurveBins.Halfway * (end - start) / Math.Max(1, curve.Count - 1);
        int first = Array.FindIndex(times, time => time >= start - slack),
            last = Array.FindLastIndex(times, time => time <= end + slack);
        int nearest = first > last && times[first] - end > (start - times[last]) * 2 * CurveBins.Halfway ? last : first;
        return (nearest, Math.Max(nearest, last));
    }
}
