using FrechForest.Spaces.Features;

namespace FrechForest.Explanations;

/// <summary>
/// The coordinates of one feature, and one more for its absence, centred and scaled to a mean squared length of one.
/// Each run of coordinates that varies has an equal part in that. It is safe to share between threads.
/// </summary>
internal sealed class StandardFeature
{
    /// <summary>No coordinate is larger, so that sums of squares stay finite.</summary>
    private const double Farthest = 1e6;

    private readonly ObjectCoordinates _coordinates;
    private readonly double[] _center;
    private readonly Run[] _runs;

    /// <param name="geometry">That of the feature's kind.</param>
    /// <param name="items">The objects of some rows, with null for a missing one.</param>
    public StandardFeature(FeatureGeometry geometry, object?[] items)
    {
        object[] present = [.. items.OfType<object>()];
        _coordinates = present.Length > 0 ? geometry.FitCoordinates(present) : new([], _ => []);
        _center = new double[_coordinates.RunLengths.Sum() + 1];
        double[][] points = Array.ConvertAll(items, RawCoordinates);
        for (int slot = 0; slot < _center.Length; slot++)
        {
            // Counted from the first value, so that the centre of a constant is exact.
            double[] values = [.. points.Select(point => point[slot]).Where(double.IsFinite).DefaultIfEmpty()];
            _center[slot] = values[0] + values.Average(value => value - values[0]);
        }

        var runs = new List<Run>();
        int start = 0;
        foreach (int length in _coordinates.RunLengths.Append(1))
        {
            Range slots = start..(start += length);
            double[] lengths = Array.ConvertAll(points, point => LengthOf(point, slots));
            runs.Add(new Run(slots, Math.Sqrt(lengths.Average(own => own * own)), lengths.Max()));
        }

        int varying = runs.Count(run => run.Unit > 0);
        _runs = [.. runs.Select(run => run with { Unit = run.Unit * Math.Sqrt(varying) })];
        Width = _runs.Where(run => run.Unit > 0).Sum(run => run.Slots.End.Value - run.Slots.Start.Value);
    }

    /// <summary>The number of coordinates in runs that vary.</summary>
    public int Width { get; }

    /// <summary>Writes the coordinates. One that the object lacks is 0.</summary>
    /// <returns>
    /// How far the object is from the centre, as a multiple of the farthest one that was fitted, in the run where that
    /// is most.
    /// </returns>
    public double Write(object? item, Span<double> target)
    {
        double[] point = RawCoordinates(item);
        double reach = 0;
        int next = 0;
        foreach (Run run in _runs)
        {
            if (LengthOf(point, run.Slots) is > 0 and double length)
                reach = Math.Max(reach, Math.Min(length / run.Longest, Farthest));
            for (int slot = run.Slots.Start.Value; run.Unit > 0 && slot < run.Slots.End.Value; slot++)
                target[next++] = Math.Clamp(Deviation(point, slot) / run.Unit, -Farthest, Farthest);
        }

        return reach;
    }

    private double[] RawCoordinates(object? item)
    {
        double[] own = item is null ? [] : _coordinates.Of(item);
        var point = new double[_center.Length];
        Array.Fill(point, double.NaN);
        own.CopyTo(point, 0);
        point[^1] = item is null || (own.Length > 0 && double.IsNaN(own[0])) ? 1 : 0;
        return point;
    }

    private double Deviation(double[] point, int slot) =>
        point[slot] - _center[slot] is var deviation && double.IsFinite(deviation) ? deviation : 0;

    private double LengthOf(double[] point, Range slots)
    {
        double squares = 0;
        for (int slot = slots.Start.Value; slot < slots.End.Value; slot++)
            squares += Deviation(point, slot) * Deviation(point, slot);
        return Math.Sqrt(squares);
    }

    /// <summary>
    /// Coordinates that share a unit, and the greatest distance of a fitted object from their centre.
    /// </summary>
    private sealed record Run(Range Slots, double Unit, double Longest);
}
