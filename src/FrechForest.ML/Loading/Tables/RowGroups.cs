namespace FrechForest.ML.Loading;

/// <summary>The rows of a long table by id, in order of first appearance, and within an id by time.</summary>
internal sealed class RowGroups
{
    private readonly double[] _times;
    private readonly bool _merges;

    public RowGroups(
        SourceTable table,
        int[] rows,
        SourceColumn id,
        SourceColumn time,
        double[] times,
        RepeatedTimes repeats
    )
    {
        (_times, _merges) = (times, repeats == RepeatedTimes.Average);
        var groups = new OrderedDictionary<object, List<int>>();
        foreach (var row in rows)
        {
            var key = id is TypedColumn typed ? typed.Value(row) : CellText.Compose(id.Text(row));
            if (!groups.TryGetValue(key, out var group))
                groups.Add(key, group = []);
            if (group.Count == Limits.Slots)
                throw table.Fault(row, id, Messages.OverLimit(Limits.Slots, "rows for one id"));
            group.Add(row);
        }
        // pandas writes whole numbers as 7.0 once a column has had a gap, so joined exports can spell one id in two
        // ways.
        foreach (var (key, group) in groups)
        {
            if (
                key is string { Length: > 2 } text
                && text.EndsWith(".0", StringComparison.Ordinal)
                && groups.TryGetValue(text[..^2], out var twin)
            )
                throw table.Fault(
                    group[0],
                    id,
                    $"{Messages.Quote(text)} may be the id {Messages.Quote(text.AsSpan(..^2))} of {table.Place(twin[0])}. Spell them alike, or rename one."
                );
        }
        Rows = [.. groups.Values.Select(group => group.OrderBy(row => times[row]).ToArray())];

        if (repeats != RepeatedTimes.Refuse)
            return;
        foreach (
            var (earlier, row) in Rows.SelectMany(group => group.Zip(group.Skip(1)))
                .Where(pair => times[pair.First] == times[pair.Second])
        )
        {
            throw table.Fault(
                row,
                time,
                $"id {Messages.Quote(id.Text(row))} already has the time {Messages.Quote(time.Text(row))} on {table.Place(earlier)}. "
                    + $"Correct it, or set {Messages.Option(nameof(CurveLoaderOptions.RepeatedTimes))} to Average or Keep."
            );
        }
    }

    public int[][] Rows { get; }

    /// <summary>For each id, one value for each point, made from that point's rows: usually a single row.</summary>
    public T[][] Points<T>(Func<ArraySegment<int>, T> combine) => Array.ConvertAll(Rows, group =>
        {
            var points = new List<T>(group.Length);
            for (int start = 0, end = 1; start < group.Length; start = end++)
            {
                while (_merges && end < group.Length && _times[group[end]] == _times[group[start]])
                    end++;
                points.Add(combine(new ArraySegment<int>(group, start, end - start)));
            }
            return points.ToArray();
        });
}
