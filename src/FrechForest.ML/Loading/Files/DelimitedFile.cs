using System.Text.RegularExpressions;

namespace FrechForest.ML.Loading;

/// <summary>Finds the header and the separator of a text file, and reads the table below.</summary>
internal static partial class DelimitedFile
{
    private const int RecordsSearched = 100;

    /// <summary>The header is the first record that has all the <paramref name="required"/> names.</summary>
    public static SourceTable Read(string path, string[] required, CurveLoaderOptions options) =>
        TextFile.Read(path, options.CodePage, open =>
        {
            var (separator, headerLine) = FindHeader(
                path,
                open,
                required,
                options.Separator is { } given ? [given] : [',', ';', '\t', '|']
            );
            using var records = new RecordReader(path, open(), separator);
            while (records.Line < headerLine && records.Read())
                continue;
            var table = ReadTable(path, records, separator);
            RefuseTotals(table, options);
            return table;
        });

    private static (char Separator, int Line) FindHeader(
        string path,
        Func<TextReader> open,
        string[] required,
        char[] separators
    )
    {
        (int Found, int Width, int Line, string[] Cells, ColumnNames? Names) nearest = (0, 0, 0, [], null);
        // The first line under every separator comes first, which spares a wide file a hundred lines under the wrong
        // ones.
        foreach (
            var (separator, depth) in separators
                .Select(mark => (mark, 1))
                .Concat(separators.Select(mark => (mark, RecordsSearched)))
        )
        {
            using var records = new RecordReader(path, open(), separator);
            for (var searched = 0; searched < depth && records.Read(); searched++)
            {
                var names = new ColumnNames(records.Cells);
                var (found, width) = (required.Count(names.Resembles), records.Cells.Count(cell => !IsBlank(cell)));
                if (found == required.Length)
                    return (separator, records.Line);
                if ((found, width).CompareTo((nearest.Found, nearest.Width)) > 0)
                    nearest = (found, width, records.Line, records.Cells, names);
            }
        }
        if (nearest.Names is null)
            throw new InvalidDataException($"{path} is empty, or its first {RecordsSearched} lines are.");
        throw new InvalidDataException(
            $"{path}: no header in the first {RecordsSearched} lines has the column "
                + $"{Messages.List(required.Where(name => !nearest.Names.Resembles(name)))}. Line {nearest.Line} has {Messages.List(nearest.Cells)}."
                + (
                    nearest.Width == 1
                        ? $" If another character parts the cells, set {Messages.Option(nameof(CurveLoaderOptions.Separator))}."
                        : ""
                )
        );
    }

    private static SourceTable ReadTable(string path, RecordReader records, char separator)
    {
        CheckQuotes(path, records);
        var header = Array.ConvertAll(records.Cells, ColumnNames.Tidy);
        var width = Array.FindLastIndex(header, name => name.Length > 0) + 1;
        // An unnamed column with values, such as the row numbers of R and pandas, is kept under its position.
        var columns = header
            .Take(width)
            .Select((name, index) => new TextColumn(name.Length > 0 ? name : $"Column{index + 1}"))
            .ToArray();
        if (columns.CountBy(column => column.Name).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
            throw Messages.AtLine(path, records.Line, $"two columns are named {Messages.Quote(repeated)}. Rename one.");

        var lines = new List<int>();
        while (records.Read())
        {
            var cells = records.Cells;
            CheckQuotes(path, records);
            if (cells.All(IsBlank))
                continue;
            if (cells.Length < width || !cells.Skip(width).All(IsBlank))
            {
                throw Messages.AtLine(
                    path,
                    records.Line,
                    $"the header names {width} columns, but the row has {cells.Length}. "
                        + (
                            cells.Length < width
                                ? "Write a separator for each empty cell too, or remove the line if it is no data."
                                : "Name every column, and put quotes around cells that hold the separator."
                        )
                );
            }
            if (lines.Count == Limits.Rows)
                throw Messages.AtLine(path, records.Line, Messages.OverLimit(Limits.Rows, "rows"));
            lines.Add(records.Line);
            for (var index = 0; index < width; index++)
                columns[index].Add(cells[index]);
        }
        if (lines.Count == 0)
            throw new InvalidDataException($"{path} has a header but no rows.");
        return new SourceTable(
            path,
            [.. columns.Where((column, index) => header[index].Length > 0 || !column.IsBlank)],
            lines.Count,
            row => $"line {lines[row]}",
            separator
        );
    }

    private static void CheckQuotes(string path, RecordReader records)
    {
        if (records.HasBrokenQuotes)
            throw Messages.AtLine(
                path,
                records.Line,
                "a quoted cell is not closed, or goes on after its closing quote. Inside quotes, write a quote twice."
            );
    }

    private static void RefuseTotals(SourceTable table, CurveLoaderOptions options)
    {
        var last = table.RowCount - 1;
        if (
            last < 2
            || table.Columns.FirstOrDefault(column => !column.Text(last).IsEmpty) is not { } first
            || !TotalWord().IsMatch(first.Text(last))
        )
            return;
        var isDeclared = options.ColumnKinds.Keys.Any(name =>
            table.Names.Find(name) is { } index && table.Columns[index] == first
        );
        if (!isDeclared && !Enumerable.Range(0, last).Any(row => first.Text(row).SequenceEqual(first.Text(last))))
            throw table.Fault(
                last,
                first,
                $"{Messages.Quote(first.Text(last))} looks like a row of totals. Remove it or, if it is data, {Messages.SetKind(LoadedColumnKind.Text)}."
            );
    }

    private static bool IsBlank(string cell) => CellText.Trim(cell).IsEmpty;

    [GeneratedRegex("^(?:(?:grand )?totals?|sum):?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TotalWord();
}
