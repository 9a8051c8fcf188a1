using FrechForest.Spaces;
using OxyPlot;

namespace FrechForest.ML.Reporting;

/// <summary>
/// A curve over time, with a line for each dimension; or the path of a planar trajectory that came in one column.
/// </summary>
/// <param name="binding">The column.</param>
/// <param name="group">The curves that set the scale.</param>
/// <param name="onlyDimension">One dimension to draw alone.</param>
internal sealed class CurveSketcher(CurveBinding binding, IReadOnlyList<object> group, int? onlyDimension = null)
    : LineSketcher(group)
{
    private const int MostDimensions = 4;
    private const double StripHeight = 110;

    private readonly int _shownDimensions = onlyDimension is null ? Math.Min(binding.Dimensions, MostDimensions) : 1;
    private readonly string[] _columns = [.. binding.Inputs.Where(column => column != binding.TimeColumn)];

    /// <summary>The half-width of a band around each prediction, and the share of points that it should hold.</summary>
    public (Curve HalfWidth, double Level)? Band { get; set; }

    /// <summary>A span of time to shade.</summary>
    public (double Start, double End)? Window { get; set; }

    public bool IsPath => binding.Dimensions == 2 && _columns.Length == 1;

    public override string Explanation =>
        IsPath ? "Each trajectory is drawn as its path in the plane."
        : binding.Dimensions > MostDimensions
            ? $"The first {MostDimensions} of {Words.Count(binding.Dimensions)} dimensions are drawn."
        : "";

    public override double ComparisonHeight =>
        IsPath || _shownDimensions == 1 ? base.ComparisonHeight : (StripHeight * _shownDimensions) + Plot.TitleRoom;

    public override IEnumerable<(string Name, OxyColor Color)> Legend =>
        Band is var (_, level)
            ? [.. base.Legend, ($"{Words.Percent(level)} pointwise band", Ink.Wash(Ink.Blue))]
            : base.Legend;

    protected override bool IsPlanar => IsPath;

    protected override (string? X, string? Y) Titles =>
        IsPath ? default
        : onlyDimension is not int only ? (TimeName, binding.Name)
        : (
            only == Math.Min(binding.Dimensions, MostDimensions) - 1 ? TimeName : null,
            _columns.Length == binding.Dimensions ? _columns[only] : $"dimension {Words.Count(only + 1)}"
        );

    private string TimeName => binding.TimeColumn ?? "slot";

    // Dimensions may have different units, so each gets a strip with its own scale.
    public override void Compare(SvgCanvas canvas, OxyRect box, object observed, object predicted)
    {
        if (IsPath || _shownDimensions == 1)
        {
            base.Compare(canvas, box, observed, predicted);
            return;
        }

        for (int dimension = 0; dimension < _shownDimensions; dimension++)
        {
            var strip = new OxyRect(
                box.Left,
                box.Top + (dimension * StripHeight),
                box.Width,
                StripHeight + (dimension == _shownDimensions - 1 ? Plot.TitleRoom : -4)
            );
            new CurveSketcher(binding, Group, dimension) { Band = Band }.Compare(canvas, strip, observed, predicted);
        }
    }

    protected override IEnumerable<DataPoint[]> Lines(object item)
    {
        var curve = (Curve)item;
        return IsPath
            ?
            [
                [.. curve.ValueArray.Chunk(2).Select(point => new DataPoint(point[0], point[1]))],
            ]
            : OverTime(curve, 0);
    }

    protected override IEnumerable<(DataPoint[] Lower, DataPoint[] Upper)> Bands(object predicted) =>
        Band is null ? [] : OverTime((Curve)predicted, -1).Zip(OverTime((Curve)predicted, 1));

    protected override void DrawGround(Plot plot, Extent y)
    {
        if (Window is var (start, end) && !IsPath)
            plot.Bar(start, end, y.Min, y.Max, Ink.Tint(Ink.Orange, 0.14));
    }

    private IEnumerable<DataPoint[]> OverTime(Curve curve, int side) =>
        Enumerable
            .Range(onlyDimension ?? 0, _shownDimensions)
            .Select(dimension =>
                curve
                    .TimeArray.Select(
                        (time, point) =>
                            new DataPoint(
                                time,
                                curve.ValueArray[(point * curve.Dimensions) + dimension]
                                    + (side == 0 ? 0 : side * Band!.Value.HalfWidth.ValueAt(time, dimension))
                            )
                    )
                    .ToArray()
            );
}
