using FrechForest.Forests;
using FrechForest.Runtime;
using FrechForest.Spaces;
using OxyPlot;

namespace FrechForest.ML.Reporting;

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

    private readonly FrechetForestTransformer _forest;
    private readonly TrainedLabel _label;
    private readonly OutOfBagPredictor _predictor;
    private readonly double[] _losses;
    private readonly int[] _rows;

    public PredictionCharts(FrechetForestTransformer forest)
    {
        (_forest, _label, _predictor) = (forest, forest.Model.Label, new OutOfBagPredictor(forest.Model.Forest));
        _losses = forest.Model.OutOfBag(Workers.Default).Losses;
        _rows = [.. Enumerable.Range(0, _losses.Length).Where(row => !double.IsNaN(_losses[row]))];
    }

    public (SvgCanvas Chart, string Caption) Draw() =>
        _label.Binding switch
        {
            ClassBinding classes => ConfusionMatrix.Draw(
                classes,
                [
                    .. _rows.Select(row =>
                        ((int)(double)_label.Item(row), ClassLabels.Likeliest(_predictor.Predict(row)!))
                    ),
                ]
            ),
            ScalarBinding => Scatter(),
            _ => Examples(),
        };

    private object Observed(int row) => _label.Binding.Present(_label.Item(row));

    private object Predicted(int row) => _label.Present(_predictor.Predict(row)!);

    private (SvgCanvas, string) Scatter()
    {
        DataPoint[] all = [.. _rows.Select(row => new DataPoint((double)Observed(row), (double)Predicted(row)))];
        int shown = Math.Min(all.Length, MostDots);
        var grid = new PanelGrid(2, 370);
        Extent range = Extent.Of(all.SelectMany(point => new[] { point.X, point.Y })).Padded();
        var scatter = new Plot(range, range) { XTitle = "observed", YTitle = "predicted" };
        scatter.Line([new(range.Min, range.Min), new(range.Max, range.Max)], Ink.Muted, 1, dashed: true);
        scatter.Dots(
            Enumerable.Range(0, shown).Select(i => all[(long)i * all.Length / shown]),
            OxyColor.FromAColor(shown > 500 ? (byte)80 : (byte)140, Ink.Blue),
            3
        );
        scatter.Draw(grid.Canvas, grid.Panel(0, _label.Binding.Name, Words.Count(shown, "row")));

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
            histogram.Bar(Edge(bin + 0.05), Edge(bin + 0.95), 0, count, Ink.Tint(Ink.Blue, 0.75));
        histogram.Draw(grid.Canvas, grid.Panel(1, "Errors", Words.Count(all.Length, "row")));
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
        (object Observed, object Predicted)[] pairs = Array.ConvertAll(ranks, rank => Pair(ranked[rank]));
        Sketcher sketcher = Sketcher.For(
            _label.Binding,
            [.. pairs.SelectMany(pair => new[] { pair.Observed, pair.Predicted })]
        );
        if (sketcher is CurveSketcher { IsPath: false } curves)
        {
            double level = _forest.Outputs.RegionLevel ?? DefaultBandLevel;
            curves.Band = (
                _forest.Region?.HalfWidth ?? _label.FitBand(_forest.Model.Forest, level, Workers.Default)!,
                level
            );
        }

        var grid = new PanelGrid(ranks.Length, sketcher.ComparisonHeight, top: sketcher.Legend.Any() ? 30 : 0);
        grid.Canvas.Legend(1, 10, sketcher.Legend);
        foreach (var (i, rank) in ranks.Index())
        {
            string title = FormattableString.Invariant($"Row {_forest.Model.Rows.InputPositions[ranked[rank]]}");
            OxyRect box = grid.Panel(
                i,
                title,
                $"error {Words.Number(_losses[ranked[rank]], 3)}, rank {Words.Count(rank + 1)} of {Words.Count(ranked.Length)}"
            );
            sketcher.Compare(grid.Canvas, box, pairs[i].Observed, pairs[i].Predicted);
        }

        return (
            grid.Canvas,
            $"The rows shown run from well predicted to the worst, and count from 0. {sketcher.Explanation}"
        );
    }

    private (object Observed, object Predicted) Pair(int row)
    {
        object predicted = Predicted(row);
        if (predicted is Curve curve && _label.TimesOf(row) is { } slots)
        {
            double[] times = [.. slots.Where(double.IsFinite).Distinct().Order()];
            predicted = new Curve(times, curve.Sample(times), curve.Dimensions);
        }

        return (Observed(row), predicted);
    }
}
