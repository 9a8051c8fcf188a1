using System.Text;
using FrechForest.ML.Loading.Cells;

namespace FrechForest.ML.Loading.Tables;

/// <summary>Makes one id or time from several columns. It is missing where any of its parts is.</summary>
internal static class JoinedColumns
{
    private enum Field
    {
        Other,
        Quarter,
        Month,
        Week,
        Day,
        Hour,
        Minute,
        Second,
    }

    /// <summary>Adds an id such as <c>7|placebo</c>. Its parts stay, since they may be features.</summary>
    public static SourceTable WithId(SourceTable table, string name, CurveLoaderOptions options)
    {
        if (options.IdColumnNames.Count == 0)
            return table;
        var missing = new MissingMarkers(options);
        SourceColumn[] parts = [.. options.IdColumnNames.Select(part => table[part])];
        var id = new TextColumn(name);
        for (var row = 0; row < table.RowCount; row++)
        {
            // The escapes keep ("a|b", "c") apart from ("a", "b|c").
            var cells = parts.Select(part => part.Text(row).ToString().Replace(@"\", @"\\").Replace("|", @"\|"));
            id.Add(parts.Any(part => missing.IsMissingId(part.Text(row))) ? "" : string.Join('|', cells));
        }
        return Insert(table, id, parts, keepsParts: true);
    }

    /// <summary>Replaces the parts of a time with their text in one of the spellings that are read.</summary>
    public static SourceTable WithTime(SourceTable table, string name, CurveLoaderOptions options)
    {
        if (options.TimeColumnNames.Count == 0)
            return table;
        var missing = new MissingMarkers(options);
        SourceColumn[] parts = [.. options.TimeColumnNames.Select(part => table[part])];
        var fields = Array.ConvertAll(parts, part => options.TimeFormat is null ? FieldOf(part.Name) : Field.Other);
        var (time, text) = (new TextColumn(name), new StringBuilder());
        for (var row = 0; row < table.RowCount; row++)
        {
            text.Clear().Append(parts[0].Text(row));
            for (var index = 1; index < parts.Length; index++)
                text.Append(Continuation(parts[index].Text(row).ToString(), fields, index));
            // A day's number and a clock time make a duration.
            if (fields[0] == Field.Day && parts.Length > 1 && IsCount(parts[0].Text(row)))
                text.Insert(parts[0].Text(row).Length, " days");
            time.Add(parts.Any(part => missing.IsMissingNumber(part.Text(row))) ? "" : text.ToString());
        }
        return Insert(table, time, parts, keepsParts: false);
    }

    // A bare number says nothing about itself, so its column's name decides how it is joined.
    private static string Continuation(string cell, Field[] fields, int index)
    {
        var (twoDigits, isLast) = (cell.PadLeft(2, '0'), index == fields.Length - 1);
        return (fields[index - 1], IsCount(cell) ? fields[index] : Field.Other) switch
        {
            (_, Field.Quarter) => " Q" + cell,
            (_, Field.Week) => " W" + cell,
            (_, Field.Month) or (Field.Month, Field.Day) => "-" + twoDigits,
            (_, Field.Hour) when cell.Length <= 2 => " " + twoDigits + (isLast ? ":00" : ""),
            (Field.Hour, Field.Minute) or (Field.Minute, Field.Second) when fields[0] != Field.Minute => ":"
                + twoDigits,
            _ => " " + cell,
        };
    }

    private static bool IsCount(ReadOnlySpan<char> cell) =>
        cell.Length is > 0 and <= 5 && !cell.ContainsAnyExceptInRange('0', '9');

    // The last word counts, as in "visit_month".
    private static Field FieldOf(string name) =>
        name.Split('_', ' ', '.')[^1].ToUpperInvariant() switch
        {
            "QUARTER" or "QTR" => Field.Quarter,
            "MONTH" or "MON" or "MO" or "MNTH" => Field.Month,
            "WEEK" or "WK" => Field.Week,
            "DAY" or "DY" or "DD" => Field.Day,
            "HOUR" or "HR" or "HH" => Field.Hour,
            "MINUTE" or "MIN" => Field.Minute,
            "SECOND" or "SEC" or "SS" => Field.Second,
            _ => Field.Other,
        };

    // The joined column stands where its first part did, and may take a part's name.
    private static SourceTable Insert(SourceTable table, TextColumn joined, SourceColumn[] parts, bool keepsParts)
    {
        var namesake = table.Names.Find(joined.Name) is { } index ? table.Columns[index] : null;
        if (namesake is not null && !parts.Contains(namesake))
            throw new InvalidDataException(
                $"{table.Origin} already has a column {Messages.Quote(joined.Name)}. Give the joined one another name."
            );
        var columns = table.Columns.ToList();
        columns.Insert(columns.IndexOf(parts[0]), joined);
        columns.RemoveAll(column => column == namesake || (!keepsParts && parts.Contains(column)));
        return table.WithColumns(columns);
    }
}
