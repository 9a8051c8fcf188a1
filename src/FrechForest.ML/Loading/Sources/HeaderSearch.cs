using System.Globalization;
using FrechForest.ML.Loading.Cells;

namespace FrechForest.ML.Loading.Sources;

/// <summary>Where a table starts, and the names of its columns.</summary>
/// <param name="Open">Starts the records afresh.</param>
/// <param name="Origin">What messages call the file or sheet.</param>
/// <param name="Line">The line of the header or, if there is none, of the first row.</param>
/// <param name="Names">The names as written, or the positions from 1.</param>
internal sealed record Header(Func<RecordReader> Open, string Origin, int Line, string[] Names);

/// <summary>Looks for the first record that has all the expected names. What stands above it is a title.</summary>
internal sealed class HeaderSearch(string origin, ExpectedColumns expected, CurveLoaderOptions options)
{
    private const int RecordsSearched = 100;
    private const int CommentsSearched = 100_000;

    private static readonly string NoHeaderAdvice =
        $"If there is no header, set {Messages.Option(nameof(CurveLoaderOptions.HasHeader))} to false, "
        + "and name the columns by position: \"1\", \"2\" and so on.";

    private Header? _nearest;
    private (int Found, int Width) _nearestScore;
    private string? _firstCell;

    /// <summary>Tries each way to read the records, such as each separator. Null if none shows the names.</summary>
    public Header? Find(Func<RecordReader>[] readings)
    {
        if (!options.HasHeader)
            return readings.Select(Positions).FirstOrDefault(header => header is not null);

        Header? commented = null;
        // The first line under every separator comes first, which spares a wide file a hundred under the wrong ones.
        foreach (var depth in (int[])[1, RecordsSearched])
        {
            foreach (var open in readings)
            {
                var (header, inComment) = Scan(open, depth);
                if (header is not null)
                    return header;
                commented ??= inComment;
            }
        }
        return commented;
    }

    public InvalidDataException NotFound()
    {
        if (_nearest is null)
            return new InvalidDataException($"{origin} is empty.");
        if (FileFormats.DescribeText(_firstCell ?? "") is { } format)
            return new InvalidDataException($"{origin} is {format}");

        var names = new ColumnNames(_nearest.Names);
        var absent = Messages.List(expected.Names.Where(name => !names.Resembles(name)));
        var advice =
            _nearestScore.Width == 1
                ? $" If another character parts the cells, set {Messages.Option(nameof(CurveLoaderOptions.Separator))}."
            : options.HasHeader && IsMostlyNumbers(_nearest.Names) ? " " + NoHeaderAdvice
            : "";
        return new InvalidDataException(
            options.HasHeader
                ? $"{_nearest.Origin}: no header in the first {RecordsSearched} lines has the column {absent}. "
                    + $"Line {_nearest.Line} has {Messages.List(_nearest.Names)}.{advice}"
                : $"{_nearest.Origin} has no column {absent}. With no header, the columns are named by position, "
                    + $"from '1' to '{_nearest.Names.Length}'.{advice}"
        );
    }

    private Header? Positions(Func<RecordReader> open)
    {
        var records = open();
        while (records.Read())
        {
            if (records.StartsWithHash && !records.StartsWithNumberSign)
                continue;
            _firstCell ??= records[0].ToString();
            string[] names = [.. Enumerable.Range(1, records.Count).Select(position => CellText.Format(position))];
            var header = new Header(open, records.Origin, records.Line, names);
            return HasExpectedNames(header) ? header : null;
        }
        return null;
    }

    // A comment may list the columns above the true header, so it serves only where there is no other.
    private (Header? Header, Header? InComment) Scan(Func<RecordReader> open, int depth)
    {
        var records = open();
        Header? inComment = null;
        string[] above = [];
        for (int searched = 0, comments = 0; searched < depth && comments < CommentsSearched && records.Read(); )
        {
            var header = new Header(open, records.Origin, records.Line, records.ToArray());
            if (records.StartsWithHash)
            {
                comments++;
                header = header with { Names = WithoutHash(header.Names, records.Separator) };
                inComment = HasExpectedNames(header) ? header : inComment;
                continue;
            }
            searched++;
            // ARFF has its comments after a per cent sign.
            _firstCell ??= header.Names[0].StartsWith('%') ? null : header.Names[0];
            if (HasExpectedNames(header))
                return IsData(header.Names, above)
                    ? throw records.Fault($"the names are found here, but this looks like data. {NoHeaderAdvice}")
                    : (header, null);
            above = header.Names;
        }
        return (null, inComment);
    }

    private bool HasExpectedNames(Header header)
    {
        var found = expected.Names.Count(new ColumnNames(header.Names).Resembles);
        var score = (found, header.Names.Count(name => name.Length > 0));
        if (score.CompareTo(_nearestScore) > 0)
            (_nearest, _nearestScore) = (header, score);
        return found == expected.Names.Length;
    }

    // NumPy writes its header as a comment, "# id,t,y", whereas in "#,id,t,y" the hash names a column.
    private string[] WithoutHash(string[] names, char? separator)
    {
        if (names[0] == "#" && separator == ' ')
            return names[1..];
        var bare = names[0].TrimStart('#', ' ');
        return new ColumnNames(expected.Names).Resembles(bare) ? [bare, .. names[1..]] : names;
    }

    /// <summary>Names that are numbers may turn up in any row of a file that has no header.</summary>
    private bool IsData(string[] cells, string[] above)
    {
        if (!expected.Names.All(IsNumber))
            return false;
        if (above.Length == cells.Length && IsMostlyNumbers(above))
            return true;
        // A wide table has its times as names. In a long one, numbers are names only if they count the columns.
        var numbers = cells.Where(cell => cell.Length > 0).ToList();
        return expected.RepeatedId is not null
            && !(
                int.TryParse(numbers.FirstOrDefault(), CultureInfo.InvariantCulture, out var first)
                && numbers
                    .Select((number, index) => number == CellText.Format((long)first + index))
                    .All(counts => counts)
            );
    }

    private static bool IsMostlyNumbers(string[] cells) => cells.Count(IsNumber) * 2 > cells.Length;

    private static bool IsNumber(string cell) => NumberText.IsNumber(cell);
}
