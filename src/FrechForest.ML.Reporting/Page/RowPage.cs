using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Drawings;
using FrechForest.ML.Inspection;
using FrechForest.ML.Models;
using FrechForest.ML.Reporting.Charts;
using FrechForest.ML.Reporting.Graphics;
using FrechForest.ML.Reporting.Renderers;
using FrechForest.Runtime;
using FrechForest.Spaces;
using OxyPlot;

namespace FrechForest.ML.Reporting.Page;

/// <summary>
/// The page for one row: its prediction and region, its contributions, its objects and its nearest training rows.
/// </summary>
internal sealed class RowPage
{
    private const double DefaultRegionLevel = 0.9;
    private const int NeighborCount = 6;
    private const int MostClasses = 8;

    private readonly FrechetExplanation _row;
    private readonly object _predicted;
    private readonly Drawing _drawing;
    private readonly Calibration _calibration;
    private readonly double _errorScale = 1;

    public RowPage(FrechetExplanation row)
    {
        (_row, _calibration) = (row, row.Explained.Calibration);
        _predicted = Model.Label.Present(row.Mean);
        _drawing = Model.Label.Binding.Describe(_predicted);
        bool canCalibrate =
            Model.Label.Binding.Output.WhyNoRegion is null
            && Model.Learner.HasHeldOutPredictions
            && !Model.HeldOut(Workers.Default).Losses.All(double.IsNaN);
        if (_calibration.Outputs.RegionLevel is null && canCalibrate)
            _calibration = Calibrator.Fit(
                Model,
                _calibration.Outputs with
                {
                    RegionLevel = DefaultRegionLevel,
                },
                Workers.Default
            );
        if (_calibration.Scale is not { } scale)
            return;
        var scorer = new ForestScorer(scale.Forest);
        scorer.FindLeaves(row.Row);
        _errorScale = scale.At(scorer.Leaves);
    }

    public string Title =>
        FormattableString.Invariant($"Prediction of {Model.Label.Binding.Name} for row {_row.Position}");

    public string Description =>
        "The row is set beside the average prediction of "
        + $"{TextFormat.Count(_row.Explained.Background.Count, "background row")}. "
        + "Contributions tell what the model does, not what causes the label.";

    private FrechetModel Model => _row.Explained.Model;

    private string? Level => _calibration.Outputs.RegionLevel is double level ? TextFormat.Percent(level) : null;

    public IEnumerable<(string Name, string Value)> Figures()
    {
        ScoredRow scored = Scored(_row.ScoreTimes);
        if (_drawing is TextDrawing)
            yield return ("Prediction", Text(DecidedClass(scored) ?? _predicted));
        else if (_row.Explained.AddsScores && _row.Score is [var score])
            yield return ("Score", TextFormat.Number(score));
        if (_drawing is not ClassDrawing && _row.Explained.AddsScores && _row.Score.Count == 1)
            yield return ("Average", TextFormat.Number(_row.Average[0]));
        if (_drawing is ClassDrawing classes)
        {
            if (scored.Schema.GetColumnOrNull(OutputNames.PredictedSet) is not null)
            {
                var set = scored.Reader.Scalar<Microsoft.ML.Data.VBuffer<bool>>(OutputNames.PredictedSet)();
                string[] names =
                [
                    .. set.DenseValues()
                        .Index()
                        .Where(entry => entry.Item)
                        .Select(entry => classes.NameOf(entry.Index)),
                ];
                yield return (
                    $"{Level} set",
                    names.Length > MostClasses ? $"{TextFormat.Count(names.Length)} classes" : string.Join(", ", names)
                );
            }
        }
        else if (
            _drawing is NumberDrawing
            && (scored.Numbers(OutputNames.LowerBound), scored.Numbers(OutputNames.UpperBound))
                is ([var lower], [var upper])
        )
        {
            yield return ($"{Level} interval", $"{TextFormat.Number(lower)} to {TextFormat.Number(upper)}");
        }
        else if (Level is not null)
        {
            yield return ($"{Level} radius", TextFormat.Number(_calibration.Radius * _errorScale, 3));
        }

        if (_calibration.Outputs.Novelty)
            yield return ("Novelty (0 to 1)", TextFormat.Number(Math.Round(Model.Sample!.NoveltyOf(_row.Row), 3)));
    }

    public IEnumerable<Section> Sections()
    {
        if (Prediction() is { } prediction)
            yield return prediction;
        var charts = new RowCharts(_row);
        yield return new("contributions", "Contributions", charts.Meaning) { Panels = [.. charts.Contributions()] };
        if (charts.Objects is { Length: > 0 } objects)
        {
            string caption =
                "Each is headed by its contribution. Below a curve, bars tell which stretches of time give it. "
                + "Grey curves are other rows."
                + (
                    objects.Length > RowCharts.MostObjects
                        ? $" These are the leading {RowCharts.MostObjects} of {TextFormat.Count(objects.Length)}."
                        : ""
                );
            yield return new("features", "The row's features", caption)
            {
                Panels = [.. objects.Take(RowCharts.MostObjects).Select(charts.Object)],
            };
        }

        yield return Neighbors();
    }

    private static string Text(object item) => item is double number ? TextFormat.Number(number) : (string)item;

    private ScoredRow Scored(double[]? times) => new ScoredRow(Model, _calibration).Show(_row.Mean, times, _errorScale);

    /// <summary>
    /// With two classes the decision follows the model's threshold, and need not be the likelier one.
    /// </summary>
    private string? DecidedClass(ScoredRow scored) =>
        _drawing is ClassDrawing classes && _row.Score.Count == 1 && scored.Numbers(OutputNames.Score) is [var margin]
            ? classes.NameOf(margin > 0 ? 1 : 0)
            : null;

    /// <summary>Null where the figures at the top say it all.</summary>
    private Section? Prediction()
    {
        const string Name = "prediction",
            Heading = "Prediction";
        string label = Model.Label.Binding.Name;
        if (_drawing is ClassDrawing classes)
        {
            IEnumerable<double> probabilities = _row.Score.Count == 1 ? [1 - _row.Score[0], _row.Score[0]] : _row.Score;
            (string, double)[] bars =
            [
                .. probabilities
                    .Index()
                    .OrderByDescending(entry => entry.Item)
                    .Take(MostClasses)
                    .Select(entry => (classes.NameOf(entry.Index), entry.Item)),
            ];
            return new(Name, Heading, "The probabilities of the likeliest classes.")
            {
                Panels = [BarList.Draw(label, "", bars, share => TextFormat.Percent(Math.Round(share, 3)))],
            };
        }

        if (_drawing is TextDrawing)
            return null;
        object average = Model.Label.Present(_row.Explained.AverageMean);
        object[] band = Band();
        Renderer renderer = Renderer.For(_drawing, [average, _predicted, .. band]);
        var panel = new SmallPanel(label, "", 210);
        (string, OxyColor)[] keys = [("average", Palette.Muted), ("this row", Palette.Blue)];
        panel.Legend(0, band.Length > 0 ? [.. keys, ($"{Level} band", Palette.Wash(Palette.Blue))] : keys);
        renderer.Overlay(
            panel.Canvas,
            panel.Strip(22, 188),
            [(average, Palette.Muted), (_predicted, Palette.Blue)],
            showsAxes: true,
            band
        );
        return new(Name, Heading, $"The row's prediction beside the average one. {renderer.Explanation}".TrimEnd())
        {
            Panels = [panel.Canvas],
        };
    }

    /// <summary>The edges of the region of a label that is drawn over time; otherwise none.</summary>
    private object[] Band()
    {
        if (_drawing is not LineDrawing { IsOverTime: true } || _predicted is not Curve curve)
            return [];
        double[] times = [.. curve.Times.Distinct()];
        ScoredRow scored = Scored(times);
        double[][] edges = [scored.Numbers(OutputNames.LowerBound), scored.Numbers(OutputNames.UpperBound)];
        return edges[0].Length == curve.Dimensions * times.Length
            ? [.. edges.Select(edge => new Curve(times, edge, curve.Dimensions))]
            : [];
    }

    private Section Neighbors()
    {
        const string Name = "neighbors",
            Heading = "Nearest training rows";
        if (Model.Forest is not { } forest)
            return new(Name, Heading, "Not available: the model has no trees to tell which rows are near.");
        IRowScorer scorer = forest.CreateScorer();
        scorer.Predict(_row.Row);
        (string Name, object Label, double Weight)[] rows =
        [
            .. scorer
                .Neighbors(NeighborCount)
                .Select(neighbor =>
                    (
                        FormattableString.Invariant($"Row {Model.Rows.InputPositions[neighbor.Row]}"),
                        Model.Label.Binding.Present(Model.Label.Item(neighbor.Row)),
                        neighbor.Weight
                    )
                ),
        ];
        const string Caption =
            "The labels of the training rows that the trees weigh most for this row. Rows count from 0.";
        if (_drawing is TextDrawing)
        {
            (string, double)[] bars = [.. rows.Select(row => ($"{row.Name}: {Text(row.Label)}", row.Weight))];
            return new(Name, Heading, Caption)
            {
                Panels =
                [
                    BarList.Draw(Model.Label.Binding.Name, "weight", bars, weight => TextFormat.Percent(weight, 2)),
                ],
            };
        }

        Renderer renderer = Renderer.For(_drawing, [_predicted, .. rows.Select(row => row.Label)]);
        SvgCanvas Draw((string Name, object Label, double Weight) row)
        {
            var panel = new SmallPanel(row.Name, $"weight {TextFormat.Percent(row.Weight, 2)}", 90);
            renderer.Thumbnail(panel.Canvas, panel.Body, row.Label, Palette.Text, _predicted);
            return panel.Canvas;
        }

        return new(Name, Heading, Caption + (_drawing is LineDrawing ? " The prediction is drawn in grey." : ""))
        {
            Panels = Array.ConvertAll(rows, Draw),
        };
    }
}
