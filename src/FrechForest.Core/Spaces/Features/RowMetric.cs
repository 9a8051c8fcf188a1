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

    public DistanceMemo<T> CreateMemo() => new(this);

    /// <summary>
    /// The share of the rows past which measuring them all, by <see cref="CreateWholeBatch"/>, is the faster way.
    /// </summary>
    public virtual double BreakEvenShare => double.PositiveInfinity;

    /// <summary>A batch that has every row loaded.</summary>
    public virtual BatchDistance<T> CreateWholeBatch()
    {
        BatchDistance<T> batch = CreateBatch();
        batch.Load([.. Enumerable.Range(0, items.Length)]);
        return batch;
    }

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
    /// <summary>A hint that a row will be loaded soon.</summary>
    public virtual void Expect(int row) { }

    public abstract void Load(ReadOnlySpan<int> rows);

    /// <summary>The distances, or any increasing function of them.</summary>
    public abstract void Measure(T item, Span<float> distances);
}
