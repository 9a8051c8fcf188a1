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

    private string Times(string first, string second, CurveLoaderOptions? options = null) =>
        Show(Load($"id;t\na;{first}\na;{second}", options), "t");
}
