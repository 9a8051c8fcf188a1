using Microsoft.Data.Analysis;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Loading;

public sealed class LongLayoutTests : LoaderTest
{
    private const string Labs = "id,t,test,value\na,0,Na,140\na,0,hiv,neg\na,7,Na,138\na,7,Na,136\nb,3,Na,141\n";

    [Theory]
    [InlineData(RepeatedTimes.Average, "id='a' t=[0 7] Na=[140 137] hiv=['neg' ''] / id='b' t=[3] Na=[141] hiv=['']")]
    [InlineData(
        RepeatedTimes.Keep,
        "id='a' t=[0 7 7] Na=[140 138 136] hiv=['neg' '' ''] / id='b' t=[3] Na=[141] hiv=['']"
    )]
    public void OnlyRowsOfOneMeasureAreRepeats(RepeatedTimes choice, string expected)
    {
        Refuses(() => Load(Labs, new() { MeasureColumnName = "test" }), "line 5", "line 4");
        Assert.Equal(expected, Show(Load(Labs, new() { MeasureColumnName = "test", RepeatedTimes = choice })));
    }

    [Fact]
    public void OtherColumnsBelongToTheVisitOrAreRefused()
    {
        const string Text = "id,t,age,test,result,limit\na,0,50,x,1,9\na,0,50,z,2,8\na,1,50,z,3,8\n";
        var options = new CurveLoaderOptions { MeasureColumnName = "test" };
        Refuses(() => Load(Text, options), "ValueColumnName", "'result'");
        options.ValueColumnName = "result";
        Refuses(() => Load(Text, options), "line 3, column 'limit'", "Ignore");
        options.ColumnKinds["limit"] = LoadedColumnKind.Ignore;
        options.ColumnKinds["x"] = LoadedColumnKind.Scalar;
        Assert.Equal("id='a' t=[0 1] age=50 x=1 z=[2 3]", Show(Load(Text, options)));
    }

    [Fact]
    public void AMeasureThatAScoringFileLacksIsMissing()
    {
        var options = new CurveLoaderOptions { MeasureColumnName = "test" };
        options.Schema = Load("id,t,test,value\na,0,x,1\na,0,z,2", options).Schema;
        Assert.Equal("id='b' t=[4] x=[NaN] z=[5]", Show(Load("id,t,test,value\nb,4,Z,5", options)));
        Refuses(() => Load("id,t,test,value\nb,4,,5", options), "line 2", "no measure");
    }

    [Theory]
    [InlineData("GLUCOSE")]
    [InlineData("glucose.")]
    [InlineData("ｇｌｕｃｏｓｅ")]
    public void MeasuresThatMayBeOneAreLogged(string twin)
    {
        Load($"id,t,test,value\na,0,glucose,1\na,1,{twin},2", new() { MeasureColumnName = "test" });
        Warns("'glucose'", $"'{twin}'");
    }

    [Fact]
    public void ADataFrameIsSpreadToo()
    {
        var frame = new DataFrame(
            new Int32DataFrameColumn("id", [1, 1, 1]),
            new Int32DataFrameColumn("t", [0, 0, 1]),
            new StringDataFrameColumn("test", ["x", "z", "x"]),
            new SingleDataFrameColumn("level", [1.125f, 0.1f, null]),
            new StringDataFrameColumn("unit", ["mg", "g", "mg"])
        );
        var options = new CurveLoaderOptions
        {
            MeasureColumnName = "test",
            ColumnKinds = { ["test"] = LoadedColumnKind.Ignore, ["unit"] = LoadedColumnKind.Ignore },
        };
        Assert.Equal(
            "id=1 t=[0 1] x=[1.125 NaN] z=[0.1 NaN]",
            Show(Context.Data.GroupCurves(frame, "id", "t", options))
        );
    }

    [Fact]
    public void AveragingMeasuresWithNumericCodesIsLogged()
    {
        var rows = Enumerable.Range(0, 20).Select(day => $"a,{day},50931,5.{day}\na,{day},50983,14{day}\n");
        Load("id,t,item,value\n" + string.Concat(rows), new() { RepeatedTimes = RepeatedTimes.Average });
        Warns("'item'", "MeasureColumnName");
    }

    // 2024-01-01, a Monday, is day 19723.
    [Theory]
    [InlineData("year,month,day,hour", "2024,1,2,6", "[19724.25d]")]
    [InlineData("Year,Month", "2024,2", "[19754d]")]
    [InlineData("year,month,day", "2024,Jan,2", "[19724d]")]
    [InlineData("year,quarter", "2024,2", "[2024.25]")]
    [InlineData("year,week", "2024,2", "[19730d]")]
    [InlineData("date,hr", "2024-01-01,18", "[19723.75d]")]
    [InlineData("day,time", "2,6:30", "[54.5]")]
    [InlineData("hour,minute", "6,30", "[6.5]")]
    public void ATimeIsJoinedByTheNamesOfItsParts(string names, string cells, string expected) =>
        Assert.Equal(
            $"id='a' t={expected}",
            Show(Load($"id,{names}\na,{cells}", new() { TimeColumnNames = names.Split(',') }))
        );

    [Theory]
    [InlineData("year,day", "2024,5")]
    [InlineData("a,b", "1,100")]
    [InlineData("year,month,day", "2024,2,30")]
    public void PartsThatMakeNoTimeAreRefused(string names, string cells) =>
        Refuses(
            () => Load($"id,{names}\na,{cells}", new() { TimeColumnNames = names.Split(',') }),
            "line 2",
            "TimeFormat"
        );

    [Fact]
    public void JoinedIdsNeverCollideAndNeedEveryPart()
    {
        var options = new CurveLoaderOptions { IdColumnNames = ["p", "q"] };
        Assert.Equal(@"'a\|b|c' / 'a|b\|c'", Show(Load("p,q,t\na|b,c,0\na,b|c,1", options), "id"));
        Refuses(() => Load("p,q,t\na,,0", options), "line 2", "no id");
        Refuses(() => Load("id,p,q,t\n1,a,b,0", options), "already has a column 'id'");
    }

    [Fact]
    public void BooleansFollowTheSchemaAndCannotBeMissing()
    {
        var forced = new CurveLoaderOptions { ColumnKinds = { ["ill"] = LoadedColumnKind.Boolean } };
        var scoring = new CurveLoaderOptions { Schema = Load("id,t,ill\na,0,1", forced).Schema };
        Assert.Equal("True / False", Show(Load("id,t,ill\na,0,\na,1,Yes\nb,0,f", scoring), "ill"));
        Assert.Equal("id='a' t=[0]", Show(Load("id,t,ill\na,0,", scoring)));
        Refuses(() => Load("id,t,ill\na,0,yes\nb,0,NA", forced), "line 3", "missing");
        Refuses(() => Load("id,t,ill\na,0,2", forced), "line 2", "'2'");
        Refuses(() => Load("id,t,ill\na,0,no\na,1,yes", forced), "line 3", "one value for each id");
    }
}
