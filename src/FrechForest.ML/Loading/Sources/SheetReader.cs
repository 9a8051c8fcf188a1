using System.Globalization;
using ExcelDataReader;
using FrechForest.ML.Loading.Cells;

namespace FrechForest.ML.Loading.Sources;

/// <summary>Gives the rows of a sheet as the text that a CSV file would hold.</summary>
internal sealed class SheetReader(string origin, Workbook workbook, IExcelDataReader sheet, char decimalSeparator)
    : RecordReader(origin)
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    // A cell that is merged downwards, as an id beside its visits often is, counts in each of its rows.
    private readonly ILookup<int, CellRange> _mergesByFirstRow = (sheet.MergeCells ?? []).ToLookup(range =>
        range.FromRow
    );
    private readonly Dictionary<int, (int LastRow, string Text)> _mergesByColumn = [];
    private long _characters;

    public override string PlaceName => "row";

    protected override bool ReadRecord()
    {
        if (workbook.Guard(ReadCells) is not { } cells)
            return false;
        var row = Line++;
        foreach (var range in _mergesByFirstRow[row].Where(range => (uint)range.FromColumn < cells.Length))
            _mergesByColumn[range.FromColumn] = (range.ToRow, cells[range.FromColumn]);
        for (var column = 0; column < cells.Length; column++)
        {
            var isMerged = _mergesByColumn.TryGetValue(column, out var merge) && row <= merge.LastRow;
            var cell = isMerged ? merge.Text : cells[column];
            Append(cell);
            EndCell();
            _characters += cell.Length;
        }
        // A text is stored once however many cells show it, so the archive's size does not bound the table's.
        workbook.CheckExpansion(_characters);
        return true;
    }

    private string[]? ReadCells() => sheet.Read() ? [.. Enumerable.Range(0, sheet.FieldCount).Select(Format)] : null;

    private string Format(int column) =>
        sheet.GetValue(column) switch
        {
            null => "",
            // Excel works to 15 digits, and stores 87.1 as 87.09999999999999.
            double number => number
                .ToString(double.IsInteger(number) ? "R" : "G15", Invariant)
                .Replace('.', decimalSeparator),
            bool flag => flag ? "TRUE" : "FALSE",
            TimeSpan span => Clock(span),
            // A clock time is stored as a date at the start of one of Excel's two calendars.
            DateTime { Year: <= 1904 } date when ShowsOnlyTime(column) => Clock(
                date - (date.Year == 1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, 31))
            ),
            var value => CellText.Format(value),
        };

    private bool ShowsOnlyTime(int column) =>
        sheet.GetNumberFormatString(column) is { } format
        && format.Contains(':')
        && !format.AsSpan().ContainsAny("yYdD");

    private static string Clock(TimeSpan span)
    {
        var rounded = TimeSpan.FromMilliseconds(Math.Round(Math.Abs(span.TotalMilliseconds)));
        var minutesAndSeconds = rounded.ToString(rounded.Milliseconds == 0 ? @"mm\:ss" : @"mm\:ss\.fff", Invariant);
        return $"{(span < TimeSpan.Zero ? "-" : "")}{(long)rounded.TotalHours}:{minutesAndSeconds}";
    }
}
