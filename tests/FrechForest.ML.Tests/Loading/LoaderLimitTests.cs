using System.Text;
using FrechForest.ML.Loading.Cells;
using FrechForest.ML.Loading.Sources;
using FrechForest.ML.Loading.Ts;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Loading;

public sealed class LoaderLimitTests : LoaderTest
{
    [Theory]
    [InlineData('x', "characters in a line", Limits.LineLength)]
    [InlineData(',', "columns", Limits.Columns)]
    public void AnEndlessRecordIsRefusedSoonAfterTheLimit(char filler, string cause, int limit)
    {
        using var text = new EndlessText(filler);
        var records = new DelimitedReader("endless", text, ',', joinsBlanks: false);
        Refuses(() => records.Read(), "line 1", cause);
        Assert.InRange(text.Served, limit, limit + 100_000);
    }

    [Fact]
    public void AnEndlessTsLineIsRefusedSoonAfterTheLimit()
    {
        using var text = new EndlessText('1');
        Refuses(() => new LineReader("endless", text).Next(), "line 1", "characters in a line");
        Assert.InRange(text.Served, Limits.LineLength, Limits.LineLength + 100_000);
    }

    [Fact]
    public void TheLargestNumberOfColumnsLoadsAndOneMoreDoesNot()
    {
        string Table(int columns) =>
            string.Join(';', Enumerable.Range(0, columns).Select(column => $"c{column}"))
            + "\n"
            + string.Join(';', Enumerable.Repeat("1,5", columns));
        IDataView Wide(int columns) =>
            Context.Data.LoadCurvesFromWideTextFile(Write(Table(columns)), [new("y", "c0", $"c{columns - 1}")]);
        Assert.Equal(
            Limits.Columns,
            ((Microsoft.ML.Data.VectorDataViewType)Wide(Limits.Columns).Schema["y"].Type).Size
        );
        Refuses(() => Wide(Limits.Columns + 1), "100,000 columns");
    }

    [Fact]
    public void TsSizesAreCheckedBeforeAnythingIsAllocated()
    {
        Refuses(() => Ts("@seriesLength 2000000000\n@data\n1:a"), "line 1", "limit");
        Refuses(() => Ts("@dimensions 2000000000\n@data\n1:a"), "line 1", "limit");
        Refuses(() => Ts("@data\n" + new string(':', Limits.Columns + 1) + "a"), "line 2", "100,000 channels");
        Refuses(() => Ts("@data\n" + new string(',', Limits.Slots) + ":a"), "line 2", "4,194,304 points");
    }

    [Fact]
    public void ACurveWithTooManyPointsIsRefused() =>
        Refuses(
            () =>
                Context.Data.GroupCurves(
                    Context.Data.LoadFromEnumerable(
                        Enumerable.Range(0, Limits.Slots + 1).Select(time => new Point(1, time))
                    ),
                    "Id",
                    "Time"
                ),
            "4,194,304 rows for one id"
        );

    [Fact]
    public void AHugeLineIsNotSplitIntoWordsWhenTriedAsAHeader()
    {
        var line = string.Concat(Enumerable.Repeat("a ", 100_000));
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.False(new ColumnNames([line]).Resembles("id"));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, line.Length);
    }

    [Fact]
    public void AMessageStaysShortWhateverTheCell() =>
        Assert.InRange(
            Assert
                .Throws<InvalidDataException>(() => Load("id,t,y\na,1,2\na,2," + new string('x', 100_000)))
                .Message.Length,
            60,
            500
        );

    [Fact]
    public void TheLimitsOfTextHoldInsideGzip()
    {
        var path = Write(Gzip(Encoding.ASCII.GetBytes("id,t\n" + new string(',', Limits.Columns))));
        Refuses(() => Context.Data.LoadCurvesFromTextFile(path, "id", "t"), "line 2", "100,000 columns");
    }

    [Fact]
    public void GzipThatExpandsTooFarIsRefused()
    {
        var megabyte = Gzip(Encoding.ASCII.GetBytes("# " + new string('x', 1_000_000) + "\n"));
        var path = Write([
            .. Gzip("id,t\n"u8.ToArray()),
            .. Enumerable.Repeat(megabyte, 110).SelectMany(bytes => bytes),
        ]);
        Refuses(() => Context.Data.LoadCurvesFromTextFile(path, "id", "t"), "expands to more than 100 MB");
    }

    [Fact]
    public void ASheetsSizeIsCheckedBeforeItsRowsAreRead()
    {
        void LoadRow(string row) =>
            Context.Data.LoadCurvesFromTextFile(Write(Workbooks.Create(new Sheet("Visits", row))), "id", "t");
        Refuses(() => LoadRow("<row r='2000000000'><c r='A2000000000'><v>1</v></c></row>"), "100,000,000 rows");
        Refuses(() => LoadRow("<row r='1000000'><c r='XFD1000000'><v>1</v></c></row>"), "1,000,000,000 cells");
    }

    [Fact]
    public void AWorkbookThatExpandsTooFarIsRefusedByItsDirectory()
    {
        var bytes = Workbooks.Create(new Sheet("Visits", ""));
        // The expanded size stands 24 bytes into an entry of the zip directory.
        BitConverter.GetBytes(500_000_000).CopyTo(bytes, bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);
        Refuses(() => Context.Data.LoadCurvesFromTextFile(Write(bytes), "id", "t"), "expands to more than 100 MB");
    }

    [Fact]
    public void TooManyMeasuresAreRefusedBeforeTheirCurvesAreMade() =>
        Refuses(
            () =>
                Load(
                    "id,t,test,value\n"
                        + string.Concat(Enumerable.Range(0, 32_000).Select(row => $"a,{row},m{row},1\n")),
                    new() { MeasureColumnName = "test" }
                ),
            "rows times measures"
        );

    private sealed record Point(int Id, int Time);

    private sealed class EndlessText(char filler) : TextReader
    {
        public long Served { get; private set; }

        public override int Read(char[] buffer, int index, int count)
        {
            buffer.AsSpan(index, count).Fill(filler);
            Served += count;
            return count;
        }
    }
}
