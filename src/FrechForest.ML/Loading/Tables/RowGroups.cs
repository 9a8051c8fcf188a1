using FrechForest.ML.Loading.Cells;

namespace FrechForest.ML.Loading.Tables;

/// <summary>
/// The rows of a long table by id, in order of first appearance, and within an id by time. Rows at one time make one
/// point if they hold different measures, or are to be averaged.
/// </summary>
internal sealed class RowGroups
{
    private readonly double[] _times;

    /// <summary>For each row that is kept as a repeat, how many rows had its id, time and measure before it.</summary>
    private readonly int[] _repeats;

    public RowGroups(
        SourceTable table,
        int[] rows,
        SourceColumn id,
        double[] times,
        int[]? measureOfRow,
        bool keepsRepeats
    )
    {
        (_times, _repeats) = (times, new int[table.RowCount]);
        Rows = [.. ById(table, rows, id).Select(group => group.OrderBy(row => times[row]).ToArray())];
        foreach (var group in Rows)
        {
            // The runs are listed first, since ordering the repeats changes what counts as a run.
            foreach (var run in Runs(group).Where(run => run.Count > 1).ToList())
                FindRepeats(run, measureOfRow, keepsRepeats);
        }
    }

    public int[][] Rows { get; }

    /// <summary>Each row that has the id, time and measure of an earlier one.</summary>
    public List<(int Earlier, int Row)> Repeated { get; } = [];

    /// <summary>For each id, one value for each point, made from that point's rows: usually a single row.</summary>
    public T[][] Points<T>(Func<ArraySegment<int>, T> combine) =>
        Array.ConvertAll(Rows, group => Runs(group).Select(combine).ToArray());

    private static List<List<int>> ById(SourceTable table, int[] rows, SourceColumn id)
    {
        var (groups, byKey) = (new List<List<int>>(), new Dictionary<object, List<int>>());
        foreach (var row in rows)
        {
            var key = id is TypedColumn typed ? typed.Value(row) : CellText.Compose(id.Text(row));
            if (!byKey.TryGetValue(key, out var group))
                groups.Add(byKey[key] = group = []);
            if (group.Count == Limits.Slots)
                throw table.Fault(row, id, Messages.OverLimit(Limits.Slots, "rows for one id"));
            group.Add(row);
        }
        // pandas writes whole numbers as 7.0 once a column has had a gap, so joined exports can spell one id in two
        // ways.
        foreach (var (key, group) in byKey)
        {
            if (key is string and [_, .., '.', '0'] text && byKey.TryGetValue(text[..^2], out var twin))
                throw table.Fault(
                    group[0],
                    id,
                    $"{Messages.Quote(id.Text(group[0]))} may be the id {Messages.Quote(id.Text(twin[0]))} of "
                        + $"{table.Place(twin[0])}. Spell them alike, or rename one."
                );
        }
        return groups;
    }

    private void FindRepeats(ArraySegment<int> run, int[]? measureOfRow, bool keepsRepeats)
    {
        var latest = new Dictionary<int, int>();
        foreach (var row in run)
        {
            var measure = measureOfRow?[row] ?? 0;
            if (latest.TryGetValue(measure, out var earlier))
            {
                Repeated.Add((earlier, row));
                _repeats[row] = keepsRepeats ? _repeats[earlier] + 1 : 0;
            }
            latest[measure] = row;
        }
        if (keepsRepeats)
            run.OrderBy(row => _repeats[row]).ToArray().CopyTo(run.AsSpan());
    }

    private IEnumerable<ArraySegment<int>> Runs(int[] group)
    {
        for (int start = 0, end = 1; start < group.Length; start = end++)
        {
            while (end < group.Length && IsSamePoint(group[start], group[end]))
                end++;
            yield return new ArraySegment<int>(group, start, end - start);
        }
    }

    private bool IsSamePoint(int row, int other) => _times[row] == _times[other] && _repeats[row] == _repeats[other];
}
