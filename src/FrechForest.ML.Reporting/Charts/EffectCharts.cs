using FrechForest.ML.Columns;
using FrechForest.ML.Drawings;
using FrechForest.ML.Inspection;
using FrechForest.ML.Reporting.Graphics;
using FrechForest.ML.Reporting.Renderers;
using FrechForest.Spaces.Features;
using OxyPlot;

namespace FrechForest.ML.Reporting.Charts;

/// <summary>
/// Partial dependence: a panel for each feature, or for each of a curve's first modes, all to one scale.
/// </summary>
internal sealed class EffectCharts
{
    private const int MostFeatures = 9;
    private const int ModesOfACurve = 2;
    private const int MostLevels = 10;
    private const int RankingRows = 6;
    private const double ModeHeight = 64;
    private const double LegendHeight = 20;

    private static readonly OxyColor[] Colors = [Palette.Orange, Palette.Muted, Palette.Blue];

    private readonly ExplainedModel _explained;
    private readonly Drawing _drawing;
    private readonly Effect[] _effects;

    public EffectCharts(ExplainedModel explained)
    {
        _explained = explained;
        _drawing = Label.Describe(explained.Model.Label.Present(explained.AverageMean));
        int[] features =
        [
            .. Enumerable.Range(0, explained.Model.Features.Length).Where(feature => Settings(feature, 0).Length > 0),
        ];
        FeatureCount = features.Length;
        _effects = [.. Leading(features).SelectMany(EffectsOf)];
    }

    /// <summary>The number of features that could be drawn.</summary>
    public int FeatureCount { get; }

    private ColumnBinding Label => _explained.Model.Label.Binding;

    private bool IsNumeric => _drawing is NumberDrawing or ClassDrawing;

    public string Caption()
    {
        List<string> sentences = ["The average prediction when every background row is given one value of a feature."];
        if (_effects.Any(effect => effect.IsMode))
        {
            sentences.Add("A curve moves along its main modes of variation, from the pale shape to the dark one.");
            sentences.Add("An sd is a standard deviation.");
        }

        if (FeatureCount > MostFeatures)
            sentences.Add($"These are the {MostFeatures} of {TextFormat.Count(FeatureCount)} that contribute most.");
        if (!IsNumeric)
            sentences.Add(ObjectRenderer().Explanation);
        return string.Join(' ', sentences).TrimEnd();
    }

    public SvgCanvas[] Draw()
    {
        if (!IsNumeric)
            return Array.ConvertAll(_effects, effect => DrawObjects(effect, ObjectRenderer()));

        // Of many classes, those whose probability moves most.
        FrechetEffect[] points = [.. _effects.SelectMany(effect => effect.Points)];
        Extent RangeOf(params int[] slots) =>
            Extent.Of(points.SelectMany(point => slots.Select(slot => point.Score[slot])));
        int[] shown =
        [
            .. Enumerable
                .Range(0, points[0].Score.Count)
                .OrderByDescending(slot =>
                    points.Max(point => point.Score[slot]) - points.Min(point => point.Score[slot])
                )
                .Take(Colors.Length)
                .Order(),
        ];
        return Array.ConvertAll(_effects, effect => DrawNumbers(effect, shown, RangeOf(shown).Padded()));
    }

    /// <summary>The first, the middle and the last along an axis; otherwise the first three.</summary>
    private static FeatureSetting[] Three(FeatureSetting[] settings) =>
        settings.Length <= 3 || double.IsNaN(settings[0].Position)
            ? [.. settings.Take(3)]
            : [settings[0], settings[settings.Length / 2], settings[^1]];

    private static OxyColor ColorOf(int index, int count) => Colors[index == count - 1 ? ^1 : index];

    private FeatureSetting[] Settings(int feature, int mode) =>
        _explained.ObjectsOf(feature) is { Length: > 0 } items
            ? _explained.Model.Features[feature].Geometry.Vary(items, mode) ?? []
            : [];

    private IEnumerable<int> Leading(int[] features)
    {
        if (features.Length <= MostFeatures)
            return features;
        FeatureValue[][] rows = _explained.Background.Rows;
        int count = Math.Min(RankingRows, rows.Length);
        FrechetExplanation[] examples =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => new FrechetExplanation(_explained, i, rows[(int)((i + 0.5) * rows.Length / count)], null)),
        ];
        return features
            .OrderByDescending(feature => examples.Sum(row => row.Contributions[feature].Size))
            .Take(MostFeatures);
    }

    private IEnumerable<Effect> EffectsOf(int feature)
    {
        bool hasModes = _explained.Model.Features[feature].Geometry.HasModes;
        for (int mode = 0; mode < (hasModes ? ModesOfACurve : 1); mode++)
        {
            FeatureSetting[] all = Settings(feature, mode);
            if (all.Length == 0)
                yield break;
            bool areLevels = double.IsNaN(all[0].Position);
            FeatureSetting[] drawn =
                !IsNumeric ? Three(all)
                : areLevels ? [.. all.Take(MostLevels)]
                : all;
            string remark =
                hasModes ? $"mode {TextFormat.Count(mode)}"
                : areLevels && drawn.Length < all.Length ? $"{drawn.Length} of {TextFormat.Count(all.Length)} levels"
                : "";
            yield return new Effect(feature, remark, hasModes, FrechetEffect.Of(_explained, feature, drawn));
        }
    }

    private Renderer ObjectRenderer() =>
        Renderer.For(_drawing, [.. _effects.SelectMany(effect => effect.Points).Select(point => point.Prediction)]);

    /// <summary>
    /// A panel whose top shows the ends of the mode, if the effect has one, and the height that those take.
    /// </summary>
    private (SmallPanel Panel, double Top) Begin(Effect effect, double height)
    {
        double top = effect.IsMode ? ModeHeight + 8 : 0;
        var panel = new SmallPanel(_explained.Model.FeatureName(effect.Feature), effect.Remark, top + height);
        if (!effect.IsMode)
            return (panel, top);
        var (low, high) = (effect.Points[0].Value, effect.Points[^1].Value);
        Renderer
            .For(_explained.Model.Features[effect.Feature].Describe(low), [low, high])
            .Overlay(
                panel.Canvas,
                panel.Strip(0, ModeHeight),
                [(low, Palette.Faint), (high, Palette.Text)],
                showsAxes: false
            );
        return (panel, top);
    }

    private SvgCanvas DrawObjects(Effect effect, Renderer renderer)
    {
        double height = _drawing is TextDrawing ? 30 : 150;
        var (panel, top) = Begin(effect, LegendHeight + height);
        string NameOf(FrechetEffect point) =>
            point.Value as string
            ?? TextFormat.Number(point.Position, effect.IsMode ? 2 : 4) + (effect.IsMode ? " sd" : "");
        int count = effect.Points.Length;
        panel.Legend(top, [.. effect.Points.Select((point, i) => (NameOf(point), ColorOf(i, count)))]);
        renderer.Overlay(
            panel.Canvas,
            panel.Strip(top + LegendHeight, height),
            [.. effect.Points.Select((point, i) => (point.Prediction, ColorOf(i, count)))],
            showsAxes: true
        );
        return panel.Canvas;
    }

    private SvgCanvas DrawNumbers(Effect effect, int[] slots, Extent range)
    {
        FrechetEffect[] points = effect.Points;
        bool areLevels = double.IsNaN(points[0].Position);
        double legend = slots.Length > 1 ? LegendHeight : 0;
        double height = areLevels ? Math.Max(160, 44 + (20 * points.Length)) : 160;
        var (panel, top) = Begin(effect, legend + height);
        string scoreName =
            _drawing is not ClassDrawing ? Label.Name
            : slots.Length > 1 ? "probability"
            : $"probability of {Label.Name}";
        if (_drawing is ClassDrawing classes && slots.Length > 1)
            panel.Legend(top, [.. slots.Select((slot, i) => (classes.NameOf(slot), ColorOf(i, slots.Length)))]);

        Plot plot = areLevels
            ? new(range, new Extent(0.5 - points.Length, 0.5)) { XTitle = scoreName }
            : new(Extent.Of(points.Select(point => point.Position)).Padded(0.03), range)
            {
                XTitle = effect.IsMode ? "sd along the mode" : _explained.Model.FeatureName(effect.Feature),
                YTitle = scoreName,
            };
        foreach (var (i, slot) in slots.Index())
        {
            OxyColor color = ColorOf(i, slots.Length);
            if (areLevels)
                plot.Dots(points.Select((point, level) => new DataPoint(point.Score[slot], -level)), color, 4);
            else
                plot.Line(points.Select(point => new DataPoint(point.Position, point.Score[slot])), color, dots: 2);
        }

        const double NameWidth = 96;
        plot.Y.IsAxisVisible = !areLevels;
        plot.Draw(
            panel.Canvas,
            panel.Strip(top + legend, height).Deflate(new OxyThickness(areLevels ? NameWidth + 10 : 0, 4, 0, 0))
        );
        for (int level = 0; areLevels && level < points.Length; level++)
            panel.Canvas.Label(
                NameWidth + 1,
                plot.Y.Transform(-level),
                (string)points[level].Value,
                NameWidth,
                HorizontalAlignment.Right
            );
        return panel.Canvas;
    }

    private sealed record Effect(int Feature, string Remark, bool IsMode, FrechetEffect[] Points);
}
