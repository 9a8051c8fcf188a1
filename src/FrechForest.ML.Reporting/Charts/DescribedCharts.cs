using FrechForest.ML.Drawings;
using FrechForest.ML.Reporting.Graphics;
using OxyPlot;

namespace FrechForest.ML.Reporting.Charts;

/// <summary>Draws the charts that a kind of label describes for itself.</summary>
internal static class DescribedCharts
{
    public static SvgCanvas Draw(ChartDrawing chart)
    {
        var grid = new PanelGrid(chart.Panels.Length, 280, top: 30);
        ChartLine[] lines = [.. chart.Panels.SelectMany(panel => panel.Lines)];
        grid.Canvas.Legend(
            1,
            10,
            lines.Where(line => line.Name is not null).Select(line => (line.Name!, ColorOf(line))).Distinct()
        );
        Extent x = Extent.Of(lines.SelectMany(line => line.Vertices).Select(vertex => vertex.X)).Padded(0.02);
        foreach (var (index, panel) in chart.Panels.Index())
        {
            Extent y = Extent.FromZero(panel.Lines.SelectMany(line => line.Vertices).Select(vertex => vertex.Y));
            var plot = new Plot(x, y) { XTitle = chart.XTitle, YTitle = panel.YTitle };
            foreach (ChartLine line in panel.Lines)
            {
                plot.Line(
                    line.Vertices.Select(vertex => new DataPoint(vertex.X, vertex.Y)),
                    ColorOf(line),
                    thickness: line.IsDashed ? 1.3 : 2,
                    dots: line.Vertices.Length == 1 ? 4.5 : 0,
                    line.IsDashed
                );
            }

            plot.Draw(grid.Canvas, grid.Panel(index, panel.Title, panel.Remark));
        }

        return grid.Canvas;
    }

    /// <summary>From blue to orange, paler towards the middle, which is grey.</summary>
    private static OxyColor ColorOf(ChartLine line) =>
        line.Shade switch
        {
            null => Palette.Muted,
            0.5 => Palette.Muted,
            < 0.5 and double shade => Palette.Tint(Palette.Blue, 1 - (1.5 * shade)),
            double shade => Palette.Tint(Palette.Orange, 1 - (1.5 * (1 - shade))),
        };
}
