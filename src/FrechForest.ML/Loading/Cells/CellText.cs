using System.Globalization;
using System.Text;

namespace FrechForest.ML.Loading.Cells;

/// <summary>One spelling for text that looks the same.</summary>
internal static class CellText
{
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty && IsPadding(text[0]))
            text = text[1..];
        while (!text.IsEmpty && IsPadding(text[^1]))
            text = text[..^1];
        return text;
    }

    /// <summary>Joins accents to their letters, which macOS keeps apart, so that equal ids compare equal.</summary>
    public static string Compose(ReadOnlySpan<char> text)
    {
        var written = text.ToString();
        try
        {
            return written.Normalize(NormalizationForm.FormC);
        }
        catch (ArgumentException)
        {
            // Text with a lone surrogate or a non-character has no normal form.
            return written;
        }
    }

    public static string Format(object value) =>
        value switch
        {
            DateTime date => date.ToString(
                date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFFF",
                CultureInfo.InvariantCulture
            ),
            DateTimeOffset date => date.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz", CultureInfo.InvariantCulture),
            Array => "a vector",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    // Besides spaces: the NULs of fixed-width exports, DOS's end-of-file mark, and marks of zero width.
    private static bool IsPadding(char c) => char.IsWhiteSpace(c) || c is '\0' or '\u001A' or '\uFEFF' or '\u200B';
}
