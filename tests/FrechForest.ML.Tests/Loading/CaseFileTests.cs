using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Loading;

/// <summary>Each file in the folder Cases stands for a kind that users' exports and public data have.</summary>
public sealed class CaseFileTests : LoaderTest
{
    private const string Visits =
        "id='101' day=[0 30 90] age=54 weight=[71.5 72.25 70.75] glucose=[5.25 5.5 6.1] / "
        + "id='102' day=[0 45] age=61 weight=[88.5 87.1] glucose=[7.4 1250.5] / "
        + "id='103' day=[0 28] age=47 weight=[64.2 -0.5] glucose=[4.9 5.05]";

    [Theory]
    [InlineData("visits.csv.gz", "id", "day", Visits)]
    [InlineData("visits.xlsx", "id", "day", Visits)]
    [InlineData("dates.xls", "id", "t", "id='Zoé' t=[19727d 19728d] y=[1.1 2.1]")]
    [InlineData("aligned-spaces.txt", "ID", "TIME", "ID='1' TIME=[0 2] DV=[1.5 17.3] / ID='2' TIME=[0] DV=[2.5]")]
    [InlineData("r-write-table.tsv", "id", "t", "Column1=[1 2] id='A' t=[0 1] y=[1.5 2.5]")]
    [InlineData("visit-labels.csv", "id", "visit", "id='A' visit=[0 4 12] y=[1 2 3]")]
    [InlineData("quarters.csv", "id", "t", "id='A' t=[2023.75 2024] y=[1 2]")]
    [InlineData("pandas-timedelta.csv", "id", "t", "id='A' t=[0.5 26] y=[1 2]")]
    [InlineData("long-comment-block.csv", "id", "t", "id='A' t=[0 1] y=[1 2]")]
    [InlineData("comment-names-columns.csv", "id", "t", "site='N' id='A' t=[0 1] y=[1 2]")]
    [InlineData("spss.csv", "id", "t", "id='1' t=[19737d 19768d] y=1.5 / id='2' t=[19737d 19768d] y=3")]
    [InlineData(
        "stopwatch-times.csv",
        "id",
        "elapsed",
        "id='A' elapsed=[0.96666664 0.98333335 1 1.0166667] pulse=[150 151 152 153]"
    )]
    public void LongTablesLoadByDefault(string file, string id, string time, string expected)
    {
        Assert.Equal(expected, Show(Long(file, id, time)));
        using var stream = File.OpenRead(Case(file));
        Assert.Equal(expected, Show(Context.Data.LoadCurvesFromTextFile(stream, id, time)));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("wide-digit-in-name-dot.csv", "cd4.0", "cd4.48", "id='A' y=[500 450 400 380] t=[0 12 24 48]")]
    [InlineData("wide-digit-in-name.csv", "cd4_0", "cd4_12", "id='A' y=[500 450 400] t=[0 6 12]")]
    [InlineData(
        "wide-worldbank.csv",
        "1990 [YR1990]",
        "1991 [YR1991]",
        "id='A' y=[1 NaN] t=[1990 1991] / id='B' y=[2 3] t=[1990 1991]"
    )]
    [InlineData(
        "wide-falling-wavenumbers.csv",
        "1800.5",
        "1792.5",
        "id='A' y=[0.3 0.2 0.1] t=[1792.5 1796.5 1800.5] / id='B' y=[0.4 0.3 0.2] t=[1792.5 1796.5 1800.5]"
    )]
    public void WideTablesLoadByDefault(string file, string first, string last, string expected) =>
        Assert.Equal(expected, Show(Wide(file, null, new ColumnRange("y", first, last, "t"))));

    [Fact]
    public void InterleavedSeriesStayApart()
    {
        Assert.Equal(
            "id='A' bp=[120 125 130] hr=[60 62 64] / id='B' bp=[110 112 114] hr=[70 72 74]",
            Show(Wide("wide-interleaved.csv", null, new("bp", "bp1", "bp3"), new("hr", "hr1", "hr3")))
        );
        Assert.Empty(Warnings);
        Assert.Equal("62 / 72", Show(Wide("wide-interleaved.csv", null, new ColumnRange("bp", "bp1", "bp3")), "hr2"));
        Warns("'hr1', 'hr2'");
    }

    [Fact]
    public void TheCallerMayGiveTheTimes()
    {
        Refuses(
            () => Wide("wide-baseline.csv", null, new ColumnRange("y", "baseline", "week8", "t")),
            "ColumnRange.Times"
        );
        Assert.Equal(
            "id='A' y=[1 2 3] t=[0 4 8]",
            Show(Wide("wide-baseline.csv", null, new ColumnRange("y", "baseline", "week8", "t") { Times = [0, 4, 8] }))
        );
    }

    [Fact]
    public void ARowOfUnitsIsSkippedOnRequest()
    {
        var range = new ColumnRange("y", "t0", "t1");
        Refuses(() => Wide("wide-units-row.csv", null, range), "line 2", "SkipRowsAfterHeader");
        Assert.Equal(
            "id='A' y=[1 2] / id='B' y=[3 4]",
            Show(Wide("wide-units-row.csv", new() { SkipRowsAfterHeader = 1 }, range))
        );
    }

    [Fact]
    public void OneImpossibleDateIsRefused() =>
        Refuses(() => Long("compact-dates-one-typo.csv", "id", "date"), "line 6", "'20240230'");

    [Theory]
    [InlineData("compact-timestamps.csv", "site", "stamp", "yyyyMMddHHmm", "19754d")]
    [InlineData("compact-months.csv", "id", "month", "yyyyMM", "[19662d 19692d 19723d]")]
    public void TheFormatOfDatesInDigitsIsLogged(string file, string id, string time, string format, string days)
    {
        Long(file, id, time);
        Warns("TimeFormat", $"\"{format}\"");
        Assert.Contains(days, Show(Long(file, id, time, new() { TimeFormat = format }), time));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void FilesWithNoHeaderNeedTheOption()
    {
        var (options, range) = (new CurveLoaderOptions { HasHeader = false }, new ColumnRange("y", "2", "4"));
        Refuses(() => Long("no-header-spaces.txt", "1", "2"), "HasHeader");
        Refuses(() => Long("no-header-spaces.txt", "1", "2", new() { Separator = ' ' }), "HasHeader");
        Refuses(() => Wide("no-header-ucr.tsv", null, range), "HasHeader");
        Assert.Equal(
            "1='1' 2=[1 2 3] 3=[0.51 0.52 0.55] 4=[640.1 640.4 640.9] / 1='2' 2=[1 2] 3=[0.41 0.43] 4=[641.2 641.6]",
            Show(Long("no-header-spaces.txt", "1", "2", options))
        );
        Assert.Equal("1=1 y=[0.5 0.6 0.7] / 1=2 y=[0.1 0.2 0.4]", Show(Wide("no-header-ucr.tsv", options, range)));
    }

    [Fact]
    public void RowNamesAreFoundThoughTheLastColumnIsEmpty() =>
        Assert.Equal(
            "Column1=[1 2] id='7' t=[0 1] y=[1.5 2.5] note=NaN / Column1=[3] id='8' t=[0] y=[3.5] note=NaN",
            Show(Long("r-write-table-last-empty.tsv", "id", "t"))
        );

    [Fact]
    public void SerialDatesAreRefusedAgainstASavedSchemaOfDates()
    {
        var training = Context.Data.LoadCurvesFromTextFile(
            Write("patient,date,score\nA,2024-01-05,1"),
            "patient",
            "date"
        );
        Context.Model.Save(Context.Transforms.CopyColumns("copy", "score").Fit(training), training.Schema, FilePath);
        Context.Model.Load(FilePath, out var schema);
        Refuses(
            () => Long("serial-dates-scoring.csv", "patient", "date", new() { Schema = schema }),
            "'date'",
            "serial dates"
        );
    }

    [Fact]
    public void EveryMessageOnATidyTableLeadsToACurveForEachMeasure()
    {
        IDataView Tidy(CurveLoaderOptions options) => Long("tidy-measure-value.csv", "id", "day", options);
        Refuses(() => Tidy(new()), "'test'", "MeasureColumnName");
        Refuses(() => Tidy(new() { RepeatedTimes = RepeatedTimes.Average }), "'test'", "MeasureColumnName");
        Warnings.Clear();
        Tidy(new() { RepeatedTimes = RepeatedTimes.Average, ColumnKinds = { ["test"] = LoadedColumnKind.Ignore } });
        Warns("'test'", "MeasureColumnName");
        Assert.Equal(
            "id='A' day=[0 7] glucose=[5 6] sodium=[141 138]",
            Show(Tidy(new() { MeasureColumnName = "test" }))
        );
    }

    [Fact]
    public void AnIdMayHaveSeveralColumns()
    {
        Refuses(() => Long("two-column-id.csv", "subject", "t"), "'arm'", "IdColumnNames");
        Assert.Equal(
            "id='1|a' subject='1' arm='a' t=[0 1] y=[1 2] / id='1|b' subject='1' arm='b' t=[0 1] y=[3 4]",
            Show(Long("two-column-id.csv", "id", "t", new() { IdColumnNames = ["subject", "arm"] }))
        );
    }

    [Fact]
    public void ATimeMayHaveSeveralColumns()
    {
        Refuses(() => Long("date-and-clock-columns.csv", "id", "date"), "'time'", "TimeColumnNames");
        Long("date-and-clock-columns.csv", "id", "time");
        Warns("'date'", "TimeColumnNames");
        var data = Long("date-and-clock-columns.csv", "id", "time", new() { TimeColumnNames = ["date", "time"] });
        var days = data.GetColumn<double[]>("time").Single();
        Assert.Equal([23, 25, 26], days.Select(day => Math.Round((day - 19727) * 24, 6)));
        Assert.Equal("[1 2 3]", Show(data, "y"));
    }

    [Fact]
    public void AnOutcomeLoadsAsBooleansForABinaryTrainer()
    {
        var trainer = Context.BinaryClassification.Trainers.FrechetForest(
            FrechetColumn.Category("died"),
            [FrechetColumn.Curve("y", "t")],
            numberOfTrees: 2
        );
        var data = Long(
            "true-false-outcome.csv",
            "id",
            "t",
            new() { ColumnKinds = { ["died"] = LoadedColumnKind.Boolean } }
        );
        var asText = Long("true-false-outcome.csv", "id", "t");
        Assert.Contains(
            "LoadedColumnKind.Boolean",
            Assert.ThrowsAny<ArgumentException>(() => trainer.Fit(asText)).Message
        );
        Assert.Equal("True / False / True", Show(trainer.Fit(data).OutOfBag.Predictions, "died"));
    }

    [Fact]
    public void OtherFormatsAreNamed()
    {
        Refuses(() => Long("visits.dta", "id", "day"), "Stata", "CSV");
        Refuses(() => Long("three.arff", "a0", "a1"), "ARFF", "CSV");
        Refuses(() => Context.Data.LoadCurvesFromTsFile(Case("three.arff")), "ARFF", "CSV");
        Refuses(() => Context.Data.LoadCurvesFromTsFile(Case("two-numbered.tsf")), ".tsf", "CSV");
    }

    [Fact]
    public void ThreeDecimalsSavedWithSemicolonsLoadBack()
    {
        Context.Data.SaveCurvesToTextFile(Long("three-decimals.csv", "id", "t"), FilePath, "id", "y", "t", ';');
        Assert.Equal("id='A' t=[0 1] y=[1.125 2.375]", Show(Context.Data.LoadCurvesFromTextFile(FilePath, "id", "t")));
    }

    private static string Case(string file) =>
        Path.Combine(Repository.Root, "tests", "FrechForest.ML.Tests", "Loading", "Cases", file);

    private IDataView Long(string file, string id, string time, CurveLoaderOptions? options = null) =>
        Context.Data.LoadCurvesFromTextFile(Case(file), id, time, options);

    private IDataView Wide(string file, CurveLoaderOptions? options, params ColumnRange[] ranges) =>
        Context.Data.LoadCurvesFromWideTextFile(Case(file), ranges, options: options);
}
