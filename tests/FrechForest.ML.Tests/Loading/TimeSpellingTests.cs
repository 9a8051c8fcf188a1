namespace FrechForest.ML.Tests.Loading;

public sealed class TimeSpellingTests : LoaderTest
{
    // 2000-01-01 is 30 years and 7 leap days after 1970-01-01: day 10957.
    [Theory]
    [InlineData("2000-01-02", "2000-01-31")]
    [InlineData("2000/1/2", "2000.01.31")]
    [InlineData("02/01/2000", "31/01/2000")]
    [InlineData("1/2/2000", "1/31/00")]
    [InlineData("02.01.2000", "31.01.2000")]
    [InlineData("20000102", "20000131")]
    [InlineData("2 Jan 2000", "January 31, 2000")]
    [InlineData("02-Jan-00", "31JAN2000")]
    [InlineData("2000-01-02T02:00:00+02:00", "2000-01-30 19:00 -0500")]
    [InlineData("1/2/2000 12:00 AM", "1/31/2000 0:00:00")]
    public void DatesAreDaysSince1970(string first, string second) =>
        Assert.Equal("[10958d 10987d]", Times(second, first));

    [Theory]
    [InlineData("6:30", "18:00")]
    [InlineData("06.30.00", "18.00.00")]
    [InlineData("6:30 am", "6:00:00 PM")]
    public void ClockTimesAreHours(string first, string second) => Assert.Equal("[6.5 18]", Times(first, second));

    [Fact]
    public void TheTimeOfDayIsAFractionOfADay() =>
        Assert.Equal("[10957.25d 10957.75d]", Times("2000-01-01T06:00:00Z", "2000-01-01T18:00:00.000Z"));

    [Theory]
    [InlineData("01/02/2000", "03/04/2000", "line 2", "DayFirst")]
    [InlineData("10.03.04", "11.03.04", "line 2", "TimeFormat")]
    [InlineData("13/02/2000", "02/13/2000", "line 3", "'02/13/2000'")]
    [InlineData("2000-02-01", "2000-02-30", "line 3", "'2000-02-30'")]
    [InlineData("2000-01-01 10:00Z", "2000-01-01 11:00", "line 3", "time zone")]
    [InlineData("2000-01-01", "12:00", "line 3", "'12:00'")]
    [InlineData("24-01-15", "24-01-16", "line 2", "TimeFormat")]
    [InlineData("2 Jan", "3 Jan", "line 2", "TimeFormat")]
    [InlineData("Baseline", "Week 4", "line 2", "'Baseline'")]
    [InlineData("Week 2", "Month 3", "line 3", "'Month 3'")]
    [InlineData("Cycle 1 Day 8", "Cycle 2 Day 1", "line 3")]
    [InlineData("8:30", "9:00.10", "line 3")]
    [InlineData("11 am", "12 am", "line 2")]
    [InlineData("2021 W52", "2021 W53", "line 3", "'2021 W53'")]
    [InlineData("20240131", "2024021", "line 3", "yyyyMMdd")]
    public void DoubtfulTimesAreRefused(string first, string second, params string[] words) =>
        Refuses(() => Times(first, second), words);

    [Fact]
    public void OptionsSettleTheSpelling()
    {
        Assert.Equal("[10957d 10988d]", Times("01/01/2000", "01/02/2000", new() { DayFirst = true }));
        Assert.Equal("[10957d 10958d]", Times("01/01/2000", "01/02/2000", new() { DayFirst = false }));
        Assert.Equal("[10957d 10958d]", Times("00-01-01", "00-01-02", new() { TimeFormat = "yy-MM-dd" }));
        Assert.Equal("[10958d 10959d]", Times("2 Jan", "3 Jan", new() { TimeFormat = "d MMM" }));
        Assert.Equal("[6.5 18]", Times("0630", "1800", new() { TimeFormat = "HHmm" }));
    }

    // Monday 10 July 1989 is day 7130, and Monday 28 December 2020 day 18624.
    [Theory]
    [InlineData("1989 W28", "1989 W29", "[7130d 7137d]")]
    [InlineData("2020-W53", "2021-W01-2", "[18624d 18632d]")]
    [InlineData("2023Q4", "Q1-2024", "[2023.75 2024]")]
    [InlineData("1970M01", "1970M02", "[0d 31d]")]
    [InlineData("-1 days +23:00:00", "2 days", "[-1 48]")]
    [InlineData("2:00:00", "1 day, 0:30:00", "[2 24.5]")]
    [InlineData("-00:30:00", "1.02:00:00", "[-0.5 26]")]
    [InlineData("PT30M", "P1DT2H", "[0.5 26]")]
    [InlineData("1 day", "7 days", "[1 7]")]
    [InlineData("Day -7", "day 1.5", "[-7 1.5]")]
    [InlineData("Day-7", "Day7", "[-7 7]")]
    [InlineData("visit-2", "visit-10", "[2 10]")]
    [InlineData("15:00", "1:00:00", "[0.25 1]")]
    [InlineData("0:04.5", "45:00.0", "[0.00125 0.75]")]
    [InlineData("8:30", "18:00:36", "[8.5 18.01]")]
    [InlineData("20000000", "20500000", "[20000000d 20500000d]")]
    public void PeriodsDurationsAndLabelsAreRead(string first, string second, string expected)
    {
        Assert.Equal(expected, Times(second, first));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("202352", "202401", "2024 W05")]
    [InlineData("2023365", "2024001", "as dates")]
    [InlineData("0930", "1000", "HHmm")]
    [InlineData("31012024", "01022024", "ddMMyyyy")]
    public void NumbersThatMayBeDatesAreLogged(string first, string second, string remedy)
    {
        Times(first, second);
        Warns(first, remedy);
    }

    [Fact]
    public void ADoubtfulStopwatchIsLoggedAndSettledByItsFormat()
    {
        Assert.Equal("[2.01 15]", Times("15:00", "2:00:36"));
        Warns("'15:00'", "mm:ss");
        Assert.Equal("[0.25 2.01]", Times("15:00", "2:00:36", new() { TimeFormat = "mm:ss" }));
    }

    [Fact]
    public void TimesInAnotherUnitThanTheSchemasAreNamed()
    {
        var dates = new CurveLoaderOptions { Schema = Load("id,t\na,2024-01-05").Schema };
        Refuses(() => Times("8:00", "9:00", dates), "clock times", "dates");
        Assert.Equal("[19727d 19728d]", Times("19727", "19728", dates));
        Warns("plain numbers", "dates");
    }

    private string Times(string first, string second, CurveLoaderOptions? options = null) =>
        Show(Load($"id;t\na;{first}\na;{second}", options), "t");
}
