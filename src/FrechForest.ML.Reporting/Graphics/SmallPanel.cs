using OxyPlot;

namespace FrechForest.ML.Reporting.Graphics;

/// <summary>
/// A titled drawing that is narrow enough for a phone. A page lays several out in as many columns as fit.
/// </summary>
internal sealed class SmallPanel
{
    public const double Width = 320;

    private const double Heading = 30;

    public SmallPanel(string title, string remark, double height)
    {
        Canvas = new SvgCanvas(Width, Heading + height + 2);
        Body = new OxyRect(1, Heading, Width - 14, height);
        PanelGrid.WriteHeading(Canvas, 0, 0, Width - 2, title, remark);
    }

    public SvgCanvas Canvas { get; }

    /// <summary>The box below the heading.</summary>
    public OxyRect Body { get; }

    /// <summary>A strip of the body, at some distance from its top.</summary>
    public OxyRect Strip(double top, double height) => new(Body.Left, Body.Top + top, Body.Width, height);

    /// <summary>A row of coloured keys that share the width. Long names are shortened.</summary>
    public void Legend(double top, IReadOnlyList<(string Name, OxyColor Color)> keys)
    {
        double pitch = Body.Width / keys.Count;
        foreach (var (i, (name, color)) in keys.Index())
        {
            double left = Body.Left + (i * pitch),
                middle = Body.Top + top + 6;
            Canvas.Box(new OxyRect(left, middle - 5, 12, 10), color, OxyColors.Undefined, 2);
            Canvas.Label(left + 16, middle, name, pitch - 18, HorizontalAlignment.Left, Palette.Muted, 11);
        }
    }
}
