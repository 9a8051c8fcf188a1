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
    public void HeadersGiveTimes(string first, string last, string expected) =>
        Assert.Equal(expected, Show(Wide($"id,{first},{last}\na,1,2", new("y", first, last, "t")), "t"));

    [Theory]
    [InlineData("x1", "y1")]
    [InlineData("1 week", "2 months")]
    [InlineData("day9", "day2")]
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

    private IDataView Wide(string text, ColumnRange range, CurveLoaderOptions? options = null) =>
        Context.Data.LoadCurvesFromWideTextFile(Write(text), [range], "id", options);
}
