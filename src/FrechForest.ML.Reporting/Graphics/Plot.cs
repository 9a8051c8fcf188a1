using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FrechForest.ML.Reporting.Graphics;

/// <summary>
/// An OxyPlot chart in the report's style. Titles are drawn here, because OxyPlot reads "_{" and "^{" in them as
/// markup.
/// </summary>
internal sealed class Plot
{
    public const double TitleRoom = 20;

    private static readonly OxyThickness FixedMargins = new(56, 0, 0, 20);

    private readonly PlotModel _model = new()
    {
        Culture = System.Globalization.CultureInfo.InvariantCulture,
        DefaultFontSize = 11,
        TextColor = Palette.Muted,
        PlotAreaBorderThickness = default,
        Padding = default,
    };

    public Plot(Extent x, Extent y, bool isLogarithmicInX = false)
    {
        X = AddAxis(isLogarithmicInX ? new LogarithmicAxis() : new LinearAxis(), AxisPosition.Bottom, x);
        Y = AddAxis(new LinearAxis { IntervalLength = 28 }, AxisPosition.Left, y);
    }

    public Axis X { get; }

    public Axis Y { get; }

    public string? XTitle { get; init; }

    public string? YTitle { get; init; }

    /// <summary>Leaves only the data, which then fills the box.</summary>
    public void HideAxes() =>
        (X.IsAxisVisible, Y.IsAxisVisible, _model.PlotMargins) = (false, false, new OxyThickness(0));

    /// <summary>What is left of a box for the data, after <see cref="FixMargins"/> and without titles.</summary>
    public static OxyRect AreaIn(OxyRect box) => box.Deflate(FixedMargins);

    public void FixMargins() => _model.PlotMargins = FixedMargins;

    /// <summary>
    /// Fixed margins with room for the last ticks, so that plots above each other share their X axis.
    /// </summary>
    public void AlignInStack() => _model.PlotMargins = new OxyThickness(FixedMargins.Left, 6, 12, FixedMargins.Bottom);

    public void Line(
        IEnumerable<DataPoint> points,
        OxyColor color,
        double thickness = 2,
        double dots = 0,
        bool dashed = false
    ) =>
        Add(
            new LineSeries
            {
                ItemsSource = points.ToList(),
                Color = color,
                StrokeThickness = thickness,
                LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid,
                MarkerType = dots > 0 ? MarkerType.Circle : MarkerType.None,
                MarkerSize = dots,
                MarkerFill = color,
                MinimumSegmentLength = 0.5,
            }
        );

    public void Dots(IEnumerable<DataPoint> points, OxyColor color, double size) => Line(points, color, 0, size);

    /// <summary>Fills the area between two lines.</summary>
    public void Band(IEnumerable<DataPoint> lower, IEnumerable<DataPoint> upper, OxyColor fill)
    {
        var area = new AreaSeries
        {
            Fill = fill,
            Color = OxyColors.Transparent,
            StrokeThickness = 0,
            MinimumSegmentLength = 0.5,
        };
        area.Points.AddRange(lower);
        area.Points2.AddRange(upper);
        Add(area);
    }

    public void Bar(double left, double right, double bottom, double top, OxyColor fill) =>
        Add(
            new RectangleBarSeries
            {
                FillColor = fill,
                StrokeThickness = 0,
                Items = { new RectangleBarItem(left, bottom, right, top) },
            }
        );

    public void Draw(SvgCanvas canvas, OxyRect box)
    {
        IPlotModel model = _model;
        model.Update(updateData: true);
        model.Render(
            canvas,
            box.Deflate(new OxyThickness(YTitle is null ? 0 : TitleRoom, 0, 0, XTitle is null ? 0 : TitleRoom))
        );

        // OxyPlot would draw the message in place of the chart.
        if (_model.GetLastPlotException() is { } cause)
            throw new InvalidOperationException("A chart could not be drawn.", cause);
        OxyRect area = _model.PlotArea;
        if (XTitle is not null)
            canvas.Label(area.Center.X, box.Bottom - 9, XTitle, area.Width, color: Palette.Muted);
        if (YTitle is not null)
            canvas.Label(box.Left + 8, area.Center.Y, YTitle, area.Height, color: Palette.Muted, angle: -90);
    }

    /// <summary>A narrow range far from zero, such as of latitudes, needs many digits.</summary>
    private static string LongestTick(Extent extent)
    {
        double magnitude = Math.Max(Math.Abs(extent.Min), Math.Abs(extent.Max));
        return TextFormat.Number(
            -magnitude * 1.111111111111,
            Math.Clamp(2 + (int)Math.Log10(magnitude / extent.Length * 3), 2, 12)
        );
    }

    private void Add(Series series) => _model.Series.Add(series);

    private Axis AddAxis(Axis axis, AxisPosition position, Extent extent)
    {
        (axis.Position, axis.Minimum, axis.Maximum) = (position, extent.Min, extent.Max);
        (axis.TickStyle, axis.MajorGridlineStyle, axis.MajorGridlineColor) = (
            TickStyle.None,
            LineStyle.Solid,
            Palette.Grid
        );
        (axis.AxislineStyle, axis.AxislineColor) = (LineStyle.Solid, Palette.Faint);

        // A tick that should be zero may be off by a rounding error.
        axis.LabelFormatter = tick => TextFormat.Number(Math.Abs(tick) < extent.Length * 1e-9 ? 0 : tick, 12);
        if (position == AxisPosition.Bottom)
            axis.IntervalLength = Math.Max(50, 12 + SvgCanvas.WidthOf(LongestTick(extent), 11));
        _model.Axes.Add(axis);
        return axis;
    }
}
