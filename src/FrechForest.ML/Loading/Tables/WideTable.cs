using System.Text.RegularExpressions;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading;

/// <summary>Joins ranges of columns into vectors.</summary>
internal static partial class WideTable
{
    public static IDataView Gather(
        SourceTable table,
        IReadOnlyList<ColumnRange> ranges,
        string? idName,
        CurveLoaderOptions options
    )
    {
        var plans = ColumnPlan.For(table, options);
        var id = idName is null ? -1 : table.IndexOf(idName);
        if (idName is not null)
            plans[id] = plans[id] with { Name = idName, Kind = LoadedColumnKind.Text };
        var slots = ranges.Select(range => Slots(table, plans, range, options.Schema)).ToList();
        var inRanges = slots.SelectMany(indices => indices).ToHashSet();
        if (inRanges.Contains(id))
            throw new InvalidDataException(
                $"{table.Origin}: the id column {Messages.Quote(idName)} lies inside a range."
            );
        foreach (var index in inRanges)
            plans[index] = plans[index] with { Kind = LoadedColumnKind.Scalar };

        var rows = Enumerable.Range(0, table.RowCount).ToArray();
        var cells = new CellReader(table, rows, plans, options);
        var starts = Enumerable.Range(0, ranges.Count).ToLookup(range => slots[range].Min());
        var columns = new List<MemoryColumn>();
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

    private static int[] Slots(SourceTable table, ColumnPlan[] plans, ColumnRange range, DataViewSchema? schema)
    {
        var trained = schema?.GetColumnOrNull(range.Name);
        var (first, last) = (table.IndexOf(range.FirstColumnName), table.IndexOf(range.LastColumnName));
        int[] slots;
        if (trained is { } column && column.HasSlotNames())
        {
            // By name, so that a scoring file with its columns in another order fills the same slots.
            VBuffer<ReadOnlyMemory<char>> names = default;
            column.GetSlotNames(ref names);
            slots = [.. names.DenseValues().Select(name => table.IndexOf(name.ToString()))];
        }
        else
        {
            slots =
            [
                .. Enumerable
                    .Range(0, Math.Abs(last - first) + 1)
                    .Select(step => first + (step * Math.Sign(last - first)))
                    .Where(index => plans[index].Kind != LoadedColumnKind.Ignore),
            ];
        }
        if (slots.Length == 0 || slots[0] != first || slots[^1] != last)
            throw new InvalidDataException(
                $"{table.Origin}: an end of the range {Messages.Quote(range.Name)} is ignored, or is another column in the given schema."
            );
        if (trained?.Type is VectorDataViewType { Size: > 0 } type && type.Size != slots.Length)
            throw new InvalidDataException(
                $"{table.Origin}: the range {Messages.Quote(range.Name)} has {slots.Length} columns, but {type.Size} in the given schema."
            );
        return slots;
    }

    private static MemoryColumn Single(SourceTable table, CellReader cells, ColumnPlan plan, bool mayBeId)
    {
        if (plan.IsVector == true)
            throw new InvalidDataException(
                $"{table.Origin}: column {Messages.Quote(plan.Name)} cannot be a vector. In a wide table only a range can."
            );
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
        var bySlot = Array.ConvertAll(slots, cells.Numbers);
        var byRow = Enumerable
            .Range(0, table.RowCount)
            .Select(row => Array.ConvertAll(bySlot, values => values[row]))
            .ToArray();
        var asDouble = ColumnPlan.IsDoubleIn(options.Schema, range.Name) ?? Precision.ValuesNeedDouble(byRow);
        yield return MemoryColumn
            .NumberVectors(range.Name, byRow, asDouble, slots.Length)
            .WithSlotNames(slots.Select(slot => slot.Name));
        if (range.TimeColumnName is not { } name)
            yield break;

        var times = HeaderTimes(table, slots, cells.DecimalSeparator, options);
        asDouble =
            times.AreDates
            || ColumnPlan.IsDoubleIn(options.Schema, name) == true
            || Precision.TimesNeedDouble([times.Values]);
        var once = MemoryColumn.NumberVectors(name, [times.Values], asDouble, slots.Length);
        yield return once with
        {
            MakeGetter = _ => once.MakeGetter(() => 0),
        };
    }

    private static Times HeaderTimes(
        SourceTable table,
        SourceColumn[] slots,
        char decimalSeparator,
        CurveLoaderOptions options
    )
    {
        // Words are dropped only if every header has the same: 'day 7' and 'day 30' give times, '7 days' and '2 months'
        // do not.
        var parts = Array.ConvertAll(slots, slot => Affixed().Match(slot.Name));
        var sameWords =
            options.TimeFormat is null
            && parts.All(part => part.Success)
            && parts
                .Select(part => $"{part.Groups["before"]}|{part.Groups["after"]}")
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .Count() == 1;
        var headers = new TextColumn("");
        for (var slot = 0; slot < slots.Length; slot++)
            headers.Add(sameWords ? parts[slot].Groups["time"].Value : slots[slot].Name);

        int[] all = [.. Enumerable.Range(0, slots.Length)];
        var times = new TimeReader(headers, all, options, Fault).ReadDatesOrClocks()
            ?? new Times(Array.ConvertAll(all, Number), AreDates: false);
        foreach (var slot in all.Skip(1).Where(slot => times.Values[slot] <= times.Values[slot - 1]))
            throw Fault(slot, $"its time does not come after that of {Messages.Quote(slots[slot - 1].Name)}.");
        return times;

        double Number(int slot) =>
            (
                NumberText.TryParse(headers.Text(slot), decimalSeparator, out var time)
                || NumberText.TryParse(headers.Text(slot), decimalSeparator == '.' ? ',' : '.', out time)
            ) && NumberText.Objection(time) is null
                ? time
                : throw Fault(slot, "it names no time.");

        Exception Fault(int slot, string problem) =>
            new InvalidDataException($"{table.Origin}, header {Messages.Quote(slots[slot].Name)}: {problem}");
    }

    // A hyphen straight after a letter joins words, as in 'day-7'. Elsewhere it is a minus sign.
    [GeneratedRegex(@"^(?<before>[^0-9]*?)(?<time>(?:(?<!\p{L})-)?[0-9](?:.*[0-9])?)(?<after>[^0-9]*)$")]
    private static partial Regex Affixed();
}
