using System.IO.Compression;
using System.Text;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Loading;

public sealed class SourceTests : LoaderTest
{
    private const string Table = "id,t,y\nZoé,1,2\nZoé,2,3\n";
    private const string Expected = "id='Zoé' t=[1 2] y=[2 3]";

    [Fact]
    public void AStreamIsReadFromItsPositionAndLeftOpen()
    {
        using var stream = new MemoryStream([1, 2, 3, .. Encoding.Latin1.GetBytes(Table)]) { Position = 3 };
        Assert.Equal(Expected, Show(Context.Data.LoadCurvesFromTextFile(stream, "id", "t")));
        Assert.True(stream.CanRead);
    }

    [Fact]
    public void EveryLoaderTakesAStreamThatCannotSeek()
    {
        var series = Enumerable.Range(0, 30_000).Select(value => (float)value).ToArray();
        using var ts = OneWay(Gzip(Encoding.UTF8.GetBytes($"@data\n{string.Join(',', series)}:a")));
        Assert.Equal($"[{string.Join(' ', series)}]", Show(Context.Data.LoadCurvesFromTsFile(ts), "Channel0"));

        using var wide = OneWay(Workbooks.Create(new Sheet("Wide", Workbooks.Rows(["v1", "v2"], [1, 2]))));
        Assert.Equal("y=[1 2]", Show(Context.Data.LoadCurvesFromWideTextFile(wide, [new("y", "v1", "v2")])));

        using var text = OneWay(Encoding.UTF8.GetBytes(Table));
        Assert.Equal(Expected, Show(Context.Data.LoadCurvesFromTextFile(text, "id", "t")));
    }

    [Fact]
    public void GzipLoadsWholeOrNotAtAll()
    {
        var (first, second) = (Gzip(Encoding.UTF8.GetBytes(Table[..15])), Gzip(Encoding.UTF8.GetBytes(Table[15..])));
        byte[] whole = [.. first, .. second];
        Assert.Equal(Expected, Show(Context.Data.LoadCurvesFromTextFile(Write(whole), "id", "t")));
        foreach (var length in Enumerable.Range(2, whole.Length - 2).Where(length => length != first.Length))
            Refuses(() => Context.Data.LoadCurvesFromTextFile(Write(whole[..length]), "id", "t"), "cut short");
    }

    [Theory]
    [InlineData("<stata_dta><header>", "Stata")]
    [InlineData("$FL2@(#) IBM", "SPSS")]
    [InlineData("HEADER RECORD*******LIBRARY", "SAS")]
    [InlineData("PAR1\u0015\u0004", "Parquet")]
    [InlineData("\u00FD7zXZ\0", "Unpack")]
    [InlineData("[\n{\"id\": 1, \"t\": 2}]", "JSON")]
    [InlineData("<!DOCTYPE html>\n<html>", "web page")]
    [InlineData("# about\n@problemName x\n@data\n1:a", "LoadCurvesFromTsFile")]
    public void OtherFormatsAreNamed(string start, string format) =>
        Refuses(() => Context.Data.LoadCurvesFromTextFile(Write(Encoding.Latin1.GetBytes(start)), "id", "t"), format);

    [Fact]
    public void AZipArchiveThatIsNoWorkbookIsNamed()
    {
        using (var archive = ZipFile.Open(FilePath, ZipArchiveMode.Create))
            archive.CreateEntry("visits.csv");
        Refuses(() => Context.Data.LoadCurvesFromTextFile(FilePath, "id", "t"), "Unpack");
    }

    [Fact]
    public void AHashMayStartAnIdOrNameAColumn()
    {
        Assert.Equal("'#1' / '# 2'", Show(Load("id,t\n#1,0\n# 2,0"), "id"));
        Assert.Equal("#=1 id='a' t=[0]", Show(Load("#,id,t\n1,a,0")));
        Refuses(() => Load("id,t,y\n#1,0\n#2,0,5"), "line 2");
        Assert.Empty(Warnings);
        Assert.Equal("'a' / '#b'", Show(Load("id,t\na,0\n#b,0"), "id"));
        Warns("line 3", "read as data");
        Assert.Equal("'a'", Show(Load("id,t\na,0\n# b,0"), "id"));
        Warns("line 3", "passed over");
    }

    [Fact]
    public void TwoSingleSpacesLeaveAnEmptyCell() =>
        Assert.Equal(
            "id='a' y=[NaN 5 6] t=[1 2 3]",
            Show(Load("id y t\na  1\na 5 2\na 6 3", new() { Separator = ' ' }))
        );

    [Fact]
    public void ASpareCellIsARowNameOnlyWhereItCanBe()
    {
        Assert.Equal("Column1=['x' 'z'] id='a' t=[0 1]", Show(Load("id\tt\nx\ta\t0\nz\ta\t1")));
        Warns("row name");
        Assert.Equal("id='1' t=[0] y=5 / id='2' t=[0] y=6", Show(Load("id;t;y\n1;0;5;\n2;0;6;")));
        Warns("passed over");
        Refuses(() => Load("id,t,y\n1,0,1,5\n2,0,2,5"), "line 2", "quotes");
    }

    [Fact]
    public void NumbersAreAHeaderOnlyIfTheyCountTheColumns()
    {
        Assert.Equal("0='a' 1=[5] 2=7", Show(Context.Data.LoadCurvesFromTextFile(Write("0,1,2\na,5,7"), "0", "1")));
        Refuses(() => Context.Data.LoadCurvesFromTextFile(Write("1,2,0.5\n1,3,0.7"), "1", "2"), "line 1", "HasHeader");
    }

    [Fact]
    public void AFirstRowThatHoldsTheNamesByChanceIsNoticed()
    {
        Refuses(() => Context.Data.LoadCurvesFromTextFile(Write("A 1 2\nA 2 7"), "1", "2"), "HasHeader");
        Context.Data.LoadCurvesFromWideTextFile(Write("1,2,9,4\n1,5,6,7"), [new("y", "2", "4")]);
        Warns("HasHeader");
    }

    [Fact]
    public void WithNoHeaderACommaMayStillBeDecimal()
    {
        var options = new CurveLoaderOptions { HasHeader = false };
        Assert.Equal(
            "1='a' 2=[0.5] 3=1.5",
            Show(Context.Data.LoadCurvesFromTextFile(Write("# x\na;0,5;1,5"), "1", "2", options))
        );
        Refuses(() => Load("a,1,2", options), "from '1' to '3'");
    }

    [Fact]
    public void ABlankRowOfUnitsCostsNoData() =>
        Assert.Equal("[1 2]", Show(Load("id,t\n,\na,1\na,2", new() { SkipRowsAfterHeader = 1 }), "t"));

    private static GZipStream OneWay(byte[] bytes) => new(new MemoryStream(Gzip(bytes)), CompressionMode.Decompress);
}
