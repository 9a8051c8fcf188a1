namespace FrechForest.Spaces.Features;

/// <summary>
/// Holds one feature of many new rows, and answers a split for all those that reach it, so that the split's
/// representatives are fetched and prepared once. The answers are those of a <see cref="Query"/>. One thread owns it.
/// </summary>
internal abstract class QueryBlock
{
    /// <summary>About how much memory each row takes, which limits the size of a block.</summary>
    public abstract long BytesPerRow { get; }

    /// <summary>Whether it needs <see cref="Finish"/>.</summary>
    public virtual bool Defers => false;

    /// <summary>Replaces the rows. One that misses the feature is never asked about.</summary>
    public abstract void Load(ReadOnlySpan<FeatureValue> rows);

    /// <summary>A hint that a split will be asked soon.</summary>
    public virtual void Expect(in Split split) { }

    /// <summary>
    /// Sets each row's place in <paramref name="goesRight"/>, at once or by the next <see cref="Finish"/>. Until then
    /// no row is asked about twice.
    /// </summary>
    public abstract void Ask(in Split split, ReadOnlySpan<int> rows, bool[] goesRight);

    public virtual void Finish(bool[] goesRight) { }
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

    public override void Ask(in Split split, ReadOnlySpan<int> rows, bool[] goesRight)
    {
        Query[] queries = _queries;
        foreach (int row in rows)
            goesRight[row] = queries[row].GoesRight(split);
    }
}
