using System.Text.RegularExpressions;
using FrechForest.ML.Loading.Cells;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Tables;

/// <summary>Finds the columns of a wide table that belong to a range.</summary>
internal static partial class RangeSlots
{
    public static int[] Find(
        SourceTable table,
        ColumnPlan[] plans,
        ColumnRange range,
        IReadOnlyList<ColumnRange> allRanges,
        DataViewSchema? schema
    )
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
            var between = Enumerable
                .Range(0, Math.Abs(last - first) + 1)
                .Select(step => first + (step * Math.Sign(last - first)))
                .Where(index => plans[index].Kind != LoadedColumnKind.Ignore);
            slots = WithoutOtherSeries(table, [.. between], range, allRanges);
        }
        // Slots with times are sorted, so the ends of the range may stand anywhere among them.
        var hasEnds = range.TimeColumnName is null
            ? slots.Length > 0 && slots[0] == first && slots[^1] == last
            : slots.Contains(first) && slots.Contains(last);
        if (!hasEnds)
            throw new InvalidDataException(
                $"{table.Origin}: an end of the range {Messages.Quote(range.Name)} is ignored, "
                    + "or is another column in the given schema."
            );
        if (trained?.Type is VectorDataViewType { Size: > 0 } type && type.Size != slots.Length)
            throw new InvalidDataException(
                $"{table.Origin}: the range {Messages.Quote(range.Name)} has {slots.Length} columns, "
                    + $"but {type.Size} in the given schema."
            );
        return slots;
    }

    /// <summary>
    /// If both ends belong to one series, as bp1 and bp3 do, leaves out any other series that has the same numbers, as
    /// hr1 and hr2 have. A range from x1 to y8 is meant to mix, and keeps all.
    /// </summary>
    private static int[] WithoutOtherSeries(
        SourceTable table,
        int[] slots,
        ColumnRange range,
        IReadOnlyList<ColumnRange> allRanges
    )
    {
        var (first, last) = (table[range.FirstColumnName].Name, table[range.LastColumnName].Name);
        var time = TimeInName(first, last);
        var own = SeriesOf(first);
        // From Jan 2020 to Jan 2022, February is no other series.
        if (own != SeriesOf(last) || !NumbersOf(first).Any() || TimeLabels.HasCalendarPart(first))
            return slots;

        var bySeries = slots.ToLookup(slot => SeriesOf(table.Columns[slot].Name));
        if (bySeries.Count == 1)
            return slots;
        var ownNumbers = bySeries[own].SelectMany(slot => NumbersOf(table.Columns[slot].Name)).ToHashSet();
        var sizes = table.Columns.ToLookup(column => SeriesOf(column.Name));
        var others = bySeries
            .Where(series => series.Key != own && sizes[series.Key].Count() > 1)
            .Where(series => series.Any(slot => NumbersOf(table.Columns[slot].Name).Any(ownNumbers.Contains)))
            .ToList();

        var claimed = allRanges.Select(other => SeriesOf(other.FirstColumnName)).ToHashSet();
        var unclaimed = others.Where(series => !claimed.Contains(series.Key)).SelectMany(series => series).ToList();
        if (unclaimed.Count > 0)
            table.Warn(
                $"{table.Origin}: {Messages.List(unclaimed.Select(slot => table.Columns[slot].Name))} lie inside the "
                    + $"range {Messages.Quote(range.Name)} but belong to another series, and stay columns of their own."
            );
        return [.. slots.Except(others.SelectMany(series => series))];

        string SeriesOf(string name) =>
            (time?.Replace(name, "", count: 1) ?? string.Concat(name.Where(char.IsLetter))).ToUpperInvariant();
    }

    /// <summary>
    /// Finds the time in names that have a number of their own, as cd4_12 and w12_cd4 have. Null if the ends have none,
    /// and then letters alone tell the series apart.
    /// </summary>
    private static Regex? TimeInName(string first, string last) =>
        Array.Find([LastNumber(), LastWholeNumber(), FirstNumber()], time =>
            time.Replace(first, "", count: 1) is var rest
            && rest == time.Replace(last, "", count: 1)
            && NumberOfName().IsMatch(rest)
        );

    private static IEnumerable<string> NumbersOf(string name) =>
        Digits().Matches(name).Select(match => match.Value.TrimStart('0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"[0-9]+(?:\.[0-9]+)?", RegexOptions.RightToLeft)]
    private static partial Regex LastNumber();

    [GeneratedRegex("[0-9]+", RegexOptions.RightToLeft)]
    private static partial Regex LastWholeNumber();

    [GeneratedRegex(@"[0-9]+(?:\.[0-9]+)?")]
    private static partial Regex FirstNumber();

    // After a unit of time, as in d1_h0, the number is a second part of the time.
    [GeneratedRegex(
        @"\p{L}(?<!(?<!\p{L})(?:[hmdwq]|hr|hour|min|mo|month|day|wk|week))[_ ]?[0-9]",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NumberOfName();
}
