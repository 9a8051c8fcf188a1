using FrechForest.ML.Columns;
using FrechForest.ML.Reporting.Graphics;
using FrechForest.Spaces;
using OxyPlot;

namespace FrechForest.ML.Reporting.Charts;

/// <summary>Which features matter, and when.</summary>
internal static class ImportanceCharts
{
    /// <summary>A bar for each feature, from the top down.</summary>
    public static SvgCanvas Bars(FrechetFeatureImportance[] features)
    {
        var canvas = new SvgCanvas(SvgCanvas.HalfWidth, Math.Max(270, 50 + (20 * features.Length)));
        double nameWidth = Math.Min(
            170,
            features.Max(feature => SvgCanvas.WidthOf(TextFormat.Printable(feature.Name), 12)) + 1
        );
        double[] errors = Array.ConvertAll(features, feature =>
            double.IsFinite(feature.StandardError) ? feature.StandardError : 0
        );
        Extent reach = Extent.Of(
            features.SelectMany(
                (feature, i) => new[] { 0, feature.Importance - errors[i], feature.Importance + errors[i] }
            )
        );
        var plot = new Plot(reach.Padded(0.02), new Extent(0.4 - features.Length, 0.6))
        {
            XTitle = "rise in error when permuted",
        };
        plot.Y.IsAxisVisible = false;
        double half = Math.Min(0.34, 0.07 * features.Length);
        foreach (var (i, feature) in features.Index().Where(entry => double.IsFinite(entry.Item.Importance)))
        {
            plot.Bar(0, feature.Importance, -i - half, -i + half, Palette.Tint(Palette.Blue, 0.75));
            plot.Line(
                [new(feature.Importance - errors[i], -i), new(feature.Importance + errors[i], -i)],
                Palette.Text,
                1.5
            );
        }

        plot.Draw(canvas, canvas.Bounds.Deflate(new OxyThickness(nameWidth + 6, 8, 60, 0)));

        // All values end at the third digit of the largest, so that noise reads as 0.
        double unit = Math.Pow(10, Math.Floor(Math.Log10(reach.Length)) - 2);
        foreach (var (i, feature) in features.Index())
        {
            canvas.Label(nameWidth, plot.Y.Transform(-i), feature.Name, nameWidth, HorizontalAlignment.Right);
            canvas.Label(
                canvas.Bounds.Right - 1,
                plot.Y.Transform(-i),
                TextFormat.Number(Math.Round(feature.Importance / unit) * unit),
                64,
                HorizontalAlignment.Right,
                Palette.Muted,
                11
            );
        }

        return canvas;
    }

    /// <summary>A panel for each feature, all to one scale.</summary>
    public static SvgCanvas OverTime((string Name, ColumnBinding Feature, Curve Shares)[] curves)
    {
        var grid = new PanelGrid(curves.Length, 150);
        Extent percent = Extent.FromZero(curves.SelectMany(curve => curve.Shares.Values).Select(share => 100 * share));
        foreach (var (i, (name, feature, shares)) in curves.Index())
        {
            DataPoint[] points =
            [
                .. shares.Times.Zip(shares.Values, (time, share) => new DataPoint(time, 100 * share)),
            ];
            var plot = new Plot(Extent.Of(shares.Times), percent)
            {
                XTitle = feature.TimeTitle,
                YTitle = "% of the drop",
            };
            plot.Band(points.Select(point => new DataPoint(point.X, 0)), points, Palette.Wash(Palette.Blue));
            plot.Line(points, Palette.Blue, dots: points.Length == 1 ? 3 : 0);
            plot.Draw(grid.Canvas, grid.Panel(i, name, $"{TextFormat.Percent(shares.Values.Sum(), 2)} in all"));
        }

        return grid.Canvas;
    }
}
