using OxyPlot;

namespace FrechForest.ML.Reporting;

/// <summary>Objects that are drawn as lines, and so can be overlaid.</summary>
internal abstract class LineSketcher(IReadOnlyList<object> group) : Sketcher
{
    private const int MostDots = 40;

    public override IEnumerable<(string Name, OxyColor Color)> Legend =>
        [("observed", Ink.Text), ("predicted", Ink.Blue)];

    public override double ComparisonHeight => IsPlanar ? 230 : 200;

    protected IReadOnlyList<object> Group => group;

    /// <summary>Whether both axes are lengths, which must be drawn to one scale.</summary>
    protected virtual bool IsPlanar => false;

    /// <summary>Whether the coordinates mean something to the reader.</summary>
    protected virtual bool HasAxes => true;

    protected virtual bool MarksPoints => true;

    protected virtual (string? X, string? Y) Titles => default;

    public override void Thumbnail(SvgCanvas canvas, OxyRect box, object item, OxyColor color, object? backdrop)
    {
        Plot plot = CreatePlot(box, showsAxes: false);
        if (backdrop is not null)
            Draw(plot, backdrop, Ink.Faint, 1.2, 0);
        Draw(plot, item, color, 1.7, 0);
        plot.Draw(canvas, box);
    }

    public override void Compare(SvgCanvas canvas, OxyRect box, object observed, object predicted)
    {
        Plot plot = CreatePlot(box, HasAxes);
        foreach (var (lower, upper) in Bands(predicted))
        {
            if (lower.Length == 1)
                plot.Line([lower[0], upper[0]], Ink.Tint(Ink.Blue, 0.16), 8);
            else
                plot.Band(lower, upper, Ink.Wash(Ink.Blue));
        }

        Draw(plot, observed, Ink.Text, 1.2, MarksPoints ? 2.3 : 0);
        Draw(plot, predicted, Ink.Blue, 2.2, 0);
        plot.Draw(canvas, box);
    }

    protected abstract IEnumerable<DataPoint[]> Lines(object item);

    protected virtual IEnumerable<(DataPoint[] Lower, DataPoint[] Upper)> Bands(object predicted) => [];

    /// <summary>The points that the axes must hold.</summary>
    protected virtual IEnumerable<DataPoint> Reach(object item) =>
        Lines(item).Concat(Bands(item).SelectMany(band => new[] { band.Lower, band.Upper })).SelectMany(line => line);

    /// <summary>Draws what lies behind all objects.</summary>
    protected virtual void DrawGround(Plot plot, Extent y) { }

    private void Draw(Plot plot, object item, OxyColor color, double thickness, double dots)
    {
        foreach (DataPoint[] line in Lines(item))
        {
            // A point between gaps has no line to show it.
            bool isBroken = line.Length == 1 || Array.Exists(line, point => !point.IsDefined());
            plot.Line(
                line,
                color,
                thickness,
                isBroken ? Math.Max(dots, thickness)
                    : line.Length <= MostDots ? dots
                    : 0
            );
        }
    }

    private Plot CreatePlot(OxyRect box, bool showsAxes)
    {
        DataPoint[] points = [.. group.SelectMany(Reach)];
        Extent x = Extent.Of(points.Select(point => point.X)).Padded(0.03),
            y = Extent.Of(points.Select(point => point.Y)).Padded();
        if (IsPlanar)
        {
            box = showsAxes ? Plot.AreaIn(box) : box;
            double unit = Math.Max(x.Length / box.Width, y.Length / box.Height);
            (x, y) = (x.Stretched(unit * box.Width), y.Stretched(unit * box.Height));
        }

        Plot plot = showsAxes ? new(x, y) { XTitle = Titles.X, YTitle = Titles.Y } : new(x, y);
        if (!showsAxes)
            plot.HideAxes();
        else if (IsPlanar)
            plot.FixMargins();
        DrawGround(plot, y);
        return plot;
    }
}

/// <summary>Numbers by slot.</summary>
internal sealed class VectorSketcher(IReadOnlyList<object> group) : LineSketcher(group)
{
    protected override (string? X, string? Y) Titles => ("slot", null);

    protected override IEnumerable<DataPoint[]> Lines(object item) =>
        [
            item is float[] floats
                ? [.. floats.Select((value, slot) => new DataPoint(slot, value))]
                : [.. ((double[])item).Select((value, slot) => new DataPoint(slot, value))],
        ];
}

/// <summary>An angle or a planar vector, as a hand on a dial.</summary>
internal sealed class DirectionSketcher(IReadOnlyList<object> group) : LineSketcher(group)
{
    public override string Explanation => "Angle 0 points right, and angles grow anticlockwise.";

    public override double ComparisonHeight => 170;

    protected override bool IsPlanar => true;

    protected override bool HasAxes => false;

    protected override IEnumerable<DataPoint[]> Lines(object item)
    {
        var slots = (double[])item;
        return
        [
            [new DataPoint(0, 0), OnDial(slots.Length == 1 ? slots[0] : Math.Atan2(slots[1], slots[0]))],
        ];
    }

    protected override IEnumerable<DataPoint> Reach(object item) => [new(-1, -1), new(1, 1)];

    protected override void DrawGround(Plot plot, Extent y) =>
        plot.Line(Enumerable.Range(0, 49).Select(step => OnDial(step * Math.Tau / 48)), Ink.Faint, 1);

    private static DataPoint OnDial(double angle) => new(Math.Cos(angle), Math.Sin(angle));
}
