using System.Text.RegularExpressions;

namespace FrechForest.ML.Loading;

/// <summary>
/// Times by row. Dates are always kept as double, since a float cannot tell the seconds of a day apart.
/// </summary>
internal sealed record Times(double[] Values, bool AreDates);

/// <summary>Reads a column of times in the one spelling that fits all of it.</summary>
internal sealed partial class TimeReader(
    TextColumn column,
    int[] rows,
    CurveLoaderOptions options,
    Func<int, string, Exception> fault
)
{
    private static readonly string FormatOption = Messages.Option(nameof(CurveLoaderOptions.TimeFormat));
    private static readonly string DayFirstOption = Messages.Option(nameof(CurveLoaderOptions.DayFirst));

    /// <summary>Gives null if the times are plain numbers, which are read like any others.</summary>
    public Times? ReadDatesOrClocks()
    {
        if (rows.Length == 0)
            return null;
        if (options.TimeFormat is { } format)
            return Require(
                Try(text => TimeText.Exact(text, format)),
                $"does not fit the time format {Messages.Quote(format)}."
            );
        if (rows.All(row => CompactDate().IsMatch(column.Text(row))))
            return Try(text => TimeText.Exact(text, "yyyyMMdd")).Times;
        var numbers = rows.Count(row =>
            NumberText.TryParse(column.Text(row), '.', out _) || NumberText.TryParse(column.Text(row), ',', out _)
        );
        if (numbers * 2 > rows.Length)
            return null;

        var clock = Try(TimeText.Clock);
        var date = ReadDates(mayBeClock: clock.Times is not null);
        if (clock.Times is not null && date.Times is not null && options.DayFirst is null)
            throw Fault(
                rows[0],
                $"may be a date or a clock time. Set {DayFirstOption} for dates, or {FormatOption} to HH.mm.ss for clock times."
            );
        return Require(
            date.Times is not null || date.Read >= clock.Read ? date : clock,
            $"is not a number, date or clock time like the rest of its column. Correct it, or give its spelling in {FormatOption}."
        );
    }

    private Attempt ReadDates(bool mayBeClock)
    {
        var first = Try(text => TimeText.Date(text, options.DayFirst ?? true));
        if (
            options.DayFirst is not null
            || (first.Times is not null && (mayBeClock || rows.All(row => IsSettled(column.Text(row)))))
        )
            return first;
        var second = Try(text => TimeText.Date(text, dayFirst: false));
        if (first.Times is null || second.Times is null)
            return first.Read >= second.Read ? first : second;
        foreach (var row in rows.Where(row => first.Times.Values[row] != second.Times.Values[row]))
            throw Fault(row, $"may have the day or the month first, and no other date tells. Set {DayFirstOption}.");
        return first;
    }

    // The year is first, or the marks are points, which by custom put the day first.
    private static bool IsSettled(ReadOnlySpan<char> text) => !text[..Math.Min(3, text.Length)].ContainsAny('/', '-');

    private Attempt Try(Func<string, (double Value, TimeKind Kind)?> parse)
    {
        var values = new double[column.Count];
        TimeKind? kind = null;
        for (var index = 0; index < rows.Length; index++)
        {
            if (parse(column.Text(rows[index]).ToString()) is not { } time)
                return new Attempt(null, index);
            if ((kind ??= time.Kind) != time.Kind)
                throw Fault(
                    rows[index],
                    "cannot be placed among the times before it, since only some of them have a time zone."
                );
            values[rows[index]] = time.Value;
        }
        return new Attempt(new Times(values, kind != TimeKind.Clock), rows.Length);
    }

    private Times Require(Attempt attempt, string problem) => attempt.Times ?? throw Fault(rows[attempt.Read], problem);

    private Exception Fault(int row, string problem) => fault(row, $"{Messages.Quote(column.Text(row))} {problem}");

    [GeneratedRegex("^(?:19|20)[0-9]{6}$")]
    private static partial Regex CompactDate();

    private readonly record struct Attempt(Times? Times, int Read);
}
