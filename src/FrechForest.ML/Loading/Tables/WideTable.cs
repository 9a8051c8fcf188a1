using FrechForest.ML.Loading.Cells;
using FrechForest.ML.Loading.Views;
using Microsoft.ML;

namespace FrechForest.ML.Loading.Tables;

/// <summary>Joins ranges of columns into vectors.</summary>
internal static class WideTable
{
    public static IDataView Gather(
        SourceTable table,
        IReadOnlyList<ColumnRange> ranges,
        string? idName,
        CurveLoaderOptions options
    )
    {
        if (idName is not null)
            table = JoinedColumns.WithId(table, idName, options);
        var plans = ColumnPlan.For(table, options);
        var id = idName is null ? -1 : table.IndexOf(idName);
        if (idName is not null)
            plans[id] = plans[id] with { Name = idName, Kind = LoadedColumnKind.Text };
        var slots = ranges.Select(range => RangeSlots.Find(table, plans, range, ranges, options.Schema)).ToList();
        var inRanges = slots.SelectMany(indices => indices).ToHashSet();
        if (inRanges.Contains(id))
            throw new InvalidDataException(
                $"{table.Origin}: the id column {Messages.Quote(idName)} lies inside a range."
            );
        foreach (var index in inRanges)
            plans[index] = plans[index] with { Kind = LoadedColumnKind.Scalar };

        var rows = Enumerable.Range(0, table.RowCount).ToArray();
        var cells = new CellReader(table, rows, plans.Select(plan => (plan.Source, plan.IsNumber)), options);
        var starts = Enumerable.Range(0, ranges.Count).ToLookup(range => slots[range].Min());
        var columns = new List<MemoryColumn?>();
        for (var index = 0; index < plans.Length; index++)
        {
            var plan = plans[index];
            foreach (var range in starts[index])
                columns.AddRange(
                    Vectors(table, cells, ranges[range], [.. slots[range].Select(slot => table.Columns[slot])], options)
                );
            if (index == id)
                columns.Add(MemoryColumn.Texts(plan.Name, rows.Select(row => CellText.Compose(plan.Source.Text(row)))));
            else if (!inRanges.Contains(index) && plan.Kind != LoadedColumnKind.Ignore)
                columns.Add(Single(table, cells, plan, mayBeId: idName is null));
        }
        return ColumnPlan.Assemble(columns, table.RowCount, options);
    }

    private static MemoryColumn? Single(SourceTable table, CellReader cells, ColumnPlan plan, bool mayBeId)
    {
        if (plan.IsVector == true)
            throw new InvalidDataException(
                $"{table.Origin}: column {Messages.Quote(plan.Name)} cannot be a vector. "
                    + "In a wide table only a range can."
            );
        if (plan.Kind == LoadedColumnKind.Boolean)
            return plan.BooleanColumn(table, cells.Booleans(plan.Source), [.. Enumerable.Range(0, table.RowCount)]);
        if (!cells.IsNumeric(plan.Source))
            return MemoryColumn.Texts(plan.Name, cells.Texts(plan.Source));
        var values = cells.Numbers(plan.Source);
        return MemoryColumn.Numbers(
            plan.Name,
            values,
            plan.AsDouble ?? (Precision.ValuesNeedDouble(values) || (mayBeId && Precision.IdsNeedDouble(values)))
        );
    }

    private static IEnumerable<MemoryColumn> Vectors(
        SourceTable table,
        CellReader cells,
        ColumnRange range,
        SourceColumn[] slots,
        CurveLoaderOptions options
    )
    {
        var numbers = slots.Distinct().ToDictionary(slot => slot, cells.Numbers);
        Times? times = null;
        if (range.TimeColumnName is not null)
            (slots, times) = new HeaderTimes(table, range, slots, cells.DecimalSeparator, options).Read();

        var bySlot = Array.ConvertAll(slots, slot => numbers[slot]);
        var byRow = Enumerable
            .Range(0, table.RowCount)
            .Select(row => Array.ConvertAll(bySlot, values => values[row]))
            .ToArray();
        var asDouble = ColumnPlan.IsDoubleIn(options.Schema, range.Name) ?? Precision.ValuesNeedDouble(byRow);
        yield return MemoryColumn
            .NumberVectors(range.Name, byRow, asDouble, slots.Length)
            .WithSlotNames(slots.Select(slot => slot.Name));
        if (range.TimeColumnName is not { } name || times is null)
            yield break;

        var once = TimeColumn.Create(
            name,
            [times.Values],
            times.Unit,
            slots.Length,
            options.Schema,
            table.Origin,
            table.Warn
        );
        yield return once with
        {
            MakeGetter = _ => once.MakeGetter(() => 0),
        };
    }
}
