using FrechForest.ML.Reporting.Graphics;
using OxyPlot;

namespace FrechForest.ML.Reporting.Charts;

/// <summary>The error against the size of the model.</summary>
internal static class ErrorCharts
{
    public static SvgCanvas ByTreeCount(FrechetOutOfBag outOfBag, string errorName)
    {
        DataPoint[] points =
        [
            .. outOfBag
                .ErrorByTreeCount.Select(step => new DataPoint(step.NumberOfTrees, step.Error))
                .Where(point => point.IsDefined()),
        ];
        var canvas = new SvgCanvas(SvgCanvas.HalfWidth, 270);
        Plot plot = BySize(points, points.Select(point => point.Y), "trees", errorName);
        plot.Line(points, Palette.Blue, dots: 3);
        plot.Draw(canvas, canvas.Bounds.Deflate(new OxyThickness(0, 8, 12, 0)));
        return canvas;
    }

    public static SvgCanvas Pruning(FrechetTreeTransformer tree, string errorName)
    {
        FrechetPruningStep[] steps = [.. tree.PruningPath.OrderBy(step => step.LeafCount)];
        DataPoint[] training = [.. steps.Select(step => new DataPoint(step.LeafCount, step.TrainingError))];
        DataPoint[] Validated(int side) =>
            [
                .. steps
                    .Select(step => new DataPoint(
                        step.LeafCount,
                        step.CrossValidationError + (side * step.StandardError)
                    ))
                    .Where(point => point.IsDefined()),
            ];

        var canvas = new SvgCanvas(SvgCanvas.FullWidth, 320);
        Plot plot = BySize(training, training.Concat(Validated(1)).Select(point => point.Y), "leaves", errorName);
        double dots = steps.Length <= 60 ? 2.5 : 0;
        plot.Band(Validated(-1), Validated(1), Palette.Wash(Palette.Blue));
        plot.Line([new(tree.LeafCount, 0), new(tree.LeafCount, plot.Y.Maximum)], Palette.Orange, 1.5, dashed: true);
        plot.Line(training, Palette.Muted, 1.5, dots);
        plot.Line(Validated(0), Palette.Blue, 2, dots);
        plot.Draw(canvas, canvas.Bounds.Deflate(new OxyThickness(0, 30, 12, 0)));
        (string, OxyColor)[] validation =
            Validated(0).Length > 0 ? [("cross-validated, ± one standard error", Palette.Blue)] : [];
        canvas.Legend(0, 10, [.. validation, ("training", Palette.Muted), ("this tree", Palette.Orange)]);
        return canvas;
    }

    private static Plot BySize(DataPoint[] points, IEnumerable<double> errors, string size, string errorName)
    {
        double largest = points.Max(point => point.X);
        bool isLogarithmic = largest >= 10;
        var plot = new Plot(new Extent(0.9, Math.Max(2, largest) * 1.1), Extent.FromZero(errors), isLogarithmic)
        {
            XTitle = size,
            YTitle = errorName,
        };
        if (!isLogarithmic)
            plot.X.MajorStep = 1;
        return plot;
    }
}
