using FrechForest.ML.Columns;
using FrechForest.ML.Drawings;
using FrechForest.ML.Models;
using FrechForest.ML.Reporting.Graphics;
using FrechForest.ML.Reporting.Renderers;
using OxyPlot;

namespace FrechForest.ML.Reporting.Charts;

/// <summary>What one row's features contribute, and what they look like.</summary>
internal sealed class RowCharts
{
    public const int MostObjects = 9;

    private const int MostBars = 15;
    private const int MostContributionCurves = 5;
    private const int MostChannels = 4;

    private readonly FrechetExplanation _row;
    private readonly Drawing _label;
    private readonly int[] _ranked;

    /// <summary>
    /// The number of the score whose contributions have a sign to show; null if only their size is shown.
    /// </summary>
    private readonly int? _slot;

    public RowCharts(FrechetExplanation row)
    {
        _row = row;
        _label = Model.Label.Binding.Describe(Model.Label.Present(row.Mean));
        _slot = row.Score.Count == 1 ? 0 : (_label as ClassDrawing)?.ClassOfMean(row.Mean);
        _ranked =
        [
            .. Enumerable
                .Range(0, Model.Features.Length)
                .OrderByDescending(feature => Math.Abs(Amount(row.Contributions[feature]))),
        ];
    }

    /// <summary>What the bars measure, as a sentence.</summary>
    public string Meaning =>
        (_row.Explained.AddsScores, _slot) switch
        {
            (false, _) => "How far each feature moves the prediction along the way from the average prediction "
                + "to this one, in the label's distance.",
            (_, null) => "The average prediction and the features' parts add up to this row's. "
                + "A bar is the root mean square of a part.",
            _ => "What each feature adds to the average prediction. The bars add up to the difference from this row's.",
        };

    /// <summary>The features that are drawn and not written, the one that contributes most first.</summary>
    public int[] Objects =>
        Array.FindAll(_ranked, feature =>
            Presented(feature) is { } item && Model.Features[feature].Describe(item) is not TextDrawing
        );

    private FrechetModel Model => _row.Explained.Model;

    public IEnumerable<SvgCanvas> Contributions()
    {
        List<(string, double)> bars =
        [
            .. _ranked.Take(MostBars).Select(feature => (NameAndValue(feature), Amount(_row.Contributions[feature]))),
        ];
        if (_ranked.Length > MostBars)
        {
            FrechetContribution[] others = [.. _ranked.Skip(MostBars).Select(feature => _row.Contributions[feature])];
            double[] sum = [.. _row.Score.Select((_, slot) => others.Sum(other => other.Values[slot]))];
            bars.Add((TextFormat.Count(others.Length, "other"), Amount(new FrechetContribution("", sum))));
        }

        string title =
            _label is ClassDrawing classes && _row.Score.Count > 1 ? $"Probability of {classes.NameOf(_slot!.Value)}"
            : _slot is not null && _row.Explained.AddsScores && _label is not TextDrawing ? "Score"
            : Model.Label.Binding.Name;
        string remark =
            _slot is int shown && _row.Explained.AddsScores
                ? $"{TextFormat.Number(_row.Average[shown], 3)} to {TextFormat.Number(_row.Score[shown], 3)}"
                : "";
        SvgCanvas chart = BarList.Draw(title, remark, bars);
        return _row.Times.Count > 1 && _slot is null ? [chart, .. ContributionCurves()] : [chart];
    }

    /// <summary>A feature's object. Below a curve, a bar for each stretch of its time.</summary>
    public SvgCanvas Object(int feature)
    {
        const double ObjectHeight = 130,
            BarsHeight = 100;
        object item = Presented(feature)!;
        Drawing drawing = Model.Features[feature].Describe(item);
        var stretches = _row.OverTime(feature) ?? [];
        var panel = new SmallPanel(
            Model.FeatureName(feature),
            TextFormat.Number(Amount(_row.Contributions[feature]), 2),
            ObjectHeight + (stretches.Length > 0 ? BarsHeight : 0)
        );
        if (stretches.Length == 0)
        {
            Renderer.For(drawing, [item]).Overlay(panel.Canvas, panel.Body, [(item, Palette.Text)], showsAxes: true);
            return panel.Canvas;
        }

        Extent time = Extent.Of([stretches[0].Start, stretches[^1].End]).Padded(0.03);
        if (drawing is LineDrawing { IsOverTime: true } lines)
            DrawOverTime(panel.Canvas, panel.Strip(0, ObjectHeight), lines, feature, time);
        else
            Renderer
                .For(drawing, [item])
                .Overlay(panel.Canvas, panel.Strip(0, ObjectHeight - 6), [(item, Palette.Text)], showsAxes: false);

        // The scale reaches at least a quarter of the leading contribution, so that noise looks like noise.
        double[] amounts = Array.ConvertAll(stretches, stretch => Amount(stretch.Contribution));
        var plot = new Plot(time, Extent.Of([0, Amount(_row.Contributions[_ranked[0]]) / 4, .. amounts]).Padded())
        {
            XTitle = Model.Features[feature].TimeTitle,
        };
        plot.AlignInStack();
        foreach (var (stretch, amount) in stretches.Zip(amounts))
            plot.Bar(stretch.Start, stretch.End, 0, amount, Palette.OfSign(amount));
        plot.Draw(panel.Canvas, panel.Strip(ObjectHeight, BarsHeight));
        return panel.Canvas;
    }

    /// <summary>The row's curve before some of the background's, on the time axis of the bars below it.</summary>
    private void DrawOverTime(SvgCanvas canvas, OxyRect box, LineDrawing drawing, int feature, Extent time)
    {
        const int FaintCurves = 12;
        object[] others = _row.Explained.ObjectsOf(feature);
        DataPoint[][] Lines(object item) =>
            [
                .. drawing
                    .Lines(Model.Features[feature].Present(item))
                    .Select(line => Array.ConvertAll(line, vertex => new DataPoint(vertex.X, vertex.Y))),
            ];
        DataPoint[][] own = Lines(_row.Row[feature].Boxed!);
        DataPoint[][] faint =
            own.Length > 1
                ? []
                : [.. others.Where((_, i) => i % (1 + (others.Length / FaintCurves)) == 0).SelectMany(Lines)];

        var plot = new Plot(
            time,
            Extent.Of(own.Concat(faint).SelectMany(line => line).Select(point => point.Y)).Padded()
        );
        plot.AlignInStack();
        plot.X.LabelFormatter = _ => "";
        Array.ForEach(faint, line => plot.Line(line, Palette.Faint, 0.8));
        Array.ForEach(own, line => plot.Line(line, Palette.Text, 1.8, line.Length == 1 ? 3 : 0));
        plot.Draw(canvas, box.Inflate(new OxyThickness(0, 0, 0, 10)));
    }

    /// <summary>For a curve label, the curve that each leading feature adds, all to one scale.</summary>
    private IEnumerable<SvgCanvas> ContributionCurves()
    {
        int channels = _row.Score.Count / _row.Times.Count;
        FrechetContribution[] leading =
        [
            .. _ranked.Take(MostContributionCurves).Select(feature => _row.Contributions[feature]),
        ];
        Extent range = Extent.Of(leading.SelectMany(part => part.Values).Append(0)).Padded();
        foreach (FrechetContribution part in leading)
        {
            var panel = new SmallPanel(part.Name, "adds this curve", 130);
            var plot = new Plot(Extent.Of(_row.Times).Padded(0.03), range) { XTitle = Model.Label.Binding.TimeTitle };
            for (int channel = 0; channel < Math.Min(channels, MostChannels); channel++)
            {
                DataPoint[] line =
                [
                    .. _row
                        .Times.Select((time, point) => new DataPoint(time, part.Values[(point * channels) + channel]))
                        .Where(point => point.IsDefined())
                        .OrderBy(point => point.X),
                ];
                plot.Band(line.Select(point => new DataPoint(point.X, 0)), line, Palette.Wash(Palette.Blue));
                plot.Line(line, Palette.Blue);
            }

            plot.Draw(panel.Canvas, panel.Strip(4, 126));
            yield return panel.Canvas;
        }
    }

    private double Amount(FrechetContribution contribution) =>
        _slot is int slot ? contribution.Values[slot] : contribution.Size;

    /// <summary>Null if the row lacks the object, or people would not recognise it.</summary>
    private object? Presented(int feature)
    {
        ColumnBinding binding = Model.Features[feature];
        return binding.IsRecognizable && _row.Row[feature].Boxed is { } item ? binding.Present(item) : null;
    }

    private string NameAndValue(int feature) =>
        Model.FeatureName(feature)
        + Presented(feature) switch
        {
            double number => $" = {TextFormat.Number(number)}",
            string text => $" = {text}",
            _ => _row.Row[feature].IsMissing ? " (missing)" : "",
        };
}
