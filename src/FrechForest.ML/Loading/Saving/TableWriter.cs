using System.Text;
using System.Text.RegularExpressions;

namespace FrechForest.ML.Loading.Saving;

/// <summary>A cell to write. Text is quoted and kept from running as a formula; numbers and dates are not.</summary>
internal readonly record struct SavedCell(string Text, bool IsText = false);

/// <summary>Writes delimited text that spreadsheets open safely, and that loads back with no options.</summary>
internal static partial class TableWriter
{
    /// <summary>The first row is the header.</summary>
    public static void Save(IEnumerable<SavedCell[]> rows, string path, char separator)
    {
        if (separator is not (',' or ';' or '\t'))
            throw new ArgumentException("The separator must be a comma, a semicolon or a tab.", nameof(separator));

        // Drafted first, so that a faulty row leaves no half table, and the data may come from the target itself.
        using var draft = File.Create(Path.GetTempFileName(), bufferSize: 1 << 14, FileOptions.DeleteOnClose);
        // Excel reads UTF-8 only after a byte-order mark.
        using (var text = new StreamWriter(draft, Encoding.UTF8, leaveOpen: true) { NewLine = "\r\n" })
        {
            var isHeader = true;
            foreach (var row in rows)
            {
                text.WriteLine(
                    string.Join(separator, isHeader ? row.Select(cell => LaterText(cell.Text)) : row.Select(Value))
                );
                isHeader = false;
            }
        }
        using var target = new FileStream(path, FileMode.Create, FileAccess.Write);
        draft.Position = 0;
        draft.CopyTo(target);

        string Value(SavedCell cell, int column)
        {
            // Between semicolons 1.125 may be a thousand and more, but 1.1250 cannot.
            if (!cell.IsText)
                return separator == ';' && LikeThousands().IsMatch(cell.Text) ? cell.Text + "0" : cell.Text;
            if (PlainNumber().IsMatch(cell.Text))
                return cell.Text;
            return column == 0 ? Quoted(AsText(cell.Text)) : LaterText(cell.Text);
        }
    }

    private static string LaterText(string text) => Quoted(AfterSeparator().Replace(AsText(text), "$0'"));

    private static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"")}\"";

    private static string AsText(string text) =>
        FormulaStart().IsMatch(text) && !PlainNumber().IsMatch(text) ? "'" + text : text;

    [GeneratedRegex(@"^-?[0-9]+(?:\.[0-9]+)?(?:E[-+]?[0-9]+)?\z")]
    private static partial Regex PlainNumber();

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}\.[0-9]{3}\z")]
    private static partial Regex LikeThousands();

    // A spreadsheet that expects another separator heeds only the quotes that open a line, so it cuts later cells
    // elsewhere.
    [GeneratedRegex("""[,;\t\r\n](?=[ "]*[-=+@])""")]
    private static partial Regex AfterSeparator();

    [GeneratedRegex(@"^(?:[\t\r\n]|[\s\p{C}]*[-=+@＝＋－＠])")]
    private static partial Regex FormulaStart();
}
