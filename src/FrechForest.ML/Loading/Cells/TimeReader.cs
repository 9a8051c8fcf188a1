using System.Text.RegularExpressions;

namespace FrechForest.ML.Loading.Cells;

/// <summary>Reads a column of times in the one spelling that fits all of it.</summary>
/// <param name="column">The text.</param>
/// <param name="rows">The rows to read, in rising order.</param>
/// <param name="options">The caller's word on the spelling.</param>
/// <param name="fault">Makes the error for a row.</param>
/// <param name="warn">Logs a doubt about the column.</param>
internal sealed partial class TimeReader(
    SourceColumn column,
    int[] rows,
    CurveLoaderOptions options,
    Func<int, string, Exception> fault,
    Action<string> warn
)
{
    private const string CompactDateFormat = "yyyyMMdd";

    private static readonly string FormatOption = Messages.Option(nameof(CurveLoaderOptions.TimeFormat));
    private static readonly string DayFirstOption = Messages.Option(nameof(CurveLoaderOptions.DayFirst));

    /// <summary>Spellings in digits alone that may as well be plain numbers.</summary>
    private static readonly (string Format, string Start)[] DoubtfulFormats =
    [
        ("yyyyMM", "^(19|20)"),
        ("yyyyMMddHH", "^(19|20)"),
        ("yyyyMMddHHmm", "^(19|20)"),
        ("yyyyMMddHHmmss", "^(19|20)"),
        ("yyyyMMdd'.0'", "^(19|20)"),
        ("yyyy.MM", "^(19|20)"),
        ("yyMMdd", ""),
        ("ddMMyyyy", "^....(19|20)"),
        ("MMddyyyy", "^....(19|20)"),
        ("HHmm", "^0[1-9]"),
        ("HHmmss", "^0[1-9]"),
    ];

    /// <summary>Gives null if the times are plain numbers, which are read like any others.</summary>
    public Times? ReadUnlessNumbers()
    {
        if (rows.Length == 0)
            return null;
        if (options.TimeFormat is { } format)
            return Require(
                Try(format is "m:ss" or "mm:ss" ? PeriodText.Stopwatch : text => TimeText.Exact(text, format)),
                $"does not fit the time format {Messages.Quote(format)}."
            );
        // The majority decides, since one mistyped date must not turn the others into numbers.
        if (rows.Count(IsCompactDate) * 2 >= rows.Length)
            return Require(
                Try(text => CompactDate().IsMatch(text) ? TimeText.Exact(text, CompactDateFormat) : null),
                $"is no date, though the rest of its column is written as {CompactDateFormat}. Correct it."
            );
        if (rows.Count(row => NumberText.IsNumber(column.Text(row))) * 2 <= rows.Length)
            return ReadSpelledTimes();
        WarnOfDatesInDigits();
        return null;
    }

    private Times ReadSpelledTimes()
    {
        var clock = Try(TimeText.Clock);
        var date = ReadDates(mayBeClock: clock.Times is not null);
        if (clock.Times is not null && date.Times is not null && options.DayFirst is null)
            throw Fault(
                rows[0],
                $"may be a date or a clock time. Set {DayFirstOption} for dates, "
                    + $"or {FormatOption} to HH.mm.ss for clock times."
            );
        if (date.Times is not null)
            return date.Times;
        if (clock.Times is not null)
            return AsStopwatch() ?? clock.Times;

        Func<Attempt>[] others =
        [
            () => Try(PeriodText.Quarter),
            () => Try(PeriodText.Week),
            () => Try(PeriodText.Month),
            // No clock writes 04:30.5, but one such cell among clock times is a slip.
            () => rows.Count(HasFraction) * 2 > rows.Length ? Try(PeriodText.Stopwatch) : default,
            // "7 days" throughout is a label, and gives 7.
            () => rows.All(row => WholeDays().IsMatch(column.Text(row))) ? default : Try(PeriodText.Duration),
            ReadLabels,
        ];
        var best = date.Read >= clock.Read ? date : clock;
        foreach (var attempt in others.TakeWhile(_ => best.Times is null).Select(read => read()))
            best = attempt.Read > best.Read ? attempt : best;
        return Require(
            best,
            "is not a number, date, clock time or numbered label like the rest of its column. "
                + $"Correct it, or give its spelling in {FormatOption}."
        );
    }

    private bool HasFraction(int row) => column.Text(row).ContainsAny('.', ',');

    private bool IsCompactDate(int row) =>
        CompactDate().IsMatch(column.Text(row)) && TimeText.Exact(Text(row), CompactDateFormat) is not null;

    private void WarnOfDatesInDigits()
    {
        const int SampleSize = 200;
        var step = Math.Max(1, rows.Length / SampleSize);
        string[] sample = [.. rows.Where((_, index) => index % step == 0).Select(Text)];
        // A few mistyped ones do not hide the spelling.
        bool Most(Func<string, bool> fits) => sample.Count(fits) >= 0.8 * sample.Length;

        var (format, _) = Array.Find(DoubtfulFormats, doubtful =>
        {
            var length = doubtful.Format.Count(letter => letter != '\'');
            return Most(text => text.Length == length && TimeText.Exact(text, doubtful.Format) is not null)
                && sample.Any(text => Regex.IsMatch(text, doubtful.Start));
        });
        var remedy =
            format is not null ? $"set {FormatOption} to \"{format}\""
            : Most(YearThenWeekOrDay().IsMatch) ? "write them as dates, or as weeks such as 2024 W05"
            : null;
        if (remedy is not null)
            warn(
                $"times such as {Messages.Quote(sample[0])} are read as plain numbers. If they are dates or clock "
                    + $"times, that spaces them unevenly: {remedy}."
            );
    }

    /// <summary>A stopwatch goes from 59:59 to 1:00:00, whereas a clock may leave out seconds that are zero.</summary>
    private Times? AsStopwatch()
    {
        var byColons = rows.ToLookup(row => column.Text(row).Count(':'));
        if (!byColons.Contains(1) || !byColons.Contains(2) || Try(PeriodText.Stopwatch).Times is not { } times)
            return null;
        var mostMinutes = byColons[1].Max(row => times.Values[row]) * 60;
        var hours = byColons[2].Select(row => times.Values[row]).ToList();
        if (mostMinutes >= 60 || hours.Min() < 1 || mostMinutes <= hours.Max())
            return null;
        var keepsZeroSeconds = byColons[2].Any(row => column.Text(row).EndsWith(":00"));
        if (hours.Min() < 2 && (mostMinutes >= 25 || keepsZeroSeconds))
            return times;

        var (brief, full) = (byColons[1].MaxBy(row => times.Values[row]), byColons[2].First());
        warn(
            $"{Messages.Quote(column.Text(brief))} is read as hours and minutes beside "
                + $"{Messages.Quote(column.Text(full))}. "
                + $"If it is minutes and seconds, set {FormatOption} to \"mm:ss\"."
        );
        return null;
    }

    private Attempt ReadLabels()
    {
        string[] labels = [.. rows.Select(Text).Distinct()];
        var times = labels.Zip(TimeLabels.Read(labels)).ToDictionary();
        return Try(text => times.TryGetValue(text, out var time) ? (time, TimeKind.Label) : null);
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
        double[]? values = null;
        TimeKind? kind = null;
        for (var index = 0; index < rows.Length; index++)
        {
            if (parse(Text(rows[index])) is not { } time)
                return new Attempt(null, index);
            if ((kind ??= time.Kind) != time.Kind)
                throw Fault(
                    rows[index],
                    "cannot be placed among the times before it, since only some of them have a time zone."
                );
            values ??= new double[rows[^1] + 1];
            values[rows[index]] = time.Value;
        }
        var unit = kind switch
        {
            TimeKind.Clock => TimeUnit.Hour,
            TimeKind.Quarter => TimeUnit.Year,
            TimeKind.Label => TimeUnit.Number,
            _ => TimeUnit.Date,
        };
        return new Attempt(new Times(values!, unit), rows.Length);
    }

    private string Text(int row) => column.Text(row).ToString();

    [GeneratedRegex(@"^-?[0-9]+\sdays?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WholeDays();

    private Times Require(Attempt attempt, string problem) => attempt.Times ?? throw Fault(rows[attempt.Read], problem);

    private Exception Fault(int row, string problem) => fault(row, $"{Messages.Quote(column.Text(row))} {problem}");

    [GeneratedRegex("^(?:19|20)[0-9]{2}(?!0+$)(?:[0-4][0-9]|5[0-3]|[0-2][0-9]{2}|3[0-6][0-9])$")]
    private static partial Regex YearThenWeekOrDay();

    [GeneratedRegex("^(?:19|20)[0-9]{6}$")]
    private static partial Regex CompactDate();

    private readonly record struct Attempt(Times? Times, int Read);
}
