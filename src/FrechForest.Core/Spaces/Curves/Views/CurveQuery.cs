using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Curves.Views;

/// <summary>A new curve, compared with a model's representatives in any of the <see cref="CurveViews"/>.</summary>
internal sealed class CurveQuery(CurveEmbedding embedding, PointTable representatives, ElasticView[] elastic)
    : Query<Curve>,
        IBatchQuery
{
    private const int FloatsInFastMemory = 1 << 17;

    private readonly bool _fitsFastMemory = (long)representatives.Count * representatives.Stride <= FloatsInFastMemory;
    private readonly float[] _point = new float[embedding.Width + Window.Padding];
    private readonly List<(Split Split, int Ticket)> _waiting = [];

    // A memo is made when a split first needs it, since many forests have no elastic split.
    private readonly DistanceMemo<float[]>?[] _memos = new DistanceMemo<float[]>?[elastic.Length];
    private readonly float[]?[] _series = new float[elastic.Length][];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override bool GoesRight(in Split split) =>
        split.View < 0 ? MemoOf(split).GoesRight(split) : WindowGoesRight(split);

    /// <summary>Among many representatives a window waits too, so that those of all splits are fetched at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Ask(in Split split, int ticket, bool[] goesRight)
    {
        if (split.View < 0)
        {
            MemoOf(split).Ask(split, ticket, goesRight);
            return;
        }

        if (_fitsFastMemory)
        {
            goesRight[ticket] = WindowGoesRight(split);
            return;
        }

        Window window = CurveViews.Unpack(split.View);
        representatives.Expect(split.Left, window);
        representatives.Expect(split.Right, window);
        _waiting.Add((split, ticket));
    }

    public void Finish(bool[] goesRight)
    {
        foreach (ref readonly var waiting in CollectionsMarshal.AsSpan(_waiting))
            goesRight[waiting.Ticket] = WindowGoesRight(waiting.Split);
        _waiting.Clear();
        foreach (DistanceMemo<float[]>? memo in _memos)
            memo?.Finish(goesRight);
    }

    protected override void LoadPresent(Curve item)
    {
        embedding.Embed(item, _point);
        _waiting.Clear();
        for (int view = 0; view < _memos.Length; view++)
            _memos[view]?.Load(elastic[view].SeriesOf(_point, _series[view]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool WindowGoesRight(in Split split) =>
        CurveViews.Unpack(split.View).GoesRight(_point, representatives[split.Left], representatives[split.Right]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DistanceMemo<float[]> MemoOf(in Split split) => _memos[~split.View] ??= CreateMemo((int)~split.View);

    private DistanceMemo<float[]> CreateMemo(int view)
    {
        DistanceMemo<float[]> memo = elastic[view].Metric.CreateMemo();
        memo.Load(_series[view] = elastic[view].SeriesOf(_point));
        return memo;
    }
}
