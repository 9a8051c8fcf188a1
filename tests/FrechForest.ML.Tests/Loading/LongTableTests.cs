using Microsoft.ML;

namespace FrechForest.ML.Tests.Loading;

public sealed class LongTableTests : LoaderTest
{
    [Fact]
    public void IdsKeepTheirOrderAndPointsAreSortedByTime() =>
        Assert.Equal(
            "id='07' t=[1 2 10] sex='f' age=50 y=[1.5 NaN -3] / id='7' t=[4] sex='m' age=61 y=[8]",
            Show(Load("id,t,sex,age,y\n07,10,f,50,-3\n7,4,m,61,8\n07,1,f,50,1.5\n07,2,f,50,\n"))
        );

    [Fact]
    public void AValueGivenOnOneRowStandsForTheId() =>
        Assert.Equal(
            "id='a' t=[1 2] sex='f' age=50 / id='b' t=[1 2] sex='' age=NaN",
            Show(Load("id,t,sex,age\na,2,f,50\na,1,NA,\nb,1,,\nb,2,,NA\n"))
        );

    [Fact]
    public void TextThatVariesIsKeptForEveryPoint() =>
        Assert.Equal(
            "['low' '' 'high'] / ['low']",
            Show(Load("id,t,dose\na,3,high\na,1,low\na,2,\nb,1,low\n"), "dose")
        );

    [Theory]
    [InlineData(RepeatedTimes.Average, "id='a' t=[0 1] y=[9 3]")]
    [InlineData(RepeatedTimes.Keep, "id='a' t=[0 1 1 1] y=[9 4 NaN 2]")]
    public void RepeatedTimesAreAveragedOrKeptOnRequest(RepeatedTimes choice, string expected) =>
        Assert.Equal(expected, Show(Load("id,t,y\na,1,4\na,1,NA\na,0,9\na,1,2\n", new() { RepeatedTimes = choice })));

    [Fact]
    public void TextIsNotAveraged() =>
        Refuses(
            () => Load("id,t,y\na,1,x\na,1,z\n", new() { RepeatedTimes = RepeatedTimes.Average }),
            "line 3",
            "line 2",
            "only numbers"
        );

    [Theory]
    [InlineData("a,1,4\na,1.0,5", "line 3", "line 2", "RepeatedTimes")]
    [InlineData("a,1,4\n,2,5", "line 3", "no id", "SkipRowsWithoutIdOrTime")]
    [InlineData("a,1,4\na,NA,5", "line 3", "no time", "SkipRowsWithoutIdOrTime")]
    [InlineData("a,1,4\na,2,5\na,3,oops", "line 4, column 'y'", "'oops'", "MissingValues")]
    [InlineData("a,1,<0.1\na,2,<0.1\na,3,7", "line 2, column 'y'", "'<0.1'")]
    [InlineData("a,1,4 kg\na,2,5 kg", "line 2, column 'y'", "ColumnKinds")]
    [InlineData("a,1,4\na,2,1e39", "line 3", "limit")]
    [InlineData("a,1,4\na,2,-Inf", "line 3", "infinite")]
    [InlineData("a,1,4\na,2,5\na,later,6", "line 4, column 't'", "'later'")]
    [InlineData("a,1,4\na,2", "line 3", "names 3 columns, but the row has 2")]
    [InlineData("a,1,4\na,2,5,5", "line 3", "quotes")]
    [InlineData("a,1,4\na,2,5\nTotal,3,9", "line 4", "totals")]
    [InlineData("7,1,4\n7.0,2,5", "line 3", "line 2", "alike")]
    [InlineData("", "no rows")]
    public void FaultsAreReportedWithTheirPlaceAndRemedy(string rows, params string[] words) =>
        Refuses(() => Load("id,t,y\n" + rows), words);

    [Theory]
    [InlineData("<40", ">65")]
    [InlineData("10.03.2004", "11.03.2004")]
    [InlineData("2a", "3b")]
    public void CodesThatHoldDigitsAreText(string first, string second) =>
        Assert.Equal($"'{first}' / '{second}'", Show(Load($"id,t,y\na,1,{first}\nb,1,{second}"), "y"));

    [Fact]
    public void RowsWithoutIdOrTimeAreSkippedOnRequest()
    {
        var options = new CurveLoaderOptions { SkipRowsWithoutIdOrTime = true };
        Assert.Equal("id='a' t=[1 3] y=[4 6]", Show(Load("id,t,y\n,days,kg\na,1,4\na,,5\na,3,6", options)));
        Refuses(() => Load("id,t,y\na,,4", options), "no row has both");
    }

    [Fact]
    public void ANumericMarkerMatchesEverySpellingButNoTime() =>
        Assert.Equal(
            "id='a' t=[-200 1 2 3 4] y=[NaN NaN 2.5 NaN 1]",
            Show(
                Load(
                    "id;t;y\na;-200;-200\na;1;-200,0\na;2;2,5\na;3;nd\na;4;1",
                    new() { MissingValues = ["-200", "ND"] }
                )
            )
        );

    [Fact]
    public void NaCanBeANameOnRequest()
    {
        Refuses(() => Load("id,t\nNA,1"), "'NA' marks a missing value");
        Assert.Equal(
            "id='NA' t=[1] region='NA'",
            Show(Load("id,t,region\nNA,1,NA", new() { UseStandardMissingValues = false }))
        );
    }

    [Fact]
    public void AScoringFileTakesTheTrainingSchema()
    {
        var training = Load("id,t,y,big,zip,label\na,1,1,1000000000.1,x1,5\na,2,2,1000000000.2,x1,6\n");
        Assert.Equal(
            "id='b' t=[3] y=[7] big=[2d] zip='01' extra=9",
            Show(Load("extra,ZIP,Big,Y,T,ID\n9,01,2,7,3,b", new() { Schema = training.Schema }))
        );
    }

    [Fact]
    public void SingleKindsCanBeForced()
    {
        var options = new CurveLoaderOptions
        {
            ColumnKinds =
            {
                ["Y"] = LoadedColumnKind.Curve,
                ["zip"] = LoadedColumnKind.Text,
                ["note"] = LoadedColumnKind.Ignore,
            },
        };
        Assert.Equal("id='a' t=[1 2] Y=[5 5] zip='01'", Show(Load("id,t,y,zip,note\na,1,5,01,1\na,2,5,01,x", options)));
        Refuses(
            () => Load("id,t,y,zip\na,1,5,01\na,2,5,02", options),
            "line 3, column 'zip'",
            "line 2",
            "TextSequence"
        );
        Refuses(() => Load("id,t,zip\na,1,01", options), "'Y'");
    }

    [Theory]
    [InlineData("1700000000", "1700000001", "[1700000000d 1700000001d]")]
    [InlineData("1000000.1", "1000000.2", "[1000000.1d 1000000.2d]")]
    [InlineData("1e-50", "2e-50", "[1E-50d 2E-50d]")]
    [InlineData("1013.2", "1013.3", "[1013.2 1013.3]")]
    [InlineData("0.123456789012", "0.5", "[0.12345679 0.5]")]
    public void DoubleIsUsedWhereFloatWouldBlurDifferences(string first, string second, string expected) =>
        Assert.Equal(
            $"id='a' t={expected} y={expected}",
            Show(Load($"id,t,y\na,{first},{first}\na,{second},{second}"))
        );

    [Fact]
    public void AnOffsetThatDiffersBetweenIdsStillGivesDouble() =>
        Assert.Equal(
            "[0.25d 0.5d] / [1000000000.25d 1000000000.5d]",
            Show(Load("id,t,y\na,1,0.25\na,2,0.5\nb,1,1000000000.25\nb,2,1000000000.5"), "y")
        );

    [Fact]
    public void NamesThatDifferOnlyInCaseAreDifferentColumns() =>
        Assert.Equal("id='a' T=20 t=[1]", Show(Load("id,T,t\na,20,1")));

    [Fact]
    public void BadArgumentsAreRefused()
    {
        Assert.Throws<ArgumentException>(() => Context.Data.LoadCurvesFromTextFile(FilePath, "id", "id"));
        Assert.Throws<ArgumentException>(() => Load("id,t\na,1", new() { DecimalSeparator = ';' }));
        Assert.Throws<ArgumentException>(() => Load("id,t\na,1", new() { CodePage = 12345 }));
        Assert.Throws<FileNotFoundException>(() =>
            Context.Data.LoadCurvesFromTextFile(FilePath + ".absent", "id", "t")
        );
    }
}
