using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading;

/// <summary>Makes one row for each id from one row for each visit.</summary>
internal sealed class LongTable(SourceTable table, CellReader cells, RowGroups groups)
{
    public static IDataView Group(SourceTable table, string idName, string timeName, CurveLoaderOptions options)
    {
        var plans = ColumnPlan.For(table, options);
        var (id, time) = (plans[table.IndexOf(idName)], plans[table.IndexOf(timeName)]);
        if (id == time)
            throw new InvalidDataException(
                $"{table.Origin}: the id and the time are both the column {Messages.Quote(id.Source.Name)}."
            );
        if (id.Kind == LoadedColumnKind.Ignore || time.Kind == LoadedColumnKind.Ignore)
            throw new ArgumentException("The id and time columns cannot be ignored.", nameof(options));
        if (id.Source is TypedColumn { Type: VectorDataViewType })
            throw new InvalidDataException(
                $"{table.Origin}: the id column {Messages.Quote(idName)} holds vectors, but an id is one value."
            );

        var rows = RowsWithIdAndTime(table, id.Source, time.Source, options);
        var others = plans.Where(plan => plan != id && plan != time && plan.Kind != LoadedColumnKind.Ignore);
        var cells = new CellReader(table, rows, others.Append(time with { Kind = LoadedColumnKind.Curve }), options);
        var times = cells.Times(time.Source);
        var groups = new RowGroups(table, rows, id.Source, time.Source, times.Values, options.RepeatedTimes);

        var builder = new LongTable(table, cells, groups);
        var columns = plans
            .Where(plan => plan.Kind != LoadedColumnKind.Ignore)
            .Select(plan =>
                plan == id ? builder.Ids(id, idName)
                : plan == time ? builder.TimeVectors(time, timeName, times)
                : builder.Values(plan)
            );
        return ColumnPlan.Assemble(columns, groups.Rows.Length, options);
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
                        + $"Fill it in, or set {Messages.Option(nameof(CurveLoaderOptions.SkipRowsWithoutIdOrTime))} to leave such rows out."
                );
            }
        }
        return rows.Count > 0 || table.RowCount == 0
            ? [.. rows]
            : throw new InvalidDataException($"{table.Origin}: no row has both an id and a time.");
    }

    private MemoryColumn Ids(ColumnPlan plan, string name)
    {
        var firstRows = Array.ConvertAll(groups.Rows, group => group[0]);
        return plan.Source is TypedColumn typed && plan.Kind != LoadedColumnKind.Text
            ? typed.Pick(name, firstRows)
            : MemoryColumn.Texts(name, firstRows.Select(row => CellText.Compose(plan.Source.Text(row))));
    }

    private MemoryColumn TimeVectors(ColumnPlan plan, string name, Times times)
    {
        var curves = groups.Points(rows => times.Values[rows[0]]);
        return MemoryColumn.NumberVectors(
            name,
            curves,
            times.AreDates || plan.AsDouble == true || Precision.TimesNeedDouble(curves)
        );
    }

    private MemoryColumn Values(ColumnPlan plan)
    {
        if (plan.Source is TypedColumn typed && KeepsItsType(plan, typed))
            return Carried(plan, typed);
        return cells.IsNumeric(plan.Source) || (plan.Source is TypedColumn && plan.Kind is null)
            ? Numbers(plan)
            : Texts(plan);
    }

    private bool KeepsItsType(ColumnPlan plan, TypedColumn column)
    {
        if (column.Type is NumberDataViewType)
            return false;
        if (column.Type is VectorDataViewType or KeyDataViewType)
            return true;
        if (plan.Kind is not null)
            return column.Type.Equals(plan.ItemType);
        // Booleans and dates have no missing value, and a boolean that varies is most useful as a curve of 0 and 1.
        return !groups.Rows.Any(group =>
            group.Any(column.IsMissing)
            || (column.Type is BooleanDataViewType && group.Any(row => !column.AreEqual(row, group[0])))
        );
    }

    private MemoryColumn Numbers(ColumnPlan plan)
    {
        var values = cells.Numbers(plan.Source);
        if (
            OneRowForEachId(plan, new Comparison(row => double.IsNaN(values[row]), (a, b) => values[a] == values[b])) is
            { } chosen
        )
        {
            var scalars = Array.ConvertAll(chosen, row => values[row]);
            return MemoryColumn.Numbers(plan.Name, scalars, plan.AsDouble ?? Precision.ValuesNeedDouble(scalars));
        }
        var curves = groups.Points(rows =>
            rows.Count == 1
                ? values[rows[0]]
                : rows.Select(row => values[row]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()
        );
        return MemoryColumn.NumberVectors(plan.Name, curves, plan.AsDouble ?? Precision.ValuesNeedDouble(curves));
    }

    private MemoryColumn Texts(ColumnPlan plan)
    {
        var texts = cells.Texts(plan.Source);
        var comparison = new Comparison(row => texts[row].Length == 0, (a, b) => texts[a] == texts[b]);
        return OneRowForEachId(plan, comparison) is { } chosen
            ? MemoryColumn.Texts(plan.Name, chosen.Select(row => texts[row]))
            : MemoryColumn.Vectors(
                plan.Name,
                new VectorDataViewType(TextDataViewType.Instance),
                groups.Points(rows => texts[OneRowForPoint(plan, rows, comparison)].AsMemory())
            );
    }

    private MemoryColumn Carried(ColumnPlan plan, TypedColumn column)
    {
        var comparison = new Comparison(column.IsMissing, column.AreEqual);
        if (OneRowForEachId(plan, comparison) is { } chosen)
            return column.Pick(plan.Name, Array.ConvertAll(chosen, Present));
        return column.PickVectors(plan.Name, groups.Points(rows => Present(OneRowForPoint(plan, rows, comparison))))
            ?? throw new InvalidDataException(
                $"{table.Origin}: column {Messages.Quote(column.Name)} holds vectors that vary within an id. "
                    + $"Give each slot a column of its own, or {Messages.SetKind(LoadedColumnKind.Ignore)}."
            );

        int Present(int row) =>
            column.Type is KeyDataViewType || !column.IsMissing(row)
                ? row
                : throw table.Fault(row, column, $"the value is missing, which the type {column.Type} cannot express.");
    }

    /// <summary>The row that holds each id's only value, or null if the column is to be a vector.</summary>
    private int[]? OneRowForEachId(ColumnPlan plan, Comparison comparison)
    {
        if (plan.IsVector == true)
            return null;
        var chosen = new int[groups.Rows.Length];
        for (var index = 0; index < chosen.Length; index++)
        {
            (chosen[index], var different) = comparison.Agree(groups.Rows[index]);
            if (different is not { } row)
                continue;
            var fix = Messages.SetKind(plan.IsNumber == true ? LoadedColumnKind.Curve : LoadedColumnKind.TextSequence);
            return plan.IsVector is null
                ? null
                : throw Conflict(
                    plan,
                    chosen[index],
                    row,
                    $"but the column is to have one value for each id. Correct it, or {fix}."
                );
        }
        return chosen;
    }

    private int OneRowForPoint(ColumnPlan plan, ArraySegment<int> rows, Comparison comparison)
    {
        var (chosen, different) = comparison.Agree(rows);
        return different is { } row
            ? throw Conflict(
                plan,
                chosen,
                row,
                $"at the same id and time, and only numbers can be averaged. Correct it, or {Messages.SetKind(LoadedColumnKind.Ignore)}."
            )
            : chosen;
    }

    private InvalidDataException Conflict(ColumnPlan plan, int first, int row, string problem) =>
        table.Fault(
            row,
            plan.Source,
            $"{Messages.Quote(plan.Source.Text(row))} differs from {Messages.Quote(plan.Source.Text(first))} on {table.Place(first)}, {problem}"
        );

    private sealed record Comparison(Func<int, bool> IsMissing, Func<int, int, bool> AreEqual)
    {
        /// <summary>
        /// The first row that has a value (or any row, if none has), and the first that has another value.
        /// </summary>
        public (int Chosen, int? Different) Agree(ReadOnlySpan<int> rows)
        {
            var chosen = rows[0];
            foreach (var row in rows[1..])
            {
                if (IsMissing(chosen))
                    chosen = row;
                else if (!IsMissing(row) && !AreEqual(chosen, row))
                    return (chosen, row);
            }
            return (chosen, null);
        }
    }
}
