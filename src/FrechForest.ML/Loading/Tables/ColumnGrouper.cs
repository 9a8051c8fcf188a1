using FrechForest.ML.Loading.Cells;
using FrechForest.ML.Loading.Views;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Tables;

/// <summary>Makes one value or one vector for each id from a column of a long table.</summary>
internal sealed class ColumnGrouper(SourceTable table, CellReader cells, RowGroups groups, bool hasMeasures)
{
    public MemoryColumn Ids(ColumnPlan plan, string name)
    {
        var firstRows = Array.ConvertAll(groups.Rows, group => group[0]);
        return plan.Source is TypedColumn typed && plan.Kind != LoadedColumnKind.Text
            ? typed.Pick(name, firstRows)
            : MemoryColumn.Texts(name, firstRows.Select(row => CellText.Compose(plan.Source.Text(row))));
    }

    public MemoryColumn? Values(ColumnPlan plan)
    {
        if (plan.Kind == LoadedColumnKind.Boolean)
            return Booleans(plan);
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
        var comparison = new Comparison(row => double.IsNaN(values[row]), (a, b) => values[a] == values[b]);
        if (OneRowForEachId(plan, comparison) is { } chosen)
        {
            var scalars = Array.ConvertAll(chosen, row => values[row]);
            return MemoryColumn.Numbers(plan.Name, scalars, plan.AsDouble ?? Precision.ValuesNeedDouble(scalars));
        }
        // A column that differs between the measures of one visit, such as a reference limit, has no mean.
        var mayAverage = !hasMeasures || plan.Source is MeasureColumn;
        var curves = groups.Points(rows =>
            mayAverage ? Mean(values, rows) : values[OneRowForPoint(plan, rows, comparison)]
        );
        return MemoryColumn.NumberVectors(plan.Name, curves, plan.AsDouble ?? Precision.ValuesNeedDouble(curves));
    }

    private static double Mean(double[] values, ReadOnlySpan<int> rows)
    {
        if (rows.Length == 1)
            return values[rows[0]];
        var (sum, count) = (0.0, 0);
        foreach (var row in rows)
        {
            if (!double.IsNaN(values[row]))
                (sum, count) = (sum + values[row], count + 1);
        }
        return count == 0 ? double.NaN : sum / count;
    }

    private MemoryColumn? Booleans(ColumnPlan plan)
    {
        var flags = cells.Booleans(plan.Source);
        var comparison = new Comparison(row => flags[row] is null, (a, b) => flags[a] == flags[b]);
        return plan.BooleanColumn(table, flags, OneRowForEachId(plan, comparison)!);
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
        if (plan.IsVector ?? plan.Source is MeasureColumn)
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
        if (different is not { } row)
            return chosen;
        var ignore = Messages.SetKind(LoadedColumnKind.Ignore);
        var problem =
            hasMeasures && plan.Source is not MeasureColumn
                ? $"at the same id and time. If it only describes the measure, as a unit does, {ignore}."
                : "at the same id and time, and only numbers can be averaged. "
                    + (hasMeasures ? "" : $"{RepeatedRows.AdviceOn(plan.Source)} ")
                    + $"Otherwise correct it, or {ignore}.";
        throw Conflict(plan, chosen, row, problem);
    }

    private InvalidDataException Conflict(ColumnPlan plan, int first, int row, string problem) =>
        table.Fault(
            row,
            plan.Source,
            $"{Messages.Quote(plan.Source.Text(row))} differs from {Messages.Quote(plan.Source.Text(first))} on "
                + $"{table.Place(first)}, {problem}"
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
