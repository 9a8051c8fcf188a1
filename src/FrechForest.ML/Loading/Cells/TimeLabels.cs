using System.Globalization;
using System.Text.RegularExpressions;

namespace FrechForest.ML.Loading.Cells;

/// <summary>
/// Reads labels that differ only in a number, such as <c>Week 4</c>, <c>cd4_12</c> or <c>1990 [YR1990]</c>.
/// </summary>
internal static partial class TimeLabels
{
    private const int Longest = 200;

    /// <summary>The times of the labels up to the first that does not follow the pattern of those before it.</summary>
    public static double[] Read(IReadOnlyList<string> labels)
    {
        // In "day-7" the hyphen joins words, unless other labels do without it, as "day7" does.
        var hyphenIsMinus = !labels.All(label => label.Length <= Longest && HyphenAfterWord().IsMatch(label));
        var numbers = new List<double[]>();
        string? pattern = null;
        int[] varying = [];
        foreach (var label in labels)
        {
            if (Split(label, hyphenIsMinus) is not var (words, found) || words != (pattern ??= words))
                break;
            var first = numbers.FirstOrDefault(found);
            int[] places = [.. varying.Union(Enumerable.Range(0, found.Length).Where(at => found[at] != first[at]))];
            // Several numbers may vary only as copies of each other.
            if (places.Any(at => found[at] != found[places[0]] || first[at] != first[places[0]]))
                break;
            varying = places;
            numbers.Add(found);
        }
        return [.. numbers.Select(found => varying.Length > 0 ? found[varying[0]] : found[^1])];
    }

    /// <summary>Whether the text holds a month, a quarter or a clock time, beside which a number is no count.</summary>
    public static bool HasCalendarPart(string text) => CalendarPart().IsMatch(text);

    private static (string Words, double[] Numbers)? Split(string label, bool hyphenIsMinus)
    {
        if (label.Length > Longest || !label.Any(char.IsLetter) || HasCalendarPart(label))
            return null;
        var numbers = new List<double>();
        var words = Number()
            .Replace(label.Replace('\u2212', '-'), match =>
            {
                var isNegative = match.Groups["minus"].Success || (hyphenIsMinus && match.Groups["hyphen"].Success);
                var size = double.Parse(match.Groups["size"].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
                numbers.Add(isNegative ? -size : size);
                return "0";
            });
        var isUsable = numbers.Count > 0 && numbers.Max(Math.Abs) <= Limits.Magnitude;
        return isUsable ? (Filler().Replace(words.ToUpperInvariant(), ""), [.. numbers]) : null;
    }

    [GeneratedRegex(@"(?:(?<=\p{L})(?<hyphen>-)|(?<![0-9]\s?)(?<minus>-))?(?<size>[0-9]+(?:[.,][0-9]+)?)")]
    private static partial Regex Number();

    [GeneratedRegex(@"\p{L}-[0-9]")]
    private static partial Regex HyphenAfterWord();

    // "1 week" and "2 weeks" have the same words, but "5 ms" and "5 m" do not.
    [GeneratedRegex(@"[\s_+]|(?<=\p{L}{2})S(?!\p{L})")]
    private static partial Regex Filler();

    // The last case is a comma that may mark thousands.
    [GeneratedRegex(
        """
            (?<!\p{L}) (?: jan(?:uary)? | feb(?:ruary)? | mar(?:ch)? | apr(?:il)? | may | june? | july? | aug(?:ust)?
                         | sep(?:t|tember)? | oct(?:ober)? | nov(?:ember)? | dec(?:ember)? ) (?!\p{L})
            | Q[1-4] [^0-9]? [0-9]{2} | [0-9]{2} [^0-9]? [QW][0-9] | [0-9]:[0-9] | [0-9] [-/.] [0-9]{1,2} [-/.] [0-9]
            | [0-9] \s? [ap]\.?m (?![\p{L}0-9]) | [0-9],[0-9]{3}
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex CalendarPart();
}
