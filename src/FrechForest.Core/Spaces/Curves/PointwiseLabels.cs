using FrechForest.Runtime;

namespace FrechForest.Spaces;

/// <summary>
/// Curve labels compared time by time, as vectors on one grid. On a shared grid a missing point is a gap. Irregular curves
/// are interpolated onto the grid, with gaps outside their own span. A loss is always taken at the label's own times.
/// </summary>
internal sealed class PointwiseLabels : LabelSet<Curve>
{
    private readonly Curve[] _curves;
    private readonly TimeGrid _grid;
    private readonly VectorLabels _vectors;
    private readonly int _dimensions;
    private double[]? _typical;

    public PointwiseLabels(Curve[] curves)
    {
        _curves = curves;
        _dimensions = curves[0].Dimensions;
        _grid = TimeGrid.Fit(curves, fewestIrregular: 32, most: Limits.Slots);
        _vectors = new VectorLabels(Array.ConvertAll(curves, PlaceOnGrid), _grid.Times.Length * _dimensions);
    }

    public override int Count => _curves.Length;

    public override int[] Identity => _vectors.Identity;

    public override Func<double[], SplitCriterion> PrepareCriterion(bool exact, Workers workers) => _vectors.PrepareCriterion(exact, workers);

    public override object Mean(Mixture mixture) => _vectors.Mean(mixture);

    public override double Loss(int row, object mean) => PointwiseSpace.MeanSquareAt(_curves[row], Resolve(mean));

    public override Curve Resolve(object mean)
    {
        double[] times = _grid.Times, values = _vectors.Resolve(mean);
        int first = 0, last = times.Length - 1, covered = 0;
        for (int point = 0; point < times.Length; point++)
        {
            if (_vectors.Covers(mean, point * _dimensions))
                (first, last) = (covered++ == 0 ? point : first, point);
        }

        if (covered == times.Length)
            return new Curve(times, values, _dimensions);
        FillUncovered(mean, values);
        return _grid.IsShared
            ? new Curve(times, values, _dimensions)
            : new Curve(times[first..(last + 1)], values[(first * _dimensions)..((last + 1) * _dimensions)], _dimensions);
    }

    /// <summary>Where none of the averaged curves was observed, continues their departure from the mean of all labels.</summary>
    private void FillUncovered(object mean, double[] values)
    {
        _typical ??= _vectors.Resolve(MeanOfAll([.. Enumerable.Repeat(1.0, Count)]));
        var departures = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
            departures[i] = _vectors.Covers(mean, i) ? (values[i] - _typical[i]) / 2 : double.NaN;

        // The departures are halved so that they stay within the range of a curve's values.
        double[] filled = CurveCleaning.Clean(_grid.Times, departures, _dimensions)!.Sample(_grid.Times);
        for (int i = 0; i < values.Length; i++)
            values[i] = double.IsNaN(departures[i]) ? _typical[i] + (2 * filled[i]) : values[i];
    }

    private double[] PlaceOnGrid(Curve curve)
    {
        double[] times = _grid.Times;
        if (curve.TimeArray.AsSpan().SequenceEqual(times))
            return curve.ValueArray;
        double[] values = curve.Sample(times);
        for (int point = 0; point < times.Length; point++)
        {
            // An irregular curve also covers the grid points just outside its span, so that it covers at least one.
            bool observed = _grid.IsShared
                ? Array.BinarySearch(curve.TimeArray, times[point]) >= 0
                : (point == times.Length - 1 || times[point + 1] > curve.TimeArray[0]) && (point == 0 || times[point - 1] < curve.TimeArray[^1]);
            if (!observed)
                values.AsSpan(point * _dimensions, _dimensions).Fill(double.NaN);
        }

        return values;
    }
}
