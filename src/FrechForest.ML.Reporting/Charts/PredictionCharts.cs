using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Drawings;
using FrechForest.ML.Models;
using FrechForest.ML.Reporting.Graphics;
using FrechForest.ML.Reporting.Renderers;
using FrechForest.Runtime;
using OxyPlot;

namespace FrechForest.ML.Reporting.Charts;

/// <summary>
/// Out-of-bag predictions against the labels. They are those of <see cref="FrechetOutOfBag.Predictions"/>, taken as
/// objects and only for the rows that are drawn.
/// </summary>
internal sealed class PredictionCharts
{
    private const int MostDots = 2000;
    private const int Bins = 31;
    private const double DefaultBandLevel = 0.9;

    private static readonly double[] ExampleRanks = [0.1, 0.3, 0.5, 0.7, 0.9, 1];

    private readonly FrechetTransformer _transformer;
    private readonly TrainedLabel _label;
    private readonly IHeldOutPredictor _predictor;
    private readonly double[] _losses;
    private readonly int[] _rows;

    public PredictionCharts(FrechetTransformer transformer)
    {
        (_transformer, _label) = (transformer, transformer.Trained.Label);
        _predictor = transformer.Trained.Learner.CreateHeldOutPredictor();
        _losses = transformer.Trained.HeldOut(Workers.Default).Losses;
        _rows = [.. Enumerable.Range(0, _losses.Length).Where(row => !double.IsNaN(_losses[row]))];
    }

    public (SvgCanvas Chart, string Caption) Draw() =>
        _label.Binding.Describe(Observed(_rows[0])) switch
        {
            ClassDrawing classes => Confusion(classes),
            NumberDrawing => Scatter(),
            _ => Examples(),
        };

    private (SvgCanvas, string) Confusion(ClassDrawing classes)
    {
        (int, int) Pair(int row) =>
            (classes.ClassOfLabel(_label.Item(row)), classes.ClassOfMean(_predictor.Predict(row)!));
        return ConfusionMatrix.Draw(classes.NameOf, Array.ConvertAll(_rows, Pair));
    }

    private object Observed(int row) => _label.Binding.Present(_label.Item(row));

    private object Predicted(int row) => _label.Present(_predictor.Predict(row)!);

    private (SvgCanvas, string) Scatter()
    {
        DataPoint[] all = [.. _rows.Select(row => new DataPoint((double)Observed(row), (double)Predicted(row)))];
        int shown = Math.Min(all.Length, MostDots);
        var grid = new PanelGrid(2, 370);
        Extent range = Extent.Of(all.SelectMany(point => new[] { point.X, point.Y })).Padded();
        var scatter = new Plot(range, range) { XTitle = "observed", YTitle = "predicted" };
        scatter.Line([new(range.Min, range.Min), new(range.Max, range.Max)], Palette.Muted, 1, dashed: true);
        scatter.Dots(
            Enumerable.Range(0, shown).Select(i => all[(long)i * all.Length / shown]),
            OxyColor.FromAColor(shown > 500 ? (byte)80 : (byte)140, Palette.Blue),
            3
        );
        scatter.Draw(grid.Canvas, grid.Panel(0, _label.Binding.Name, TextFormat.Count(shown, "row")));

        Extent errors = Extent.Of(all.SelectMany(point => new[] { point.Y - point.X, point.X - point.Y }));
        KeyValuePair<int, int>[] counts =
        [
            .. all.CountBy(point => Math.Min(Bins - 1, (int)(Bins * errors.ShareOf(point.Y - point.X)))),
        ];
        var histogram = new Plot(errors.Padded(), Extent.FromZero(counts.Select(bin => (double)bin.Value)))
        {
            XTitle = "predicted − observed",
            YTitle = "rows",
        };
        histogram.Y.MinimumMajorStep = 1;
        double Edge(double bin) => errors.Min + (bin * errors.Length / Bins);
        foreach (var (bin, count) in counts)
            histogram.Bar(Edge(bin + 0.05), Edge(bin + 0.95), 0, count, Palette.Tint(Palette.Blue, 0.75));
        histogram.Draw(grid.Canvas, grid.Panel(1, "Errors", TextFormat.Count(all.Length, "row")));
        return (
            grid.Canvas,
            "A perfect prediction lies on the dashed line."
                + (shown < all.Length ? " The dots are an evenly spaced sample of the rows." : "")
        );
    }

    private (SvgCanvas, string) Examples()
    {
        int[] ranked = [.. _rows.OrderBy(row => _losses[row])];
        int[] ranks =
            ranked.Length <= ExampleRanks.Length
                ? [.. Enumerable.Range(0, ranked.Length)]
                : Array.ConvertAll(ExampleRanks, share => (int)Math.Ceiling(share * ranked.Length) - 1);
        Drawing drawing = _label.Binding.Describe(Observed(ranked[ranks[0]]));
        Calibration calibration = _transformer.Calibration;
        if (drawing is LineDrawing { IsOverTime: true } && calibration.Outputs.RegionLevel is null)
            calibration = Calibrator.Fit(
                _transformer.Trained,
                new() { RegionLevel = DefaultBandLevel },
                Workers.Default
            );
        double level = calibration.Outputs.RegionLevel ?? DefaultBandLevel;
        string bandName = calibration.Outputs.WholeCurveBand ? "whole-curve band" : "pointwise band";
        Example[] examples = Array.ConvertAll(ranks, rank => ExampleOf(ranked[rank], calibration));
        Renderer renderer = Renderer.For(drawing, [.. examples.SelectMany(example => example.Objects)]);

        var grid = new PanelGrid(ranks.Length, renderer.ComparisonHeight, top: renderer.Legend.Any() ? 30 : 0);
        (string, OxyColor) bandKey = ($"{TextFormat.Percent(level)} {bandName}", Palette.Wash(Palette.Blue));
        grid.Canvas.Legend(1, 10, examples[0].Band.Length > 0 ? renderer.Legend.Append(bandKey) : renderer.Legend);
        foreach (var (i, rank) in ranks.Index())
        {
            string title = FormattableString.Invariant($"Row {_transformer.Trained.Rows.InputPositions[ranked[rank]]}");
            OxyRect box = grid.Panel(
                i,
                title,
                $"error {TextFormat.Number(_losses[ranked[rank]], 3)}, "
                    + $"rank {TextFormat.Count(rank + 1)} of {TextFormat.Count(ranked.Length)}"
            );
            renderer.Compare(grid.Canvas, box, examples[i].Observed, examples[i].Predicted, examples[i].Band);
        }

        return (
            grid.Canvas,
            $"The rows shown run from well predicted to the worst, and count from 0. {renderer.Explanation}"
        );
    }

    private Example ExampleOf(int row, Calibration calibration)
    {
        var (predicted, band) = _label.PresentBeside(row, _predictor.Predict(row)!, calibration);
        return new Example(Observed(row), predicted, band);
    }

    private sealed record Example(object Observed, object Predicted, object[] Band)
    {
        public object[] Objects => [Observed, Predicted, .. Band];
    }
}
