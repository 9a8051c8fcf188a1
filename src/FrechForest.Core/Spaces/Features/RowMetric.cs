using System.Runtime.CompilerServices;
using FrechForest.Runtime;

namespace FrechForest.Spaces.Features;

/// <summary>
/// A costly distance over a table of objects, read from a cache when one fits and computed on demand otherwise.
/// </summary>
internal abstract class RowMetric<T>(T?[] items)
    where T : class
{
    private const int StripeRows = 32;
    private const int MostRowsInFastMemory = 512;

    public T?[] Items => items;

    public float[][]? Cache { get; private set; }

    /// <summary>
    /// Whether computing a distance is faster than fetching it from a table too large for the processor's cache.
    /// </summary>
    protected virtual bool IsCheap => false;

    public abstract BatchDistance<T> CreateBatch();

    public abstract DistanceMemo<T> CreateMemo();

    public void Prepare(DistanceBudget budget, double candidatesPerRow, Workers workers)
    {
        // A candidate takes two distances, and small nodes leave about a third of the SIMD lanes idle.
        if ((!IsCheap || items.Length <= MostRowsInFastMemory) && budget.TryReserve(items.Length, 3 * candidatesPerRow))
            Cache ??= MeasureAll(workers);
    }

    /// <summary>Every distance, each pair measured once.</summary>
    private float[][] MeasureAll(Workers workers)
    {
        int[] present = [.. Enumerable.Range(0, items.Length).Where(row => items[row] is not null)];
        float[][] table = [.. items.Select(item => new float[item is null ? 0 : items.Length])];
        workers.Run((present.Length + StripeRows - 1) / StripeRows, () =>
        {
            BatchDistance<T> batch = CreateBatch();
            var distances = new float[StripeRows];
            return stripe =>
            {
                int first = stripe * StripeRows;
                ReadOnlySpan<int> rows = present.AsSpan(first, Math.Min(StripeRows, present.Length - first));
                batch.Load(rows);
                foreach (int other in present.AsSpan(first))
                {
                    workers.Cancellation.ThrowIfCancellationRequested();
                    batch.Measure(items[other]!, distances);
                    float[] line = table[other];
                    for (int i = 0; i < rows.Length; i++)
                        table[rows[i]][other] = line[rows[i]] = distances[i];
                }
            };
        });
        return table;
    }
}

/// <summary>Measures from any object to a loaded set of rows. One thread owns it.</summary>
internal abstract class BatchDistance<T>
{
    public abstract void Load(ReadOnlySpan<int> rows);

    /// <summary>The distances, or any increasing function of them.</summary>
    public abstract void Measure(T item, Span<float> distances);
}

/// <summary>
/// The distances from one new object to a table's rows, each computed when first asked for, in blocks.
/// </summary>
internal abstract class DistanceMemo<T>(int count, int blockShift)
    where T : class
{
    private readonly float[] _distances = new float[((count >> blockShift) + 1) << blockShift];
    private readonly long[] _measuredFor = new long[(count + (1 << blockShift) - 1) >> blockShift];
    private long _loads;
    private int _measuredBlocks;
    private bool _measuresAll;
    private T? _item;

    public void Load(T item)
    {
        // Once an object has needed nearly every block, measuring them in one run is faster than asking each time.
        _measuresAll |= blockShift > 0 && _measuredBlocks >= 0.9 * _measuredFor.Length;
        (_item, _loads, _measuredBlocks) = (item, _loads + 1, 0);
        for (int block = 0; _measuresAll && block < _measuredFor.Length; block++)
            Measure(block);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool GoesRight(in Split split)
    {
        if (!_measuresAll)
        {
            Measure(split.Left >> blockShift);
            Measure(split.Right >> blockShift);
        }

        return Split.IsNearerRight(_distances[split.Left], _distances[split.Right]);
    }

    protected abstract void MeasureBlock(T item, int block, Span<float> distances);

    private void Measure(int block)
    {
        if (_measuredFor[block] == _loads)
            return;
        MeasureBlock(_item!, block, _distances.AsSpan(block << blockShift, 1 << blockShift));
        (_measuredFor[block], _measuredBlocks) = (_loads, _measuredBlocks + 1);
    }
}
