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
        if (times.Unit == TimeUnit.Hour)
            WarnOfDatesBesideClock(table, kept.Where(plan => plan != id && plan != time), time.Source, groups);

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

    // Durations rise with their dates. Clock times start again each day, which puts the dates out of order.
    private static void WarnOfDatesBesideClock(
        SourceTable table,
        IEnumerable<ColumnPlan> others,
        SourceColumn clock,
        RowGroups groups
    )
    {
        var steps = groups.Rows.SelectMany(group => group.Zip(group.Skip(1)));
        foreach (var column in others.Select(plan => plan.Source).OfType<TextColumn>())
        {
            double? DateIn(int row, bool dayFirst) => TimeText.Date(column.Text(row).ToString(), dayFirst)?.Item1;
            // Whichever of day and month comes first.
            bool GoesBack((int First, int Second) step)
            {
                var byDay = DateIn(step.Second, dayFirst: true) - DateIn(step.First, dayFirst: true);
                var byMonth = DateIn(step.Second, dayFirst: false) - DateIn(step.First, dayFirst: false);
                return (byDay ?? byMonth) < 0 && (byMonth ?? byDay) < 0;
            }
            if (column.Count == 0 || (DateIn(0, dayFirst: true) ?? DateIn(0, dayFirst: false)) is null)
                continue;
            if (steps.Any(GoesBack))
                table.Warn(
                    $"{table.Origin}: sorting by {Messages.Quote(clock.Name)} puts the dates in "
                        + $"{Messages.Quote(column.Name)} out of order. If both make the time, list them in "
                        + $"{Messages.Option(nameof(CurveLoaderOptions.TimeColumnNames))}."
                );
        }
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
