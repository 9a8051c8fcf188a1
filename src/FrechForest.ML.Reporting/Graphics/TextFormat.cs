using System.Globalization;
using System.Text;

namespace FrechForest.ML.Reporting.Graphics;

/// <summary>Text and numbers as the report shows them, whatever the culture.</summary>
internal static class TextFormat
{
    private const int ControlPictures = 0x2400;

    /// <summary>
    /// Replaces what XML forbids, and what would hide or reorder text, by visible signs. Markup is escaped when it is
    /// written.
    /// </summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            printable.Append(
                rune.Value switch
                {
                    < 0x20 => new Rune(ControlPictures + rune.Value),
                    (>= 0x7F and <= 0x9F)
                    or (>= 0x2028 and <= 0x202E)
                    or (>= 0x2066 and <= 0x2069)
                    or 0xFFFE
                    or 0xFFFF => Rune.ReplacementChar,
                    _ => rune,
                }
            );
        }

        return printable.ToString();
    }

    public static string Number(double value, int digits = 4)
    {
        if (!double.IsFinite(value))
            return "n/a";

        // Adding zero turns a negative zero into a plain one.
        double rounded =
            double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            + 0.0;
        bool isPlain = rounded == 0 || Math.Abs(rounded) is >= 1e-4 and < 1e12;
        return rounded.ToString(isPlain ? "0.################" : "0.###########e0", CultureInfo.InvariantCulture);
    }

    public static string Percent(double share, int digits = 3) =>
        double.IsFinite(share) ? Number(100 * share, digits) + "%" : "n/a";

    public static string Count(int count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(int count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";
}
