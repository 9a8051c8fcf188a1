using System.Runtime.CompilerServices;
using FrechForest.Spaces.Curves.Elastic;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Curves.Views;

/// <summary>A new curve, compared with a model's representatives in any of the <see cref="CurveViews"/>.</summary>
internal sealed class CurveQuery(CurveEmbedding embedding, float[]?[] points, ElasticMetric[] elastic)
    : Query<Curve>,
        IBatchQuery
{
    private readonly float[] _point = new float[embedding.Width + Window.Padding];
    private readonly DistanceMemo<float[]>[] _elastic = Array.ConvertAll(elastic, metric => metric.CreateMemo());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override bool GoesRight(in Split split) =>
        split.View < 0
            ? _elastic[~split.View].GoesRight(split)
            : CurveViews.Unpack(split.View).GoesRight(_point, points[split.Left]!, points[split.Right]!);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Ask(in Split split, int ticket, bool[] goesRight)
    {
        if (split.View < 0)
            _elastic[~split.View].Ask(split, ticket, goesRight);
        else
            goesRight[ticket] = CurveViews
                .Unpack(split.View)
                .GoesRight(_point, points[split.Left]!, points[split.Right]!);
    }

    public void Finish(bool[] goesRight)
    {
        foreach (DistanceMemo<float[]> memo in _elastic)
            memo.Finish(goesRight);
    }

    protected override void LoadPresent(Curve item)
    {
        embedding.Embed(item, _point);
        foreach (DistanceMemo<float[]> memo in _elastic)
            memo.Load(_point);
    }
}
