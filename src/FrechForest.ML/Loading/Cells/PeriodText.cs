using System.Globalization;
using System.Text.RegularExpressions;
using static FrechForest.ML.Loading.Cells.TimeText;

namespace FrechForest.ML.Loading.Cells;

/// <summary>Reads one quarter, week, month or duration.</summary>
internal static partial class PeriodText
{
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace;

    /// <summary><c>2023 Q4</c> is the year 2023.75. As dates, quarters would not be evenly spaced.</summary>
    public static (double, TimeKind)? Quarter(string text) =>
        QuarterPattern().Match(text) is { Success: true } match
            ? (Whole(match, "y") + ((Whole(match, "q") - 1) / 4.0), TimeKind.Quarter)
            : null;

    /// <summary>The Monday of an ISO week such as <c>1989 W28</c>, or the day in <c>1989-W28-3</c>.</summary>
    public static (double, TimeKind)? Week(string text)
    {
        if (WeekPattern().Match(text) is not { Success: true } match)
            return null;
        var (year, week) = (Whole(match, "y"), Whole(match, "w"));
        if (week < 1 || week > ISOWeek.GetWeeksInYear(year))
            return null;
        var daysAfterMonday = Math.Max(0, Whole(match, "d") - 1);
        return (Days(ISOWeek.ToDateTime(year, week, DayOfWeek.Monday)) + daysAfterMonday, TimeKind.Date);
    }

    /// <summary>The first day of a month as statistical offices write it, <c>2024M01</c>.</summary>
    public static (double, TimeKind)? Month(string text) =>
        MonthPattern().Match(text) is { Success: true } match
            ? (Days(new DateTime(Whole(match, "y"), Whole(match, "m"), 1)), TimeKind.Date)
            : null;

    /// <summary>Hours from <c>59:30</c> as minutes and seconds, and from <c>1:00:30</c>.</summary>
    public static (double, TimeKind)? Stopwatch(string text) =>
        StopwatchPattern().Match(text) is { Success: true } match ? (Hours(match), TimeKind.Clock) : null;

    /// <summary>
    /// Hours from the durations of pandas and Python (<c>1 days 02:00:00</c>), .NET (<c>1.02:00:00</c>) and ISO 8601
    /// (<c>P1DT2H</c>).
    /// </summary>
    public static (double, TimeKind)? Duration(string text)
    {
        if (DurationPattern().Match(text) is not { Success: true } match)
            return null;
        // The sign of pandas belongs to the days alone: "-1 days +23:00:00" is one hour before.
        var hours = (24 * Number(match, "d")) + Hours(match);
        return (match.Groups["minus"].Success ? -hours : hours, TimeKind.Clock);
    }

    private static double Hours(Match match) =>
        ((Number(match, "h") * 3600) + (Number(match, "m") * 60) + Number(match, "s")) / 3600;

    private static double Number(Match match, string group) =>
        match.Groups[group].Success
            ? double.Parse(match.Groups[group].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;

    [GeneratedRegex(
        @"^(?: (?<y>[12][0-9]{3}) [-\s_./:]? Q(?<q>[1-4]) | Q(?<q>[1-4]) [-\s_./]? (?<y>[12][0-9]{3}) )$",
        Options
    )]
    private static partial Regex QuarterPattern();

    [GeneratedRegex(
        """
            ^(?: (?<y>[12][0-9]{3}) [-\s_./]? W(?:eek|k)? \s? (?<w>[0-9]{1,2}) (?:-(?<d>[1-7]))?
               | W(?:eek|k)? \s? (?<w>[0-9]{1,2}) [-\s_./,]+ (?<y>[12][0-9]{3}) )$
            """,
        Options
    )]
    private static partial Regex WeekPattern();

    [GeneratedRegex(@"^(?<y>[12][0-9]{3}) [-\s_]? M (?<m>0?[1-9]|1[0-2])$", Options)]
    private static partial Regex MonthPattern();

    [GeneratedRegex(
        "^(?: (?<h>[0-9]{1,5}) : (?<m>[0-5][0-9]) | (?<m>[0-9]{1,5}) ) : (?<s>[0-5][0-9] (?:[.,][0-9]{1,9})?)$",
        Options
    )]
    private static partial Regex StopwatchPattern();

    [GeneratedRegex(
        """
            ^(?: (?<d>-?[0-9]{1,7}) \s days?
               | (?: (?<d>-?[0-9]{1,7}) \s days? ,? \s \+? | (?<minus>-)? (?:(?<d>[0-9]{1,7}) \.)? )
                 (?<h>[0-9]{1,5}) : (?<m>[0-5][0-9]) (?: : (?<s>[0-5][0-9] (?:[.,][0-9]{1,9})?) )?
               | (?<minus>-)? P (?=[0-9T]) (?:(?<d>[0-9]{1,7})D)?
                 (?: T (?=[0-9]) (?:(?<h>[0-9]{1,7})H)? (?:(?<m>[0-9]{1,7})M)?
                     (?:(?<s>[0-9]{1,9} (?:[.,][0-9]{1,9})?)S)? )? )$
            """,
        Options
    )]
    private static partial Regex DurationPattern();
}
