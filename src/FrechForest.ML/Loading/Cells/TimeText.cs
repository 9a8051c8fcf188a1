using System.Globalization;
using System.Text.RegularExpressions;

namespace FrechForest.ML.Loading.Cells;

internal enum TimeKind
{
    Date,
    DateWithZone,
    Clock,
    Quarter,
    Label,
}

/// <summary>Reads one date or clock time, whatever the machine's culture and time zone.</summary>
internal static partial class TimeText
{
    private const int Longest = 80;
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly string[] ShortYearFormats = ["d-MMM-yy", "d MMM yy", "ddMMMyy", "ddMMMyyyy"];

    public static double Days(DateTime date) => (date.Ticks - DateTime.UnixEpoch.Ticks) / (double)TimeSpan.TicksPerDay;

    /// <summary>
    /// Hours from <c>18:30</c>, <c>6:30:15.5 PM</c> or <c>18.30.15</c>. With colons, hours may pass 24.
    /// </summary>
    public static (double, TimeKind)? Clock(string text) => Hours(text) is { } hours ? (hours, TimeKind.Clock) : null;

    public static (double, TimeKind)? Date(string text, bool dayFirst)
    {
        if (text.Length > Longest)
            return null;
        if (NumericDate().Match(text) is not { Success: true } match)
            return NamedMonth(text);

        var yearFirst = match.Groups["y"].Index == 0;
        var (a, b) = (Whole(match, "a"), match.Groups["b"].Success ? Whole(match, "b") : 1);
        var (month, day) = yearFirst || !dayFirst ? (a, b) : (b, a);
        var year =
            match.Groups["y"].Length == 2 ? Invariant.Calendar.ToFourDigitYear(Whole(match, "y")) : Whole(match, "y");
        if (year < 1 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
            return null;
        if ((match.Groups["clock"].Success ? Hours(match.Groups["clock"].Value) : 0) is not { } hours || hours > 24)
            return null;

        if (match.Groups["sign"].Success)
            hours -= (match.Groups["sign"].Value == "-" ? -1 : 1) * (Whole(match, "zh") + (Whole(match, "zm") / 60.0));
        var ticks =
            (new DateTime(year, month, day) - DateTime.UnixEpoch).Ticks
            + (long)Math.Round(hours * TimeSpan.TicksPerHour);
        return (
            ticks / (double)TimeSpan.TicksPerDay,
            match.Groups["zone"].Success ? TimeKind.DateWithZone : TimeKind.Date
        );
    }

    public static (double, TimeKind)? Exact(string text, string format)
    {
        const DateTimeStyles Styles =
            DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault | DateTimeStyles.AllowWhiteSpaces;
        var fields = Literal().Replace(format, "");
        // Without a year .NET would take the current one, and the result would depend on when the file is read.
        if (fields.AsSpan().ContainsAny('M', 'd') && !fields.Contains('y'))
            (text, format) = ("2000 " + text, "yyyy " + format);
        if (!DateTime.TryParseExact(text, format, Invariant, Styles, out var date))
            return null;
        return fields.AsSpan().ContainsAny('y', 'M', 'd')
            ? (Days(date), TimeKind.Date)
            : (date.TimeOfDay.TotalHours, TimeKind.Clock);
    }

    private static (double, TimeKind)? NamedMonth(string text)
    {
        const DateTimeStyles Styles = DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;
        if (
            DateTime.TryParseExact(text, ShortYearFormats, Invariant, Styles, out var date)
            || (
                MonthName().IsMatch(text)
                && FullYear().IsMatch(text)
                && DateTime.TryParse(text, Invariant, Styles, out date)
            )
        )
            return (Days(date), date.Kind == DateTimeKind.Utc ? TimeKind.DateWithZone : TimeKind.Date);
        return null;
    }

    private static double? Hours(string text)
    {
        if (text.Length > Longest || ClockTime().Match(text) is not { Success: true } match)
            return null;
        var hour = Whole(match, "h");
        if (match.Groups["half"].Success)
        {
            if (hour is < 1 or > 12)
                return null;
            hour = (hour % 12) + (match.Groups["half"].Value is "p" or "P" ? 12 : 0);
        }
        var seconds = match.Groups["s"].Success
            ? double.Parse(match.Groups["s"].Value.Replace(',', '.'), Invariant)
            : 0;
        return ((hour * 3600.0) + (Whole(match, "m") * 60) + seconds) / 3600;
    }

    public static int Whole(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, Invariant) : 0;

    [GeneratedRegex(
        @"^(?:(?<h>[0-9]{1,5}):(?<m>[0-5][0-9])(?::(?<s>[0-5][0-9](?:[.,][0-9]+)?))?"
            + @"|(?<h>[01]?[0-9]|2[0-4])\.(?<m>[0-5][0-9])\.(?<s>[0-5][0-9]))"
            + @"(?:\s?(?<half>[AaPp])\.?[Mm]\.?)?$"
    )]
    private static partial Regex ClockTime();

    // A two-digit year with hyphens is left out: 24-01-15 is as often year first as year last.
    [GeneratedRegex(
        """
            ^(?: (?<y>[0-9]{4}) (?<mark>[-/.]) (?<a>[0-9]{1,2}) \k<mark> (?<b>[0-9]{1,2})
               | (?<y>[0-9]{4}) - (?<a>[0-9]{2})
               | (?<a>[0-9]{1,2}) (?<mark>[-/.]) (?<b>[0-9]{1,2}) \k<mark> (?<y>[0-9]{4})
               | (?<a>[0-9]{1,2}) (?<mark>[/.]) (?<b>[0-9]{1,2}) \k<mark> (?<y>[0-9]{2}) )
             (?: (?:T|,?\s+) (?<clock>[0-9][0-9:.,]+(?:\s?[AaPp]\.?[Mm]\.?)?)
                 \s? (?<zone>Z|UTC|GMT|(?<sign>[-+])(?<zh>[01][0-9])(?::?(?<zm>[0-5][0-9]))?)? )?$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex NumericDate();

    [GeneratedRegex(
        "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex MonthName();

    [GeneratedRegex("(?<![0-9+:.])[12][0-9]{3}(?![0-9])")]
    private static partial Regex FullYear();

    [GeneratedRegex("""'[^']*'|"[^"]*"|\\.""")]
    private static partial Regex Literal();
}
