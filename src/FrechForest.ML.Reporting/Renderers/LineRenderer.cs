using FrechForest.ML.Drawings;
using FrechForest.ML.Reporting.Graphics;
using OxyPlot;

namespace FrechForest.ML.Reporting.Renderers;

/// <summary>Draws objects that are lines, and so can be overlaid.</summary>
internal sealed class LineRenderer(LineDrawing drawing, IReadOnlyList<object> group) : Renderer
{
    private const int MostDots = 40;
    private const double StripHeight = 110;

    /// <summary>A span of time to shade.</summary>
    public (double Start, double End)? Window { get; init; }

    public override string Explanation => drawing.Explanation;

    public override IEnumerable<(string Name, OxyColor Color)> Legend =>
        [("observed", Palette.Text), ("predicted", Palette.Blue)];

    public override double ComparisonHeight =>
        drawing switch
        {
            { Strips.Length: > 0 } => (StripHeight * drawing.Strips.Length) + Plot.TitleRoom,
            { Guide.Length: > 0 } => 170,
            { IsPlanar: true } => 230,
            _ => 200,
        };

    public override void Thumbnail(SvgCanvas canvas, OxyRect box, object item, OxyColor color, object? backdrop)
    {
        Plot plot = CreatePlot(box, showsAxes: false);
        if (backdrop is not null)
            Draw(plot, backdrop, Palette.Faint, 1.2, 0);
        Draw(plot, item, color, 1.7, 0);
        plot.Draw(canvas, box);
    }

    public override void Compare(SvgCanvas canvas, OxyRect box, object observed, object predicted, object[] band)
    {
        foreach (var (position, strip) in drawing.Strips.Index())
        {
            double height = StripHeight + (position == drawing.Strips.Length - 1 ? Plot.TitleRoom : -4);
            var place = new OxyRect(box.Left, box.Top + (position * StripHeight), box.Width, height);
            new LineRenderer(strip, group).Compare(canvas, place, observed, predicted, band);
        }

        if (drawing.Strips.Length > 0)
            return;
        Plot plot = CreatePlot(box, drawing.HasAxes);
        if (band is [var lowerEdge, var upperEdge])
            DrawBand(plot, lowerEdge, upperEdge);
        (observed, predicted) = drawing.Align(observed, predicted);
        Draw(plot, observed, Palette.Text, 1.2, drawing.MarksVertices ? 2.3 : 0);
        Draw(plot, predicted, Palette.Blue, 2.2, 0);
        plot.Draw(canvas, box);
    }

    public override void Overlay(
        SvgCanvas canvas,
        OxyRect box,
        (object Item, OxyColor Color)[] objects,
        bool showsAxes,
        params object[] band
    )
    {
        Plot plot = CreatePlot(box, showsAxes && drawing.HasAxes);
        if (band is [var lowerEdge, var upperEdge])
            DrawBand(plot, lowerEdge, upperEdge);
        foreach (var (item, color) in objects)
            Draw(plot, drawing.Align(objects[0].Item, item).Predicted, color, 1.8, 0);
        plot.Draw(canvas, box);
    }

    private static DataPoint[] PointsOf(Vertex[] line) =>
        Array.ConvertAll(line, vertex => new DataPoint(vertex.X, vertex.Y));

    private IEnumerable<DataPoint[]> Lines(object item) => drawing.Lines(item).Select(PointsOf);

    private void DrawBand(Plot plot, object lowerEdge, object upperEdge)
    {
        foreach (var (lower, upper) in Lines(lowerEdge).Zip(Lines(upperEdge)))
        {
            if (lower.Length == 1)
                plot.Line([lower[0], upper[0]], Palette.Tint(Palette.Blue, 0.16), 8);
            else
                plot.Band(lower, upper, Palette.Wash(Palette.Blue));
        }
    }

    private void Draw(Plot plot, object item, OxyColor color, double thickness, double dots)
    {
        foreach (DataPoint[] line in Lines(item))
        {
            // A point between gaps has no line to show it.
            bool isBroken = line.Length == 1 || Array.Exists(line, point => !point.IsDefined());
            double plainDots = line.Length <= MostDots ? dots : 0;
            plot.Line(line, color, thickness, isBroken ? Math.Max(dots, thickness) : plainDots);
        }
    }

    private Plot CreatePlot(OxyRect box, bool showsAxes)
    {
        Vertex[] vertices = [.. group.SelectMany(drawing.Lines).SelectMany(line => line), .. drawing.Anchors];
        Extent x = Extent.Of(vertices.Select(vertex => vertex.X)).Padded(0.03);
        Extent y = Extent.Of(vertices.Select(vertex => vertex.Y)).Padded();
        if (drawing.IsPlanar)
        {
            box = showsAxes ? Plot.AreaIn(box) : box;
            double unit = Math.Max(x.Length / box.Width, y.Length / box.Height);
            (x, y) = (x.Stretched(unit * box.Width), y.Stretched(unit * box.Height));
        }

        Plot plot = showsAxes ? new(x, y) { XTitle = drawing.XTitle, YTitle = drawing.YTitle } : new(x, y);
        if (!showsAxes)
            plot.HideAxes();
        else if (drawing.IsPlanar)
            plot.FixMargins();
        if (Window is var (start, end))
            plot.Bar(start, end, y.Min, y.Max, Palette.Tint(Palette.Orange, 0.14));
        if (drawing.Guide.Length > 0)
            plot.Line(PointsOf(drawing.Guide), Palette.Faint, 1);
        return plot;
    }
}
