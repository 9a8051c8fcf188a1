using FrechForest.Runtime;

namespace FrechForest.Spaces;

/// <summary>A costly distance over a table of objects, read from a cache when one fits and computed on demand otherwise.</summary>
internal abstract class RowMetric<T>(T?[] items) where T : class
{
    private const int StripeRows = 32;

    public T?[] Items => items;

    public float[][]? Cache { get; private set; }

    public abstract Ruler<T> CreateRuler();

    public abstract DistanceMemo<T> CreateMemo();

    public void Prepare(DistanceBudget budget, double candidatesPerRow, Workers workers)
    {
        // A candidate takes two distances, and small nodes leave about a third of the SIMD lanes idle.
        if (Cache is null && budget.TryReserve(items.Length, 3 * candidatesPerRow))
            Cache = MeasureAll(workers);
    }

    /// <summary>Every distance, each pair measured once.</summary>
    public float[][] MeasureAll(Workers workers)
    {
        int[] present = [.. Enumerable.Range(0, items.Length).Where(row => items[row] is not null)];
        float[][] table = [.. items.Select(item => new float[item is null ? 0 : items.Length])];
        workers.Run((present.Length + StripeRows - 1) / StripeRows, () =>
        {
            Ruler<T> ruler = CreateRuler();
            var distances = new float[StripeRows];
            return stripe =>
            {
                int first = stripe * StripeRows;
                ReadOnlySpan<int> rows = present.AsSpan(first, Math.Min(StripeRows, present.Length - first));
                ruler.Load(rows);
                foreach (int other in present.AsSpan(first))
                {
                    workers.Cancellation.ThrowIfCancellationRequested();
                    ruler.Measure(items[other]!, distances);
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
internal abstract class Ruler<T>
{
    public abstract void Load(ReadOnlySpan<int> rows);

    /// <summary>The distances, or any increasing function of them.</summary>
    public abstract void Measure(T item, Span<float> distances);
}

/// <summary>The distances from one new object to a table's rows, each computed when first asked for, in blocks.</summary>
internal abstract class DistanceMemo<T>(int count, int blockShift) where T : class
{
    private readonly float[] _distances = new float[((count >> blockShift) + 1) << blockShift];
    private readonly long[] _measuredFor = new long[(count >> blockShift) + 1];
    private long _loads;
    private T? _item;

    public void Load(T item) => (_item, _loads) = (item, _loads + 1);

    public bool GoesRight(in Split split) => Split.IsNearerRight(DistanceTo(split.Left), DistanceTo(split.Right));

    protected abstract void MeasureBlock(T item, int block, Span<float> distances);

    private float DistanceTo(int row)
    {
        int block = row >> blockShift;
        if (_measuredFor[block] != _loads)
        {
            MeasureBlock(_item!, block, _distances.AsSpan(block << blockShift, 1 << blockShift));
            _measuredFor[block] = _loads;
        }

        return _distances[row];
    }
}
