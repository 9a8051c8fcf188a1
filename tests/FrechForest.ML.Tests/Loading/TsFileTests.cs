using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Loading;

public sealed class TsFileTests : LoaderTest
{
    [Fact]
    public void ChannelsMissingValuesAndTagsInAnyCaseAreRead() =>
        Assert.Equal(
            "Channel0=[1 NaN -3] Channel1=[4 5 NaN] Label='Up' / Channel0=[7] Channel1=[] Label='down' / "
                + "Channel0=[1] Channel1=[2] Label=''",
            Show(
                Ts(
                    "# about\r\n@PROBLEMNAME a b\r\n% note\r@Dimensions\t2\n@classlabel TRUE Up down\n@DATA\n1, "
                        + "?,-3e0:4,5,NaN: UP\n\n7::down\n1:2:?"
                )
            )
        );

    [Theory]
    [InlineData("@targetLabel true\n@classLabel false\n@data\n1,2:-0.5", "Channel0=[1 2] Label=-0.5")]
    [InlineData("@classLabel false\n@data\n1,2:3,4", "Channel0=[1 2] Channel1=[3 4]")]
    [InlineData("@data\n1,2:3", "Channel0=[1 2] Label='3'")]
    [InlineData(
        "@timeStamps true\n@data\n(5,-1),(2, ?):(0.5,3):a",
        "Channel0=[NaN -1] Channel0Times=[2 5] Channel1=[3] Channel1Times=[0.5] Label='a'"
    )]
    [InlineData(
        "@timeStamps true\n@targetLabel true\n@data\n(1970-01-02 06:00:00,1),(1970-01-03 00:00:00,2):7",
        "Channel0=[1 2] Channel0Times=[1.25d 2d] Label=7"
    )]
    [InlineData(
        "@targetLabel true\n@data\n1000000000.1,1000000000.2:?",
        "Channel0=[1000000000.1d 1000000000.2d] Label=NaN"
    )]
    public void LabelsAndTimestampsFollowTheHeader(string text, string expected) =>
        Assert.Equal(expected, Show(Ts(text)));

    [Theory]
    [InlineData("@equalLength true\n@data\n1,2:a\n3,4:a", 2)]
    [InlineData("@data\n1,2:a\n3,4:a", 2)]
    [InlineData("@data\n1,2:a\n3:a", 0)]
    [InlineData("@equalLength false\n@data\n1,2:a\n3,4:a", 0)]
    public void TheSizeIsFixedOnlyIfAllSeriesHaveOneLength(string text, int size) =>
        Assert.Equal(new VectorDataViewType(NumberDataViewType.Single, size), Ts(text).Schema["Channel0"].Type);

    [Fact]
    public void ATestFileTakesTheTrainingSchema()
    {
        var varying = Ts("@data\n1,2:a\n3:a").Schema;
        Assert.Equal(varying["Channel0"].Type, Ts("@data\n1,2:a", new() { Schema = varying }).Schema["Channel0"].Type);
        var ofTwo = Ts("@data\n1,2:a").Schema;
        Refuses(() => Ts("@data\n1,2:a\n1,2,3:a", new() { Schema = ofTwo }), "line 3", "3 points, but 2");
    }

    [Theory]
    [InlineData("@classLabel true a\n@data\n1,2:b", "line 3", "'b'")]
    [InlineData("@data\n1,x:a", "line 2", "Channel0", "'x'")]
    [InlineData("@data\n1,,2:a", "line 2", "not a number")]
    [InlineData("@data\n1,1e39:a", "line 2", "limit")]
    [InlineData("@data\n1,2:a\n1,2", "line 3", "no label")]
    [InlineData("@data\n1:2:a\n1:a", "line 3", "first case has 2")]
    [InlineData("@univariate true\n@data\n1:2:a", "line 3", "header declares 1")]
    [InlineData("@equalLength true\n@seriesLength 3\n@data\n1,2:a", "line 4", "equal lengths")]
    [InlineData("@targetLabel true\n@data\n1:high", "line 3", "target")]
    [InlineData("@timeStamps true\n@data\n1,2:a", "line 3", "pair")]
    [InlineData("@timeStamps true\n@data\n(1,2),(2,2):a\n(x,2):a", "line 4", "'x'")]
    [InlineData("@timeStamps maybe\n@data\n1:a", "line 1", "true or false")]
    [InlineData("1,2:a", "line 1", "before @data")]
    [InlineData("@problemName x", "@data")]
    [InlineData("@data\n", "no cases")]
    public void FaultsAreReportedWithTheirLine(string text, params string[] words) => Refuses(() => Ts(text), words);
}
