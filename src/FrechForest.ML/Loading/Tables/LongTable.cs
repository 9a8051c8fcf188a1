using FrechForest.ML.Loading.Cells;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Tables;

/// <summary>Makes one row for each id from one row for each visit.</summary>
internal static class LongTable
{
    public static IDataView Group(SourceTable table, string idName, string timeName, CurveLoaderOptions options)
    {
        table = JoinedColumns.WithTime(JoinedColumns.WithId(table, idName, options), timeName, options);
        var unspread = table;
        (table, var measureOfRow) = Measures.Spread(table, [idName, timeName], options);
        var plans = ColumnPlan.For(table, options);
        var (id, time) = (plans[table.IndexOf(idName)], plans[table.IndexOf(timeName)]);
        CheckKeys(table, id, time, options);

        var rows = RowsWithIdAndTime(table, id.Source, time.Source, options);
        var kept = plans.Where(plan => plan.Kind != LoadedColumnKind.Ignore).ToList();
        var cells = new CellReader(
            table,
            rows,
            kept.Where(plan => plan != id).Select(plan => (plan.Source, plan == time ? true : plan.IsNumber)),
            options
        );
        var times = cells.Times(time.Source);
        if (options.TimeColumnNames.Count > 1 && times.Unit == TimeUnit.Number && rows.Length > 0)
            throw table.Fault(
                rows[0],
                time.Source,
                $"{Messages.Quote(time.Source.Text(rows[0]))} is no date or duration. "
                    + $"Give its spelling in {Messages.Option(nameof(CurveLoaderOptions.TimeFormat))}."
            );
        var keepsRepeats = options.RepeatedTimes == RepeatedTimes.Keep;
        var groups = new RowGroups(table, rows, id.Source, times.Values, measureOfRow, keepsRepeats);
        RepeatedRows.Check(unspread, groups.Repeated, id.Source, time.Source, options);

        var curves = groups.Points(point => times.Values[point[0]]);
        var timeColumn = TimeColumn.Create(
            timeName,
            curves,
            times.Unit,
            size: 0,
            options.Schema,
            table.Origin,
            table.Warn
        );
        var grouper = new ColumnGrouper(table, cells, groups, hasMeasures: measureOfRow is not null);
        var columns = kept.Select(plan =>
            plan == id ? grouper.Ids(id, idName)
            : plan == time ? timeColumn
            : grouper.Values(plan)
        );
        return ColumnPlan.Assemble(columns, groups.Rows.Length, options);
    }

    private static void CheckKeys(SourceTable table, ColumnPlan id, ColumnPlan time, CurveLoaderOptions options)
    {
        if (id == time)
            throw new InvalidDataException(
                $"{table.Origin}: the id and the time are both the column {Messages.Quote(id.Source.Name)}."
            );
        if (id.Kind == LoadedColumnKind.Ignore || time.Kind == LoadedColumnKind.Ignore)
            throw new ArgumentException("The id and time columns cannot be ignored.", nameof(options));
        if (id.Source is TypedColumn { Type: VectorDataViewType })
            throw new InvalidDataException(
                $"{table.Origin}: the id column {Messages.Quote(id.Source.Name)} holds vectors, but an id is one value."
            );
    }

    private static int[] RowsWithIdAndTime(
        SourceTable table,
        SourceColumn id,
        SourceColumn time,
        CurveLoaderOptions options
    )
    {
        var missing = new MissingMarkers(options);
        var rows = new List<int>(table.RowCount);
        for (var row = 0; row < table.RowCount; row++)
        {
            var lacksId = (id as TypedColumn)?.IsMissing(row) ?? missing.IsMissingId(id.Text(row));
            if (!lacksId && !((time as TypedColumn)?.IsMissing(row) ?? missing.IsMissingNumber(time.Text(row))))
            {
                rows.Add(row);
            }
            else if (!options.SkipRowsWithoutIdOrTime)
            {
                var column = lacksId ? id : time;
                var marker = column.Text(row).IsEmpty
                    ? ""
                    : $" ({Messages.Quote(column.Text(row))} marks a missing value)";
                throw table.Fault(
                    row,
                    column,
                    $"the row has no {(lacksId ? "id" : "time")}{marker}. "
                        + "Fill it in, or set "
                        + $"{Messages.Option(nameof(CurveLoaderOptions.SkipRowsWithoutIdOrTime))} to leave such "
                        + "rows out."
                );
            }
        }
        return rows.Count > 0 || table.RowCount == 0
            ? [.. rows]
            : throw new InvalidDataException($"{table.Origin}: no row has both an id and a time.");
    }
}
