using OxyPlot;

namespace FrechForest.ML.Reporting.Graphics;

/// <summary>A full-width drawing divided into titled panels, up to three in a row.</summary>
internal sealed class PanelGrid
{
    private const double Gap = 28;
    private const double Heading = 30;

    private readonly int _columns;
    private readonly double _height;
    private readonly double _top;

    public PanelGrid(int count, double panelHeight, double top = 0)
    {
        (_columns, _height, _top) = (count == 4 ? 2 : Math.Min(count, 3), panelHeight, top);
        int rows = (count + _columns - 1) / _columns;
        Canvas = new SvgCanvas(SvgCanvas.FullWidth, top + (rows * Pitch) - (Gap / 2));
    }

    public SvgCanvas Canvas { get; }

    private double Pitch => Heading + _height + (Gap / 2);

    public static void WriteHeading(
        SvgCanvas canvas,
        double left,
        double top,
        double width,
        string title,
        string remark
    )
    {
        double remarkWidth = SvgCanvas.WidthOf(remark, 12);
        canvas.Label(left + 1, top + 10, title, width - remarkWidth - 8, HorizontalAlignment.Left, bold: true);
        canvas.Label(left + width, top + 10, remark, remarkWidth, HorizontalAlignment.Right, Palette.Muted);
        canvas.Line(Palette.Grid, 1, new(left, top + 21), new(left + width, top + 21));
    }

    /// <summary>Writes a panel's heading and gives the box below it.</summary>
    public OxyRect Panel(int index, string title, string remark)
    {
        double width = ((Canvas.Bounds.Width - 12 + Gap) / _columns) - Gap,
            left = index % _columns * (width + Gap),
            top = _top + (index / _columns * Pitch);
        WriteHeading(Canvas, left, top, width, title, remark);
        return new OxyRect(left, top + Heading, width, _height);
    }
}
