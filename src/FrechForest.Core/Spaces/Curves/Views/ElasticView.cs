using FrechForest.Spaces.Curves.Elastic;
using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Curves.Views;

/// <summary>
/// One of the elastic views of some embedded curves. Their series are copied out only when a split first needs them.
/// It is safe to share between threads.
/// </summary>
internal sealed class ElasticView
{
    private readonly SeriesLayout _layout;
    private readonly Lazy<ElasticMetric> _metric;

    /// <param name="rule">The distance.</param>
    /// <param name="layout">Where the series lies among a curve's coordinates.</param>
    /// <param name="points">The coordinates of the curves.</param>
    /// <param name="curves">The curves, with null for those that are missing.</param>
    public ElasticView(ElasticRule rule, SeriesLayout layout, PointTable points, Curve?[] curves)
    {
        _layout = layout;
        _metric = new(() =>
            new ElasticMetric(
                rule,
                layout with
                {
                    Start = 0,
                },
                [.. curves.Select((curve, row) => curve is null ? null : SeriesOf(points[row]))]
            )
        );
    }

    public ElasticMetric Metric => _metric.Value;

    /// <summary>A copy of a point's series, as <see cref="Metric"/> takes it, in a new array or an earlier one.</summary>
    public float[] SeriesOf(ReadOnlySpan<float> point, float[]? spare = null)
    {
        float[] series = spare ?? new float[_layout.Points * _layout.Channels];
        _layout.Of(point).CopyTo(series);
        return series;
    }
}
