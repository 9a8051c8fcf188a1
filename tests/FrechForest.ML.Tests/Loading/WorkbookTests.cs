using Microsoft.ML;
using static FrechForest.ML.Tests.Loading.Workbooks;

namespace FrechForest.ML.Tests.Loading;

public sealed class WorkbookTests : LoaderTest
{
    private static readonly string[] Header = ["id", "t", "y"];

    // The serial date 25569 is 1970-01-01.
    [Fact]
    public void DatesClockTimesAndDurationsKeepTheirMeaning()
    {
        string Times(object first, object second) => Show(Book(Rows(Header, ["a", first, 1], ["a", second, 2])), "t");
        Assert.Equal("[19727d 19728.5d]", Times(Date(45296), Date(45297.5)));
        Assert.Equal("[0 18]", Times(Clock(0), Clock(0.75)));
        Assert.Equal("[6 36]", Times(Clock(0.25), Clock(1.5)));
        Assert.Equal("[6 36]", Times(Elapsed(0.25), Elapsed(1.5)));
    }

    [Fact]
    public void ATitleAMarginAndGapsArePassedOver() =>
        Assert.Equal(
            "id='7' t=[1 2 3] y=[1.125 NaN 3] ill='TRUE'",
            Show(
                Book(
                    Rows(
                        ["Visits"],
                        [],
                        [null, "id", "t", "y", "ill"],
                        [null, 7, 1, 1.125, true],
                        [],
                        [null, 7, 2],
                        [null, "7", 3, "3"]
                    )
                )
            )
        );

    [Fact]
    public void AnIdMergedDownwardsCountsInEachRow() =>
        Assert.Equal(
            "id='a' t=[1 2] y=[5 6] / id='b' t=[1] y=[7]",
            Show(
                Book(
                    new Sheet(
                        "Visits",
                        Rows(Header, ["a", 1, 5], [null, 2, 6], ["b", 1, 7]),
                        After: "<mergeCells><mergeCell ref='A2:A3'/></mergeCells>"
                    )
                )
            )
        );

    [Fact]
    public void TheSheetIsFoundByItsColumnsAndNamedIfSeveralHaveThem()
    {
        var (notes, first, second) = (
            new Sheet("Notes", Rows(["About"])),
            new Sheet("2023", Rows(Header, ["a", 1, 5])),
            new Sheet("2024", Rows(Header, ["b", 1, 6]))
        );
        Assert.Equal("'a'", Show(Book(notes, first, second with { State = "hidden" }), "id"));
        Refuses(() => Book(notes, first, second), "'2023'", "'2024'", "SheetName");
        Assert.Equal(
            "'b'",
            Show(Context.Data.LoadCurvesFromTextFile(FilePath, "id", "t", new() { SheetName = "2024" }), "id")
        );
        Refuses(
            () => Context.Data.LoadCurvesFromTextFile(FilePath, "id", "t", new() { SheetName = "x" }),
            "'Notes', '2023'"
        );
    }

    [Theory]
    [InlineData("t='e'", "<f>1/0</f><v>#DIV/0!</v>")]
    [InlineData("", "<f>1+1</f><v></v>")]
    public void ACellWithNoResultIsMissingAndLogged(string attributes, string content)
    {
        var rows = Rows(
            Header,
            ["a", 1, new RawCell("", "<f>2+3</f><v>5</v>")],
            ["a", 2, new RawCell(attributes, content)],
            ["a", 3, new RawCell("t='e'", "<v>#N/A</v>")],
            ["a", 4, 6]
        );
        Assert.Equal("[5 NaN NaN 6]", Show(Book(rows), "y"));
        Warns("'C3'", "has 1.");
    }

    [Fact]
    public void The1904CalendarIsHeededOrLogged()
    {
        IDataView From1904(string flag) =>
            Context.Data.LoadCurvesFromTextFile(
                Write(
                    Create(
                        $"<workbookPr date1904='{flag}'/>",
                        new Sheet("Visits", Rows(Header, ["a", Date(45296 - 1462), 1]))
                    )
                ),
                "id",
                "t"
            );
        Assert.Equal("[19727d]", Show(From1904("1"), "t"));
        From1904("true");
        Warns("1904");
    }

    [Fact]
    public void AFaultNamesItsSheetAndRow() =>
        Refuses(() => Book(Rows(Header, ["a", 1, 5], [], ["a", 2, "oops"])), "sheet 'Visits', row 4, column 'y'");

    [Fact]
    public void DatesMayHeadAWideTable() =>
        Assert.Equal(
            "id='a' y=[1 2] t=[19727d 19728d]",
            Show(
                Context.Data.LoadCurvesFromWideTextFile(
                    Write(Create(new Sheet("Wide", Rows(["id", Date(45296), Date(45297)], ["a", 1, 2])))),
                    [new("y", "2024-01-05", "2024-01-06", "t")]
                )
            )
        );

    private IDataView Book(string rows) => Book(new Sheet("Visits", rows));

    private IDataView Book(params Sheet[] sheets) =>
        Context.Data.LoadCurvesFromTextFile(Write(Create(sheets)), "id", "t");
}
