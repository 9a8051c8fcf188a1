using FrechForest.ML.Reporting.Graphics;
using OxyPlot;

namespace FrechForest.ML.Reporting.Charts;

/// <summary>The share of each part of a ridge or an ensemble.</summary>
internal static class BlendChart
{
    private const double NameWidth = 60;

    /// <summary>A bar for each part, from the top down.</summary>
    public static SvgCanvas Draw((string Name, double Share)[] parts)
    {
        var canvas = new SvgCanvas(SvgCanvas.HalfWidth, 270);
        var plot = new Plot(new Extent(0, 100), new Extent(0.4 - parts.Length, 0.6)) { XTitle = "% of the prediction" };
        plot.Y.IsAxisVisible = false;
        foreach (var (i, part) in parts.Index())
            plot.Bar(0, 100 * part.Share, -i - 0.28, -i + 0.28, Palette.Tint(Palette.Blue, 0.75));
        plot.Draw(canvas, canvas.Bounds.Deflate(new OxyThickness(NameWidth + 6, 8, 60, 0)));

        foreach (var (i, part) in parts.Index())
        {
            double height = plot.Y.Transform(-i);
            canvas.Label(NameWidth, height, part.Name, NameWidth, HorizontalAlignment.Right);
            canvas.Label(
                canvas.Bounds.Right - 1,
                height,
                TextFormat.Percent(part.Share, 2),
                44,
                HorizontalAlignment.Right,
                Palette.Muted,
                11
            );
        }

        return canvas;
    }
}
