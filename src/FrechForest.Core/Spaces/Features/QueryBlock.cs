namespace FrechForest.Spaces.Features;

/// <summary>
/// Holds one feature of many new rows, and answers a split for all those that reach it, so that the split's
/// representatives are fetched and prepared once. The answers are those of a <see cref="Query"/>. One thread owns it.
/// </summary>
internal abstract class QueryBlock
{
    /// <summary>About how much memory each row takes, which limits the size of a block.</summary>
    public abstract long BytesPerRow { get; }

    /// <summary>
    /// Makes room for the coordinates of some rows, or shares those of a partner that has made room for the same rows.
    /// </summary>
    public virtual void ReserveCoordinates(int rows, QueryBlock? partner) { }

    /// <summary>Works out the coordinates of some of the rows, while a partner does so for the others.</summary>
    public virtual void Embed(ReadOnlySpan<FeatureValue> rows, int firstRow) { }

    /// <summary>Replaces the rows, once all are embedded. One that misses the feature is never asked about.</summary>
    public abstract void Load(ReadOnlySpan<FeatureValue> rows);

    /// <summary>A hint that a split will be asked soon.</summary>
    public virtual void Expect(in Split split) { }

    /// <summary>
    /// Adds each row to its side. Or it adds none and gives false, to measure them together with those of other splits.
    /// Each of those rows then comes to <see cref="DivideDeferred"/> before it is asked about again.
    /// </summary>
    public abstract bool TryDivide(in Split split, ReadOnlySpan<int> rows, Partition sides);

    public virtual void DivideDeferred(in Split split, ReadOnlySpan<int> rows, Partition sides) =>
        throw new InvalidOperationException("No split was deferred.");
}

/// <summary>A block for any feature, with a query for each row.</summary>
internal sealed class SeparateQueries(Feature feature, long bytesPerRow) : QueryBlock
{
    private Query[] _queries = [];

    public override long BytesPerRow => bytesPerRow;

    public override void Load(ReadOnlySpan<FeatureValue> rows)
    {
        if (_queries.Length < rows.Length)
            Array.Resize(ref _queries, rows.Length);
        for (int row = 0; row < rows.Length; row++)
            (_queries[row] ??= feature.CreateQuery()).Load(rows[row]);
    }

    public override bool TryDivide(in Split split, ReadOnlySpan<int> rows, Partition sides)
    {
        sides.Add(rows, new Rule(_queries, split));
        return true;
    }

    private readonly struct Rule(Query[] queries, Split split) : ISideRule
    {
        public bool GoesRight(int position, int row) => queries[row].GoesRight(split);
    }
}
