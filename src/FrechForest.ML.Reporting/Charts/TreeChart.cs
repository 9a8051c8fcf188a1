using FrechForest.ML.Columns;
using FrechForest.ML.Drawings;
using FrechForest.ML.Models;
using FrechForest.ML.Reporting.Graphics;
using FrechForest.ML.Reporting.Renderers;
using FrechForest.Spaces.Features;
using OxyPlot;

namespace FrechForest.ML.Reporting.Charts;

/// <summary>
/// The first splits of a tree, with the representatives on the branches and the mean labels at the ends.
/// </summary>
internal sealed class TreeChart
{
    private const int Depth = 3;
    private const double NodeWidth = 176;
    private const double NodeHeight = 54;
    private const double CardWidth = 116;
    private const double Stem = 12;

    private readonly FrechetModel _model;
    private readonly Dictionary<string, object> _means = [];
    private readonly Renderer _labels;
    private readonly SvgCanvas _canvas;
    private readonly double _branchHeight;
    private readonly double _meanHeight;
    private readonly double _slotWidth;
    private int _nextSlot;
    private bool _hasWindows;

    private TreeChart(FrechetModel model, FrechetNode root)
    {
        _model = model;
        (FrechetNode Node, string Path)[] nodes = [.. Walk(root, "")];
        foreach (var (node, path) in nodes.Where(entry => IsEnd(entry.Node, entry.Path)))
            _means[path] = node.GetPrediction();
        _labels = Renderer.For(model.Label.Binding.Describe(_means.Values.First()), [.. _means.Values]);
        _meanHeight = _labels is TextRenderer ? 26 : 72;
        _branchHeight = nodes.All(entry =>
            IsEnd(entry.Node, entry.Path) || entry.Node.LeftRepresentative is string or double
        )
            ? 30
            : 68;
        _slotWidth = Math.Min(220, SvgCanvas.FullWidth / _means.Count);
        _canvas = new SvgCanvas(SvgCanvas.FullWidth, TopOf(nodes.Max(entry => entry.Path.Length)) + _meanHeight + 44);
    }

    public static (SvgCanvas Chart, string Caption) Draw(FrechetModel model, FrechetNode root)
    {
        var chart = new TreeChart(model, root);
        chart.DrawNode(root, "");
        return (
            chart._canvas,
            root.IsLeaf
                ? "The tree has no split, so it predicts the same for every row."
                : "A row follows the branch whose representative is nearer to it. "
                    + "The blue boxes show what their rows predict."
                    + (chart._hasWindows ? " Shading marks the part of a curve that is compared." : "")
        );
    }

    private static bool IsEnd(FrechetNode node, string path) => node.IsLeaf || path.Length == Depth;

    private static IEnumerable<(FrechetNode, string)> Walk(FrechetNode node, string path) =>
        IsEnd(node, path)
            ? [(node, path)]
            : [(node, path), .. Walk(node.Left!, path + 'L'), .. Walk(node.Right!, path + 'R')];

    private double TopOf(int depth) => 1 + (depth * (NodeHeight + _branchHeight + (3 * Stem)));

    /// <summary>Draws a node and all below it, and gives its horizontal centre.</summary>
    private double DrawNode(FrechetNode node, string path)
    {
        double top = TopOf(path.Length);
        if (IsEnd(node, path))
            return DrawEnd(node, _means[path], top);

        double left = DrawNode(node.Left!, path + 'L'),
            right = DrawNode(node.Right!, path + 'R'),
            x = (left + right) / 2;
        double fork = top + NodeHeight + Stem,
            below = TopOf(path.Length + 1);
        _canvas.Line(Palette.Faint, 1.5, new(x, top + NodeHeight), new(x, fork));
        _canvas.Line(Palette.Faint, 1.5, new(left, below), new(left, fork), new(right, fork), new(right, below));
        _canvas.Box(new OxyRect(x - (NodeWidth / 2), top, NodeWidth, NodeHeight), Palette.Panel, Palette.Faint, 8);
        double lift = node.Comparison is null ? 7 : 0;
        _canvas.Label(x, top + 13 + lift, node.FeatureName!, NodeWidth - 12, size: 13, bold: true);
        if (node.Comparison is { } comparison)
            _canvas.Label(x, top + 28, comparison, NodeWidth - 6, color: Palette.Muted, size: 10.5);
        _canvas.Label(
            x,
            top + 42 - lift,
            TextFormat.Count(node.RowCount, "row"),
            NodeWidth,
            color: Palette.Muted,
            size: 10.5
        );

        var (renderer, representatives) = Representatives(node);
        double height = renderer is TextRenderer ? 30 : _branchHeight,
            width = renderer is RasterRenderer ? height : CardWidth - 8;
        foreach (var (side, centre) in new[] { left, right }.Index())
        {
            var card = new OxyRect(centre - (width / 2), fork + Stem + ((_branchHeight - height) / 2), width, height);
            _canvas.Box(card, OxyColors.White, Palette.Tint(Palette.Orange, 0.45), 5);
            renderer.Thumbnail(
                _canvas,
                card.Deflate(new OxyThickness(4)),
                representatives[side],
                Palette.Orange,
                representatives[1 - side]
            );
        }

        return x;
    }

    private double DrawEnd(FrechetNode node, object mean, double top)
    {
        double x = (SvgCanvas.FullWidth / 2) + ((_nextSlot++ + 0.5 - (_means.Count / 2.0)) * _slotWidth),
            left = x - (CardWidth / 2);
        _canvas.Box(
            new OxyRect(left, top, CardWidth, _meanHeight + 42),
            OxyColors.White,
            Palette.Tint(Palette.Blue, 0.55),
            8
        );
        _labels.Thumbnail(
            _canvas,
            new OxyRect(left + 5, top + 6, CardWidth - 10, _meanHeight),
            mean,
            Palette.Blue,
            null
        );
        _canvas.Label(
            x,
            top + _meanHeight + 17,
            TextFormat.Count(node.RowCount, "row"),
            CardWidth,
            color: Palette.Muted,
            size: 10.5
        );
        _canvas.Label(
            x,
            top + _meanHeight + 31,
            node.IsLeaf ? "leaf" : "splits further",
            CardWidth,
            color: Palette.Muted,
            size: 10.5
        );
        return x;
    }

    private (Renderer Renderer, object[] Pair) Representatives(FrechetNode node)
    {
        Split split = node.Split;
        ColumnBinding binding = _model.Features[split.Feature];
        var feature = _model.Forest!.Features[split.Feature];
        string RowName(int representative) =>
            feature.SourceRows[representative] is >= 0 and int row
                ? FormattableString.Invariant($"row {_model.Rows.InputPositions[row]}")
                : "a mean";

        if (split.Left == split.Right)
            return (new TextRenderer(), node.MissingGoesRight ? ["present", "missing"] : ["missing", "present"]);
        if (!binding.IsRecognizable)
            return (new TextRenderer(), [RowName(split.Left), RowName(split.Right)]);

        // One example for all nodes makes their drawings face the same way.
        Drawing drawing = binding.Describe(binding.Present(feature.Objects.Item(0)));
        object[] pair = [node.LeftRepresentative!, node.RightRepresentative!];
        if (
            drawing is not LineDrawing { IsOverTime: true } lines
            || feature.Objects.TimeSpanOf(split.View) is not { } span
        )
            return (Renderer.For(drawing, pair), pair);

        _hasWindows = true;
        double[] grid = feature.Objects.Times!;
        double margin = (grid[^1] - grid[0]) / grid.Length / 2;
        return (new LineRenderer(lines, pair) { Window = (grid[span][0] - margin, grid[span][^1] + margin) }, pair);
    }
}
