using System.Text.RegularExpressions;
using FrechForest.ML.Loading.Cells;

namespace FrechForest.ML.Loading.Sources;

/// <summary>Reads the records below a header into columns of text.</summary>
internal sealed partial class TableReader
{
    private readonly RecordReader _records;
    private readonly string[] _names;
    private readonly string _widthSource;
    private readonly List<int> _lines = [];
    private readonly List<int> _linesWithHash = [];

    /// <summary>One more than there are names, since R writes no name above its row names.</summary>
    private readonly TextColumn[] _columns;
    private bool _allHaveSpareCell,
        _allStartQuoted = true,
        _anySpareCellQuoted;
    private InvalidDataException? _firstOverflow;
    private int? _firstCommentLikeRow;

    private TableReader(RecordReader records, Header header, bool hasHeader)
    {
        _records = records;
        var names = Array.ConvertAll(header.Names, ColumnNames.Tidy);
        _names = names[..(Array.FindLastIndex(names, name => name.Length > 0) + 1)];
        _columns = [.. _names.Append("").Select(name => new TextColumn(name))];
        _allHaveSpareCell = hasHeader && names.Length == _names.Length;
        _widthSource = hasHeader ? "the header names" : "the first row has";
    }

    private int Width => _names.Length;

    public static SourceTable Read(
        Header header,
        ExpectedColumns expected,
        CurveLoaderOptions options,
        Action<string> warn
    )
    {
        var records = header.Open();
        while (records.Line < header.Line && records.Read())
            continue;
        var reader = new TableReader(records, header, options.HasHeader);
        if (options.HasHeader)
            reader.PassHeader(options.SkipRowsAfterHeader);
        else
            reader.AddRow();
        while (records.Read())
            reader.AddRow();

        var table = reader.Finish(header, expected, warn);
        if (options.HasHeader && AreNumbersInNoOrder(header.Names))
            warn(
                $"{table.Origin}: the header holds only numbers, in no order. If it is a row of data, set "
                    + $"{Messages.Option(nameof(CurveLoaderOptions.HasHeader))} to false."
            );
        RefuseTotals(table, options);
        return table;
    }

    private void PassHeader(int rowsToSkip)
    {
        CheckQuotes();
        // A row of units may be blank, and must not cost a row of data then.
        var lastSkipped = (long)_records.Number + rowsToSkip;
        while (rowsToSkip > 0 && _records.Read())
        {
            if (_records.Number > lastSkipped)
            {
                AddRow();
                return;
            }
        }
    }

    private void AddRow()
    {
        var filled = _records.FilledCount;
        if (IsComment(filled))
        {
            if (_records.ToArray().Any(cell => NumberText.IsNumber(cell)) && filled >= Width)
                _firstCommentLikeRow ??= _records.Line;
            return;
        }
        CheckQuotes();
        _allHaveSpareCell &= _records.Count == Width + 1;
        if (filled > Width)
            _firstOverflow ??= WrongWidth("Name every column, and put quotes around cells that hold the separator.");
        if (_firstOverflow is not null && !_allHaveSpareCell)
            throw _firstOverflow;
        if (_records.Count < Width)
            throw WrongWidth(
                _records.Separator == ' '
                    ? "Write NA in each empty cell, and put quotes around names that hold a space."
                    : "Write a separator for each empty cell too, or remove the line if it is no data."
            );
        if (_lines.Count == Limits.Rows)
            throw _records.Fault(Messages.OverLimit(Limits.Rows, "rows"));

        _lines.Add(_records.Line);
        if (_records.StartsWithHash && _records[0] is not ("#N/A" or "#NULL!"))
            _linesWithHash.Add(_records.Line);
        for (var index = 0; index < (_allHaveSpareCell ? Width + 1 : Width); index++)
            _columns[index].Add(_records[index]);
        _allStartQuoted &= _records.IsQuoted(0);
        _anySpareCellQuoted |= _allHaveSpareCell && _records.IsQuoted(Width);
    }

    // Ids such as #7 and #A1 make a line data. So may any hash, if the line has the shape of a row.
    private bool IsComment(int filled)
    {
        if (!_records.StartsWithHash)
            return false;
        var hasShapeOfRow = _records.Count >= Width && filled <= Width && filled >= Math.Min(2, Width);
        var mayBeId = _records.StartsWithNumberSign || _linesWithHash.Count > 0;
        return _records.StartsAsProse || !(hasShapeOfRow || mayBeId);
    }

    private SourceTable Finish(Header header, ExpectedColumns expected, Action<string> warn)
    {
        var (origin, placeName, lines) = (_records.Origin, _records.PlaceName, _lines);
        if (lines.Count == 0)
            throw new InvalidDataException($"{origin} has a header but no rows.");
        if (_linesWithHash.Count > 0 && _linesWithHash.Count < lines.Count)
            warn(
                $"{origin}, {placeName} {_linesWithHash[0]} starts with #, but has the cells of a row and is read as "
                    + "data. If it is a comment, remove it."
            );

        if (_firstCommentLikeRow is { } line)
            warn(
                $"{origin}, {placeName} {line} looks like a row, but starts with # and is passed over as a comment, as "
                    + "are any like it. If it is data, put its first cell in quotes."
            );

        string[] names = HasRowNames(expected, warn) ? ["", .. _names] : _names;
        var columns = new List<SourceColumn>();
        var taken = new HashSet<string>();
        for (var index = 0; index < names.Length; index++)
        {
            if (names[index].Length == 0 && _columns[index].IsBlank)
                continue;
            // An unnamed column with values, such as the row numbers of R and pandas, is kept under its position.
            _columns[index].Name = names[index].Length > 0 ? names[index] : $"Column{index + 1}";
            if (!taken.Add(_columns[index].Name))
                throw _records.Fault(
                    header.Line,
                    $"two columns are named {Messages.Quote(_columns[index].Name)}. Rename one."
                );
            columns.Add(_columns[index]);
        }
        return new SourceTable(origin, columns, lines.Count, row => $"{placeName} {lines[row]}", warn)
        {
            IsFile = true,
            Separator = _records.Separator,
        };
    }

    /// <summary>Whether each row has a cell more than the header because R's write.table put its name first.</summary>
    private bool HasRowNames(ExpectedColumns expected, Action<string> warn)
    {
        if (!_allHaveSpareCell || !CouldHaveRowNames(expected))
            return _firstOverflow is null ? false : throw _firstOverflow;
        var spareCellIsReal = _firstOverflow is not null || _anySpareCellQuoted;
        if (spareCellIsReal && _allStartQuoted)
            return true;

        // An empty last cell may only be a separator that ends each line. Then the ids tell, if they can.
        var hasRowNames = spareCellIsReal || OnlyShiftedIdsRepeat(expected.RepeatedId);
        if (hasRowNames || AreRowNumbers(_columns[0]))
            warn(
                $"{_records.Origin}: each row has one cell more than the header. "
                    + (
                        hasRowNames
                            ? "The first is read as a row name, as R writes it. If the last lacks its name, add it."
                            : "The last is empty and is passed over. If the first is R's row name, give it a header."
                    )
            );
        return hasRowNames;
    }

    // Between commas, a spare cell is as often half of a number with a decimal comma.
    private bool CouldHaveRowNames(ExpectedColumns expected) =>
        DistinctCount(_columns[0]) == _lines.Count
        && (_allStartQuoted || _records.Separator != ',' || OnlyShiftedIdsRepeat(expected.RepeatedId));

    private bool OnlyShiftedIdsRepeat(string? id) =>
        id is not null
        && AreRowNumbers(_columns[0])
        && new ColumnNames(_names).Find(id) is { } index
        && DistinctCount(_columns[index]) == _lines.Count
        && DistinctCount(_columns[index + 1]) is > 1 and var shifted
        && shifted < _lines.Count;

    // A subset of a data frame keeps its rows' numbers, so they may have gaps.
    private static bool AreRowNumbers(TextColumn column) =>
        Enumerable
            .Range(0, column.Count)
            .All(row =>
                column.Text(row) is [>= '1' and <= '9', .. var rest] && !rest.ContainsAnyExceptInRange('0', '9')
            );

    private static int DistinctCount(TextColumn column) =>
        Enumerable.Range(0, column.Count).Select(row => column.Text(row).ToString()).Distinct().Count();

    private InvalidDataException WrongWidth(string advice) =>
        _records.Fault($"{_widthSource} {Width} columns, but the row has {_records.Count}. {advice}");

    private void CheckQuotes()
    {
        if (_records.HasBrokenQuotes)
            throw _records.Fault(
                "a quoted cell is not closed, or goes on after its closing quote. Inside quotes, write a quote twice."
            );
    }

    private static bool AreNumbersInNoOrder(string[] names)
    {
        var numbers = Array.ConvertAll(names, name =>
            NumberText.TryParse(name, '.', out var number) ? number : double.NaN
        );
        var steps = numbers.Zip(numbers.Skip(1), (first, second) => second - first).ToList();
        return !numbers.Any(double.IsNaN) && steps.Any(step => step < 0) && steps.Any(step => step > 0);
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
                $"{Messages.Quote(first.Text(last))} looks like a row of totals. Remove it or, if it is data, "
                    + $"{Messages.SetKind(LoadedColumnKind.Text)}."
            );
    }

    [GeneratedRegex("^(?:(?:grand )?totals?|sum):?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TotalWord();
}
