using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Loading;

public sealed class SaveCurvesTests : LoaderTest
{
    [Fact]
    public void EachPointGetsARowWithEveryDigit()
    {
        Save(Rows(new("a", [-1.5f, float.NaN], [1700000000.25, 1700000001]), new("none", [], [])));
        Assert.Equal(
            "\"Id\",\"ScoreTimes\",\"Score\"\r\n\"a\",1700000000.25,-1.5\r\n\"a\",1700000001,\r\n\"none\",,\r\n",
            File.ReadAllText(FilePath)
        );
        Assert.Equal([0xEF, 0xBB, 0xBF], File.ReadAllBytes(FilePath)[..3]);
    }

    [Fact]
    public void WithoutTimesTheSlotsAreCountedEvenInASparseVector()
    {
        var data = Context.Data.LoadFromEnumerable([
            new SparseRow { Id = -7, Score = new VBuffer<float>(3, 1, [2.5f], [1]) },
        ]);
        Context.Data.SaveCurvesToTextFile(data, FilePath, "Id", separator: ';');
        Assert.Equal(["\"Id\";\"Time\";\"Score\"", "-7;0;0", "-7;1;2.5", "-7;2;0"], File.ReadAllLines(FilePath));
    }

    [Theory]
    [InlineData("=1+1", "\"'=1+1\"")]
    [InlineData("+1", "\"'+1\"")]
    [InlineData("-1+1", "\"'-1+1\"")]
    [InlineData("@SUM(A1)", "\"'@SUM(A1)\"")]
    [InlineData("  =1", "\"'  =1\"")]
    [InlineData("\t=1", "\"'\t=1\"")]
    [InlineData("a\",=1", "\"a\"\",=1\"")]
    [InlineData("a-b", "\"a-b\"")]
    [InlineData("-12.5", "-12.5")]
    public void TextCannotBecomeAFormula(string id, string expected)
    {
        Save(Rows(new Prediction(id, [-2], [-1])));
        Assert.Equal(expected + ",-1,-2", File.ReadAllLines(FilePath)[1]);
    }

    [Fact]
    public void HeadersCannotBecomeFormulas()
    {
        Context.Data.SaveCurvesToTextFile(Load("id,t,\"=y;=1\"\na,1,2\na,2,3"), FilePath, "id", "=y;=1", "t");
        Assert.Equal("\"id\",\"t\",\"'=y;'=1\"", File.ReadAllLines(FilePath)[0]);
    }

    [Fact]
    public void AKeyIsWrittenAsItsValue()
    {
        var data = Rows(new Prediction("=Ann", [2], [1]));
        Save(Context.Transforms.Conversion.MapValueToKey("Id").Fit(data).Transform(data));
        Assert.Equal("\"'=Ann\",1,2", File.ReadAllLines(FilePath)[1]);
    }

    [Fact]
    public void FaultyDataLeaveTheFileAlone()
    {
        Write("before");
        Refuses(() => Save(Rows(new("a", [1], [1]), new("b", [1, 2], [1]))), "Row 2", "2 values but 1 times");
        var data = Rows(new Prediction("a", [1], [1]));
        Assert.Throws<ArgumentException>(() => Context.Data.SaveCurvesToTextFile(data, FilePath, "Name"));
        Assert.Throws<ArgumentException>(() => Context.Data.SaveCurvesToTextFile(data, FilePath, "Score"));
        Assert.Throws<ArgumentException>(() => Context.Data.SaveCurvesToTextFile(data, FilePath, "Id", "Id"));
        Assert.Equal("before", File.ReadAllText(FilePath));
    }

    private IDataView Rows(params Prediction[] rows) => Context.Data.LoadFromEnumerable(rows);

    private void Save(IDataView data) => Context.Data.SaveCurvesToTextFile(data, FilePath, "Id");

    private sealed record Prediction(string Id, float[] Score, double[] ScoreTimes);

    private sealed class SparseRow
    {
        public int Id { get; set; }

        public VBuffer<float> Score { get; set; }
    }
}
