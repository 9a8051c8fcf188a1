using FrechForest.ML.Loading.Cells;

namespace FrechForest.ML.Loading.Tables;

/// <summary>
/// Judges rows that share an id and a time. Often they are no repeats at all: another column tells them apart, by
/// naming the measure or a further part of the id or the time.
/// </summary>
internal static class RepeatedRows
{
    public static void Check(
        SourceTable table,
        List<(int Earlier, int Row)> repeated,
        SourceColumn id,
        SourceColumn time,
        CurveLoaderOptions options
    )
    {
        if (repeated.Count == 0)
            return;
        var (earlier, row) = repeated[0];
        var others = table.Columns.Where(column => column != id && column != time);
        var divider = options.MeasureColumnName is null
            ? others.FirstOrDefault(column => Divides(column, repeated))
            : null;
        var advice = divider is null ? "" : $"The rows differ in {Messages.Quote(divider.Name)}. {AdviceOn(divider)} ";
        var problem =
            $"id {Messages.Quote(id.Text(row))} already has the time {Messages.Quote(time.Text(row))} on "
            + $"{table.Place(earlier)}. {advice}";
        if (options.RepeatedTimes == RepeatedTimes.Refuse)
        {
            var measures =
                divider is null && options.MeasureColumnName is null
                    ? " If a column names what each row measures, set "
                        + $"{Messages.Option(nameof(CurveLoaderOptions.MeasureColumnName))} instead."
                    : "";
            throw table.Fault(
                row,
                time,
                $"{problem}If the rows are true repeats, correct them, or set "
                    + $"{Messages.Option(nameof(CurveLoaderOptions.RepeatedTimes))} to Average or Keep.{measures}"
            );
        }
        if (divider is not null)
            table.Warn($"{table.Origin}, {table.Place(row)}: {problem}As it is, their values go into one curve.");
    }

    public static string AdviceOn(SourceColumn divider) =>
        $"If {Messages.Quote(divider.Name)} names what is measured, set "
        + $"{Messages.Option(nameof(CurveLoaderOptions.MeasureColumnName))} to it, which gives a curve for each. "
        + "If it is "
        + $"part of the id or the time, list the parts in {nameof(CurveLoaderOptions.IdColumnNames)} or "
        + $"{nameof(CurveLoaderOptions.TimeColumnNames)}.";

    /// <summary>Whether a column tells most repeats apart by a name, or by a code that keeps coming back.</summary>
    private static bool Divides(SourceColumn column, List<(int Earlier, int Row)> repeated)
    {
        const int Sample = 1000,
            RowsForEachCode = 10;
        // An ignored column of a data view was never read.
        if (column is TextColumn { IsBlank: true })
            return false;
        var pairs = repeated
            .Take(Sample)
            .Select(pair => (First: column.Text(pair.Earlier).ToString(), Second: column.Text(pair.Row).ToString()))
            .ToList();
        var differing = pairs.Where(pair => pair.First != pair.Second && pair is (not "", not "")).ToList();
        if (differing.Count * 2 <= pairs.Count)
            return false;
        var codes = differing.Select(pair => pair.Second).Distinct().ToList();
        return differing.All(pair => !NumberText.IsNumber(pair.First) && !NumberText.IsNumber(pair.Second))
            || (differing.Count == pairs.Count && codes.Count * RowsForEachCode <= pairs.Count);
    }
}
