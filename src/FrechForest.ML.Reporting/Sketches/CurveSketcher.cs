using FrechForest.Spaces;
using OxyPlot;

namespace FrechForest.ML.Reporting;

/// <summary>A curve over time, with a line for each dimension; or the path of a planar trajectory that came in one column.</summary>
internal sealed class CurveSketcher(CurveBinding binding, IReadOnlyList<object> group) : LineSketcher(group)
{
    private const int MostDimensions = 6;

    /// <summary>The half-width of a band around each prediction, and the share of points that it should hold.</summary>
    public (Curve HalfWidth, double Level)? Band { get; set; }

    /// <summary>A span of time to shade.</summary>
    public (double Start, double End)? Window { get; set; }

    public bool IsPath => binding.Dimensions == 2 && binding.Inputs.Count(column => column != binding.TimeColumn) == 1;

    public override string Explanation =>
        IsPath ? "Each trajectory is drawn as its path in the plane."
        : binding.Dimensions > MostDimensions ? $"There is a line for each of the first {MostDimensions} of {Words.Count(binding.Dimensions)} dimensions."
        : binding.Dimensions > 1 ? "There is a line for each dimension." : "";

    public override IEnumerable<(string Name, OxyColor Color)> Legend =>
        Band is var (_, level) ? [.. base.Legend, ($"{Words.Percent(level)} pointwise band", Ink.Wash(Ink.Blue))] : base.Legend;

    protected override bool IsPlanar => IsPath;

    protected override (string? X, string? Y) Titles => (binding.TimeColumn ?? "slot", binding.Name);

    protected override IEnumerable<DataPoint[]> Lines(object item)
    {
        var curve = (Curve)item;
        return IsPath ? [[.. curve.ValueArray.Chunk(2).Select(point => new DataPoint(point[0], point[1]))]] : OverTime(curve, 0);
    }

    protected override IEnumerable<(DataPoint[] Lower, DataPoint[] Upper)> Bands(object predicted) =>
        Band is null ? [] : OverTime((Curve)predicted, -1).Zip(OverTime((Curve)predicted, 1));

    protected override void DrawGround(Plot plot, Extent y)
    {
        if (Window is var (start, end) && !IsPath)
            plot.Bar(start, end, y.Min, y.Max, Ink.Tint(Ink.Orange, 0.14));
    }

    private IEnumerable<DataPoint[]> OverTime(Curve curve, int side) => Enumerable.Range(0, Math.Min(curve.Dimensions, MostDimensions)).Select(dimension =>
        Array.ConvertAll(curve.TimeArray, time => new DataPoint(time, curve.ValueAt(time, dimension) + (side == 0 ? 0 : side * Band!.Value.HalfWidth.ValueAt(time, dimension)))));
}
