using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using FrechForest.ML.Data;
using Microsoft.ML;

namespace FrechForest.ML.Loading;

/// <summary>Writes a row for each point of each curve.</summary>
internal static partial class LongTableWriter
{
    public static void Save(
        IDataView data,
        string path,
        string idName,
        string valueName,
        string? timeName,
        char separator
    )
    {
        var (id, values) = (Find(data, idName), Find(data, valueName));
        var times = timeName is null ? data.Schema.GetColumnOrNull(valueName + "Times") : Find(data, timeName);

        // Drafted first, so that a faulty row leaves no half table, and the data may come from the target itself.
        using var draft = File.Create(Path.GetTempFileName(), bufferSize: 1 << 14, FileOptions.DeleteOnClose);
        // Excel reads UTF-8 only after a byte-order mark.
        using (var text = new StreamWriter(draft, Encoding.UTF8, leaveOpen: true))
        using (
            var csv = new CsvWriter(
                text,
                new CsvConfiguration(CultureInfo.InvariantCulture) { Delimiter = separator.ToString() }
            )
        )
            Write(data, csv, id, times, values);
        using var target = new FileStream(path, FileMode.Create, FileAccess.Write);
        draft.Position = 0;
        draft.CopyTo(target);
    }

    private static void Write(
        IDataView data,
        CsvWriter csv,
        DataViewSchema.Column id,
        DataViewSchema.Column? times,
        DataViewSchema.Column values
    )
    {
        using var cursor = data.GetRowCursor(times is null ? [id, values] : [id, times.Value, values]);
        var readId = CellFormatter.Scalar(cursor, id);
        var readValues = CellFormatter.Numbers(cursor, values);
        var readTimes = times is null ? null : CellFormatter.Numbers(cursor, times.Value);

        foreach (
            var name in new[]
            {
                id.Name,
                times?.Name ?? (id.Name == "Time" || values.Name == "Time" ? "Slot" : "Time"),
                values.Name,
            }
        )
            csv.WriteField(AfterSeparator().Replace(AsText(name), "$0'"), shouldQuote: true);
        csv.NextRecord();
        while (cursor.MoveNext())
        {
            var (name, points, at) = (AsText(readId()), readValues(), readTimes?.Invoke());
            if (at is not null && at.Length != points.Length)
                throw new InvalidDataException(
                    $"Row {cursor.Position + 1}, id {Messages.Quote(name)}, has {points.Length} values but {at.Length} times."
                );
            // An empty curve still gets a row, so that its id is not lost.
            for (var slot = 0; slot < Math.Max(1, points.Length); slot++)
            {
                csv.WriteField(name, shouldQuote: !PlainNumber().IsMatch(name));
                csv.WriteField(
                    points.Length == 0 ? "" : at?[slot] ?? slot.ToString(CultureInfo.InvariantCulture),
                    shouldQuote: false
                );
                csv.WriteField(points.Length == 0 ? "" : points[slot], shouldQuote: false);
                csv.NextRecord();
            }
        }
    }

    private static DataViewSchema.Column Find(IDataView data, string name) =>
        data.Schema.GetColumnOrNull(name)
        ?? throw new ArgumentException(
            $"The data have no column {Messages.Quote(name)}.{NearNames.Hint(name, data.Schema.Select(column => column.Name))} The columns are {Messages.List(data.Schema.Where(column => !column.IsHidden).Select(column => column.Name))}."
        );

    // CsvHelper's own escaping would also turn negative numbers into text, and overlooks leading spaces.
    private static string AsText(string text) =>
        FormulaStart().IsMatch(text) && !PlainNumber().IsMatch(text) ? "'" + text : text;

    [GeneratedRegex(@"^-?[0-9]+(?:\.[0-9]+)?(?:E[-+]?[0-9]+)?\z")]
    private static partial Regex PlainNumber();

    // A spreadsheet that expects another separator heeds only the quotes that open a line, so it cuts later headers
    // elsewhere.
    [GeneratedRegex("""[,;\t\r\n](?=[ "]*[-=+@])""")]
    private static partial Regex AfterSeparator();

    [GeneratedRegex(@"^(?:[\t\r\n]|[\s\p{C}]*[-=+@＝＋－＠])")]
    private static partial Regex FormulaStart();
}
