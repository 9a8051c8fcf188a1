using System.Globalization;
using System.Text.RegularExpressions;
using FrechForest.ML.Loading.Cells;

namespace FrechForest.ML.Loading.Tables;

/// <summary>Reads the times of a range from its headers.</summary>
internal sealed partial class HeaderTimes(
    SourceTable table,
    ColumnRange range,
    SourceColumn[] slots,
    char decimalSeparator,
    CurveLoaderOptions options
)
{
    private const string Advice = $"You can give the times in {nameof(ColumnRange)}.{nameof(ColumnRange.Times)}.";

    private readonly string[] _names = Array.ConvertAll(slots, slot => slot.Name);
    private readonly int[] _all = [.. Enumerable.Range(0, slots.Length)];

    /// <summary>The slots and their times, in order of time.</summary>
    public (SourceColumn[] Slots, Times Times) Read()
    {
        if (range.Times is { } given)
            return given.Count == slots.Length
                ? (slots, new Times([.. given], TimeUnit.Number))
                : throw new InvalidDataException(
                    $"{table.Origin}: the range {Messages.Quote(range.Name)} has {given.Count} times for its "
                        + $"{slots.Length} columns, {Messages.List(_names)}."
                );

        var times = options.TimeFormat is null ? AfterDigitInName() ?? BetweenSameWords() : Parse(_names);
        RefuseWrapAround(times.Values);
        int[] order = [.. _all.OrderBy(slot => times.Values[slot])];
        foreach (var (earlier, slot) in order.Zip(order.Skip(1)))
        {
            if (times.Values[earlier] == times.Values[slot])
                throw Fault(slot, $"it names the same time as {Messages.Quote(_names[earlier])}.");
        }
        var sorted = times with { Values = Array.ConvertAll(order, slot => times.Values[slot]) };
        return (Array.ConvertAll(order, slot => slots[slot]), sorted);
    }

    /// <summary>
    /// In cd4.0, cd4.12 and cd4.24 the 4 is part of the name, but in t4.25 and t4.5 it is part of the time.
    /// </summary>
    private Times? AfterDigitInName()
    {
        var parts = Array.ConvertAll(_names, name => NamePointNumber().Match(name));
        if (parts.Length < 2 || !parts.All(part => part.Success) || !AreAlike(parts, "name", "digit", "after"))
            return null;
        var wholes = Array.ConvertAll(parts, part => Number(part.Groups["number"].Value));
        var decimals = Array.ConvertAll(parts, part => Number("0." + part.Groups["number"].Value));
        if (IsMonotonic(wholes) != IsMonotonic(decimals))
            return IsMonotonic(wholes) ? new Times(wholes, TimeUnit.Number) : null;
        if (parts[0].Groups["digit"].Value == "0")
            return null;

        var isDecimal = TimeWord().IsMatch(parts[0].Groups["name"].Value);
        var (whole, withPoint) = (
            parts[^1].Groups["number"].Value,
            $"{parts[^1].Groups["digit"]}.{parts[^1].Groups["number"]}"
        );
        Warn(
            $"the header {Messages.Quote(_names[^1])} is read as the time {(isDecimal ? withPoint : whole)}, "
                + $"and not {(isDecimal ? whole : withPoint)}. {Advice}"
        );
        return isDecimal ? null : new Times(wholes, TimeUnit.Number);

        static double Number(string digits) => double.Parse(digits, CultureInfo.InvariantCulture);
    }

    // Words are dropped only if every header has the same: 'day 7' and 'day 30' give times, '7 days' and '2 months'
    // do not.
    private Times BetweenSameWords()
    {
        var parts = Array.ConvertAll(_names, name => Affixed().Match(name));
        if (!parts.All(part => part.Success) || !AreAlike(parts, "before", "after"))
            return Parse(_names);
        try
        {
            return Parse(Array.ConvertAll(parts, part => part.Groups["time"].Value));
        }
        catch (InvalidDataException withoutWords)
        {
            // The words may be needed, as in 'Q1 2024' and 'cd4_12'.
            try
            {
                return Parse(_names);
            }
            catch (InvalidDataException)
            {
                throw withoutWords;
            }
        }
    }

    private Times Parse(string[] texts)
    {
        var headers = new TextColumn("");
        foreach (var text in texts)
            headers.Add(text);
        return new TimeReader(headers, _all, options, Fault, Warn).ReadUnlessNumbers()
            ?? new Times(Array.ConvertAll(_all, Number), TimeUnit.Number);

        double Number(int slot) =>
            (
                NumberText.TryParse(headers.Text(slot), decimalSeparator, out var time)
                || NumberText.TryParse(headers.Text(slot), decimalSeparator == '.' ? ',' : '.', out time)
            ) && NumberText.Objection(time) is null
                ? time
                : throw Fault(slot, "it names no time.");
    }

    /// <summary>22:00, 23:00, 0:00 run past midnight, and sorting would put the end first.</summary>
    private void RefuseWrapAround(double[] times)
    {
        var falls = _all.Skip(1).Where(slot => times[slot] < times[slot - 1]).ToList();
        var isAlphabetical = _names.SequenceEqual(_names.Order(StringComparer.Ordinal));
        if (times.Length > 2 && falls is [var fall] && times[^1] < times[0] && !isAlphabetical)
            throw Fault(fall, $"the times start again after {Messages.Quote(_names[fall - 1])}, as at midnight.");
    }

    private static bool IsMonotonic(double[] times) =>
        times.Zip(times.Skip(1), (a, b) => a.CompareTo(b)).Distinct().ToList() is [not 0];

    private static bool AreAlike(Match[] parts, params string[] groups) =>
        groups.All(group =>
            parts.All(part =>
                part.Groups[group].Value.Equals(parts[0].Groups[group].Value, StringComparison.OrdinalIgnoreCase)
            )
        );

    private void Warn(string doubt) => table.Warn($"{table.Origin}, range {Messages.Quote(range.Name)}: {doubt}");

    private InvalidDataException Fault(int slot, string problem) =>
        new($"{table.Origin}, header {Messages.Quote(_names[slot])}: {problem} {Advice}");

    // A hyphen straight after a letter joins words, as in 'day-7'. Elsewhere it is a minus sign.
    [GeneratedRegex(@"^(?<before>[^0-9]*?)(?<time>(?:(?<!\p{L})-)?[0-9](?:.*[0-9])?)(?<after>[^0-9]*)$")]
    private static partial Regex Affixed();

    [GeneratedRegex(@"^(?<name>[^0-9]*\p{L}-?)(?<digit>[0-9]{1,3})\.(?<number>[0-9]{1,9})(?<after>[^0-9]*)$")]
    private static partial Regex NamePointNumber();

    // R puts an X before a header that is a number.
    [GeneratedRegex(
        @"(?<!\p{L})(?:[xtdwmyhs]|time|age|sec|min|hr|wk|yr|(?:hour|day|week|month|year)s?|visit|wl|nm|ppm|mz)-?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TimeWord();
}
