using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Loading;

public sealed class WideTableTests : LoaderTest
{
    private const string Table = "id,day0,day7,day30,site,age\n01,1,,3,x,50\n02,NA,5,6,y,\n";
    private static readonly ColumnRange Days = new("y", "day0", "day30", "t");

    [Fact]
    public void ARangeIsAFixedVectorInWhichAnEmptyCellIsMissing()
    {
        var data = Wide(Table, Days);
        Assert.Equal(
            "id='01' y=[1 NaN 3] t=[0 7 30] site='x' age=50 / id='02' y=[NaN 5 6] t=[0 7 30] site='y' age=NaN",
            Show(data)
        );
        Assert.Equal(new VectorDataViewType(NumberDataViewType.Single, 3), data.Schema["y"].Type);
        VBuffer<ReadOnlyMemory<char>> names = default;
        data.Schema["y"].GetSlotNames(ref names);
        Assert.Equal(["day0", "day7", "day30"], names.DenseValues().Select(name => name.ToString()));
    }

    [Theory]
    [InlineData("-1.5", "2", "[-1.5 2]")]
    [InlineData("week-1", "week-2", "[1 2]")]
    [InlineData("850 nm", "852.5 nm", "[850 852.5]")]
    [InlineData("8:30", "12:00", "[8.5 12]")]
    [InlineData("1970-01-02", "1970-02-01", "[1d 31d]")]
    [InlineData("Jan 1970", "Feb 1970", "[0d 31d]")]
    [InlineData("day9", "day2", "[2 9]")]
    [InlineData("Q4 2023", "Q1 2024", "[2023.75 2024]")]
    [InlineData("t0.1", "t0.2", "[0.1 0.2]")]
    [InlineData("X850.25", "X850.5", "[850.25 850.5]")]
    [InlineData("day1.0", "day1.5", "[1 1.5]")]
    [InlineData("IL6.6", "IL6.12", "[6 12]")]
    [InlineData("PM2.5_1h", "PM2.5_24h", "[1 24]")]
    public void HeadersGiveTimes(string first, string last, string expected) =>
        Assert.Equal(expected, Show(Wide($"id,{first},{last}\na,1,2", new("y", first, last, "t")), "t"));

    [Theory]
    [InlineData("x1", "y1")]
    [InlineData("1 week", "2 months")]
    [InlineData("day2", "day02")]
    public void HeadersThatGiveNoTimesAreRefused(string first, string last) =>
        Refuses(() => Wide($"id,{first},{last}\na,1,2", new("y", first, last, "t")), "header");

    [Fact]
    public void ARangeRunsFromItsFirstColumnEvenLeftwards() =>
        Assert.Equal("y=[1 2 3] t=[0 7 30] id='a'", Show(Wide("day30,day7,day0,id\n3,2,1,a", Days)));

    [Fact]
    public void TheTrainingSchemaFindsSlotsByName()
    {
        var options = new CurveLoaderOptions { Schema = Wide(Table, Days).Schema };
        Assert.Equal(
            "id='a' y=[1 2 3] t=[0 7 30] site='4'",
            Show(Wide("DAY7,day0,site,day30,id\n2,1,4,3,a", Days, options))
        );
        Refuses(() => Wide("id,day0,day30\na,1,3", Days, options), "'day7'");
    }

    [Fact]
    public void AnIgnoredColumnIsNoSlot() =>
        Assert.Equal(
            "[1 3]",
            Show(
                Wide(
                    "id,day0,note,day30\na,1,x,3",
                    Days,
                    new() { ColumnKinds = { ["note"] = LoadedColumnKind.Ignore } }
                ),
                "y"
            )
        );

    [Fact]
    public void LongIdsKeepTheirDigitsEvenIfNotNamed() =>
        Assert.Equal(
            "123456789d / 5d",
            Show(Context.Data.LoadCurvesFromWideTextFile(Write("id,day0,day30\n123456789,1,2\n5,3,4"), [Days]), "id")
        );

    [Fact]
    public void FaultsAreNamed()
    {
        Refuses(() => Wide("id,day0,note,day30\na,1,x,3", Days), "line 2, column 'note'");
        Refuses(() => Wide("day0,id,day30\n1,2,3", Days), "inside a range");
        Refuses(() => Wide(Table, new("site", "day0", "day30")), "Two columns", "'site'");
    }

    [Theory]
    [InlineData("cd4_0,cd8_0,cd4_6,cd8_6", "cd4_0", "cd4_6", "[1 3]")]
    [InlineData("bp_1,bp_1_flag,bp_2,bp_2_flag", "bp_1", "bp_2", "[1 3]")]
    [InlineData("cd4.0,cd8.0,cd4.6,cd8.6", "cd4.0", "cd4.6", "[1 3]")]
    [InlineData("w0_cd4,w0_cd8,w4_cd4,w4_cd8", "w0_cd4", "w4_cd4", "[1 3]")]
    [InlineData("PM2.5_1,PM10_1,PM2.5_2,PM10_2", "PM2.5_1", "PM2.5_2", "[1 3]")]
    [InlineData("probe_1_t0,probe_2_t0,probe_1_t1,probe_2_t1", "probe_1_t0", "probe_1_t1", "[1 3]")]
    [InlineData("d1_h0,d1_h12,d2_h0,d2_h12", "d1_h0", "d2_h0", "[1 2 3]")]
    [InlineData("t0.0,t0.5,t1.0,t1.5", "t0.0", "t1.0", "[1 2 3]")]
    [InlineData("x1,y1,x2,y2", "x1", "y2", "[1 2 3 4]")]
    [InlineData("r1c1,r1c2,r2c1,r2c2", "r1c1", "r2c2", "[1 2 3 4]")]
    [InlineData("Jan 2020,Jul 2020,Jan 2021,Jul 2021", "Jan 2020", "Jan 2021", "[1 2 3]")]
    [InlineData("2020Q1,2020Q3,2021Q1,2021Q3", "2020Q1", "2021Q1", "[1 2 3]")]
    [InlineData("day1,week1,month1,day90", "day1", "day90", "[1 2 3 4]")]
    public void OnlyAnotherSeriesIsLeftOutOfARange(string headers, string first, string last, string expected) =>
        Assert.Equal(expected, Show(Wide($"id,{headers}\na,1,2,3,4", new("v", first, last)), "v"));

    [Fact]
    public void AlphabeticalHeadersAreSortedAlsoForScoring()
    {
        const string Text = "id,day10,day20,day5\na,2,3,1";
        var range = new ColumnRange("y", "day10", "day5", "t");
        var training = Wide(Text, range);
        Assert.Equal("id='a' y=[1 2 3] t=[5 10 20]", Show(training));
        Assert.Equal(Show(training), Show(Wide(Text, range, new() { Schema = training.Schema })));
    }

    [Fact]
    public void HeadersThatPassMidnightAreNotSorted() =>
        Refuses(
            () => Wide("id,22:00,23:00,0:00\na,1,2,3", new("y", "22:00", "0:00", "t")),
            "'0:00'",
            "ColumnRange.Times"
        );

    [Fact]
    public void GivenTimesMustFitTheRange()
    {
        Refuses(() => Wide(Table, new("y", "day0", "day30", "t") { Times = [1, 2] }), "2 times for its 3 columns");
        Assert.Throws<ArgumentException>(() => Wide(Table, new("y", "day0", "day30", "t") { Times = [1, 3, 2] }));
        Assert.Throws<ArgumentException>(() => Wide(Table, new("y", "day0", "day30") { Times = [1, 2, 3] }));
    }

    private IDataView Wide(string text, ColumnRange range, CurveLoaderOptions? options = null) =>
        Context.Data.LoadCurvesFromWideTextFile(Write(text), [range], "id", options);
}
