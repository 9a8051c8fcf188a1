using System.Globalization;
using System.Text.RegularExpressions;

namespace FrechForest.ML.Loading.Cells;

/// <summary>Numbers as people write them, whatever the machine's culture.</summary>
internal static partial class NumberText
{
    // A double needs 17 digits, but its exact expansion can run to about 1,100 characters.
    private const int Longest = 1200;

    public static bool TryParse(ReadOnlySpan<char> text, char decimalSeparator, out double value)
    {
        if (decimalSeparator == '.' && TryParsePlain(text, out value))
            return true;
        value = 0;
        if (text.Length > Longest)
            return false;

        Span<char> plain = stackalloc char[text.Length];
        var length = 0;
        var (digits, groups, inWholePart) = (0, 0, true);
        foreach (var written in text)
        {
            var c = written switch
            {
                '\u2212' or '\u2013' => '-',
                >= '\uFF0B' and <= '\uFF19' => (char)(written - 0xFEE0),
                _ => written,
            };
            if (c != decimalSeparator && c is '.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '\u2019')
            {
                // A thousands mark follows three digits, or at first one to three that do not begin with 0.
                if (!inWholePart || (groups++ > 0 ? digits != 3 : digits is 0 or > 3 || plain[length - digits] == '0'))
                    return false;
                digits = 0;
                continue;
            }
            if (c == decimalSeparator || c is 'e' or 'E')
                inWholePart = false;
            else if (inWholePart && char.IsAsciiDigit(c))
                digits++;
            plain[length++] = c == decimalSeparator ? '.' : c;
        }
        return (groups == 0 || digits == 3) && TryParsePlain(plain[..length], out value);
    }

    /// <summary>Whether the text is a number with either decimal separator.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) => TryParse(text, '.', out _) || TryParse(text, ',', out _);

    /// <summary>
    /// Whether a cell that is no number was meant as one, such as <c>12 kg</c>, <c>5%</c>, <c>(5)</c> or
    /// <c>#DIV/0!</c>.
    /// </summary>
    public static bool Resembles(ReadOnlySpan<char> text) => text.Length <= 40 && Decorated().IsMatch(text);

    /// <summary>Why a number cannot be used, or null.</summary>
    public static string? Objection(double value) =>
        Math.Abs(value) > Limits.Magnitude
            ? "is infinite or beyond ±3.4e38, which is the limit. Correct it, "
                + $"or add it to {Messages.Option(nameof(CurveLoaderOptions.MissingValues))}."
            : null;

    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            return !double.IsNaN(value);
        value = double.PositiveInfinity;
        return text is "Inf" or "-Inf" or "inf" or "-inf" or "∞" or "-∞";
    }

    [GeneratedRegex(
        @"^(?:\(?-?\p{Sc}? ?-?\d+(?:[.,]\d{3})*(?:[.,]\d+)?"
            + @"(?:[-)]|\s?[%\p{Sc}]|\s?°[CF]?|\s[\p{Ll}µ][\p{L}/²³]{0,6})?"
            + "|#[A-Z/0]+[!?])$"
    )]
    private static partial Regex Decorated();
}
