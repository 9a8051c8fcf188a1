using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FrechForest.Spaces.Features;

/// <summary>
/// The distances from one new object to a table's rows. Each is measured at most once, when a split first needs it, and
/// together with the others that are needed then. One thread owns it.
/// </summary>
internal sealed class DistanceMemo<T>(RowMetric<T> metric) : IBatchQuery
    where T : class
{
    // Few enough that their packed copy stays in the processor's nearest cache.
    private const int RowsAtOnce = 64;

    private readonly float[] _distances = new float[metric.Items.Length + RowsAtOnce];
    private readonly bool[] _isKnown = new bool[metric.Items.Length];
    private readonly List<int> _known = [];
    private readonly float[] _measured = new float[RowsAtOnce];
    private readonly List<(int Left, int Right, int Ticket)> _waiting = [];
    private readonly BatchDistance<T> _batch = metric.CreateBatch();
    private BatchDistance<T>? _wholeBatch;
    private int _measuredCount;
    private T? _item;

    public void Load(T item)
    {
        // One object's needs foretell the next one's.
        if (_known.Count > metric.BreakEvenShare * _isKnown.Length)
            _wholeBatch ??= metric.CreateWholeBatch();
        foreach (int row in _known)
            _isKnown[row] = false;
        _known.Clear();
        _waiting.Clear();
        (_item, _measuredCount) = (item, 0);
        _wholeBatch?.Measure(item, _distances);
    }

    public bool GoesRight(in Split split)
    {
        if (_wholeBatch is null)
        {
            Request(split.Left);
            Request(split.Right);
            MeasureRequested();
        }

        return Split.IsNearerRight(_distances[split.Left], _distances[split.Right]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Ask(in Split split, int ticket, bool[] goesRight)
    {
        if (_wholeBatch is not null)
        {
            goesRight[ticket] = Split.IsNearerRight(_distances[split.Left], _distances[split.Right]);
            return;
        }

        _waiting.Add((split.Left, split.Right, ticket));
        Request(split.Left);
        Request(split.Right);
    }

    public void Finish(bool[] goesRight)
    {
        MeasureRequested();
        foreach (var (left, right, ticket) in _waiting)
            goesRight[ticket] = Split.IsNearerRight(_distances[left], _distances[right]);
        _waiting.Clear();
    }

    private void Request(int row)
    {
        if (_isKnown[row])
            return;
        _isKnown[row] = true;
        _known.Add(row);
        _batch.Expect(row);
    }

    private void MeasureRequested()
    {
        while (_measuredCount < _known.Count)
        {
            int count = Math.Min(RowsAtOnce, _known.Count - _measuredCount);
            ReadOnlySpan<int> rows = CollectionsMarshal.AsSpan(_known).Slice(_measuredCount, count);
            _batch.Load(rows);
            _batch.Measure(_item!, _measured);
            for (int i = 0; i < count; i++)
                _distances[rows[i]] = _measured[i];
            _measuredCount += count;
        }
    }
}
