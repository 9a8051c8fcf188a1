using FrechForest.Spaces.Curves.Elastic;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Curves.Views;

/// <summary>Many new curves, compared with a model's representatives in any of the <see cref="CurveViews"/>.</summary>
internal sealed class CurveBlock : EmbeddedBlock<Curve>
{
    private readonly CurveEmbedding _embedding;
    private readonly ElasticView[] _views;
    private readonly ElasticBlock?[] _elastic;
    private readonly double _distancesPerRow;
    private int _count;

    /// <param name="embedding">How curves become coordinates.</param>
    /// <param name="representatives">Those of the model's representatives.</param>
    /// <param name="views">The elastic views of those.</param>
    /// <param name="distancesPerRow">About how many distances a row will need in each of them.</param>
    public CurveBlock(CurveEmbedding embedding, PointTable representatives, ElasticView[] views, double distancesPerRow)
        : base(representatives)
    {
        (_embedding, _views, _distancesPerRow) = (embedding, views, distancesPerRow);
        _elastic = new ElasticBlock?[views.Length];
        for (int view = 0; distancesPerRow > 0 && view < views.Length; view++)
            _ = Elastic(view);
    }

    public override long BytesPerRow => base.BytesPerRow + _elastic.Sum(block => block?.BytesPerRow ?? 0);

    public override void Load(ReadOnlySpan<FeatureValue> rows)
    {
        _count = rows.Length;
        for (int view = 0; view < _views.Length; view++)
            _elastic[view]?.Load(SeriesIn(view));
    }

    public override void Expect(in Split split)
    {
        if (split.View >= 0)
            Expect(CurveViews.Unpack(split.View), split);
    }

    public override bool TryDivide(in Split split, ReadOnlySpan<int> rows, Partition sides)
    {
        if (split.View < 0)
            return Elastic((int)~split.View).TryDivide(split, rows, sides);
        Divide(CurveViews.Unpack(split.View), split, rows, sides);
        return true;
    }

    public override void DivideDeferred(in Split split, ReadOnlySpan<int> rows, Partition sides) =>
        Elastic((int)~split.View).DivideDeferred(rows, sides);

    protected override void Embed(Curve item, Span<float> coordinates) => _embedding.Embed(item, coordinates);

    /// <summary>Made when it is first needed, since many forests have no elastic split.</summary>
    private ElasticBlock Elastic(int view) => _elastic[view] ??= CreateElastic(view);

    private ElasticBlock CreateElastic(int view)
    {
        var block = ElasticBlock.Create(_views[view].Metric, _distancesPerRow);
        block.Load(SeriesIn(view));
        return block;
    }

    private float[][] SeriesIn(int view) =>
        [.. Enumerable.Range(0, _count).Select(row => _views[view].SeriesOf(Points[row]))];
}
