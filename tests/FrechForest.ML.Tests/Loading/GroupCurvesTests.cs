using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Loading;

public sealed class GroupCurvesTests : LoaderTest
{
    private static readonly DateTime Day = DateTime.UnixEpoch;

    private static readonly Visit[] Visits =
    [
        new()
        {
            Id = 9,
            When = Day.AddDays(2),
            Y = 0.5,
            Site = "01",
            Ill = true,
            Fever = true,
            Genes = [1, 2],
        },
        new()
        {
            Id = 4,
            When = Day.AddDays(1.5),
            Y = double.NaN,
            Site = "02",
            Genes = [3, 4],
        },
        new()
        {
            Id = 9,
            When = Day,
            Y = 7,
            Site = "01",
            Ill = true,
            Genes = [1, 2],
        },
    ];

    [Fact]
    public void TypedColumnsAreGroupedOrCarried() =>
        Assert.Equal(
            "Id=9 When=[0d 2d] Y=[7 0.5] Site='01' Ill=True Fever=[0 1] Genes=[1 2] / "
                + "Id=4 When=[1.5d] Y=[NaN] Site='02' Ill=False Fever=[0] Genes=[3 4]",
            Show(Context.Data.GroupCurves(Context.Data.LoadFromEnumerable(Visits), "Id", "When"))
        );

    [Fact]
    public void KeysKeepTheirValuesAndHiddenColumnsAreLeftOut()
    {
        var data = Context.Data.LoadFromEnumerable(Visits);
        var grouped = Context.Data.GroupCurves(
            Context.Transforms.Conversion.MapValueToKey("Site").Fit(data).Transform(data),
            "Id",
            "When"
        );
        Assert.Single(grouped.Schema, column => column.Name == "Site");
        Assert.Equal(
            "'01' / '02'",
            Show(Context.Transforms.Conversion.MapKeyToValue("Site").Fit(grouped).Transform(grouped), "Site")
        );
    }

    [Fact]
    public void OneRowTakesTheTrainingSchema()
    {
        var training = Context.Data.GroupCurves(Context.Data.LoadFromEnumerable(Visits), "Id", "When");
        var scoring = Context.Data.GroupCurves(
            Context.Data.LoadFromEnumerable(Visits.Take(1)),
            "Id",
            "When",
            new() { Schema = training.Schema }
        );
        Assert.Equal(
            training.Schema.Select(column => (column.Name, column.Type)),
            scoring.Schema.Select(column => (column.Name, column.Type))
        );
    }

    [Fact]
    public void VectorsThatVaryAreRefusedUnlessIgnored()
    {
        var data = Context.Data.LoadFromEnumerable([
            Visits[0],
            new Visit
            {
                Id = 9,
                When = Day,
                Genes = [5, 6],
            },
        ]);
        Refuses(() => Context.Data.GroupCurves(data, "Id", "When"), "'Genes'", "Ignore");
        Assert.Null(
            Context
                .Data.GroupCurves(data, "Id", "When", new() { ColumnKinds = { ["Genes"] = LoadedColumnKind.Ignore } })
                .Schema.GetColumnOrNull("Genes")
        );
    }

    [Fact]
    public void NullsOfADataFrameAreMissingAndNeverZero()
    {
        var frame = new DataFrame(
            new StringDataFrameColumn("id", ["a", "a", "a"]),
            new StringDataFrameColumn("t", ["8:30", "9:00", "10:00"]),
            new Int32DataFrameColumn("count", [1, null, 0]),
            new SingleDataFrameColumn("y", [null, -9.9f, 2]),
            new DecimalDataFrameColumn("cost", [2.5m, null, null]),
            new StringDataFrameColumn("lab", ["1.5", "NA", null])
        );
        var options = new CurveLoaderOptions
        {
            MissingValues = ["-9.9"],
            ColumnKinds = { ["y"] = LoadedColumnKind.Curve, ["lab"] = LoadedColumnKind.Curve },
        };
        Assert.Equal(
            "id='a' t=[8.5 9 10] count=[1 NaN 0] y=[NaN NaN 2] cost=2.5 lab=[1.5 NaN NaN]",
            Show(Context.Data.GroupCurves(frame, "id", "t", options))
        );
        Refuses(() => Context.Data.GroupCurves(frame, "id", "count"), "row 2", "no time");
    }

    [Fact]
    public void NoRowsGiveNoIds() =>
        Assert.Equal(
            0,
            Context.Data.GroupCurves(Context.Data.LoadFromEnumerable(Array.Empty<Visit>()), "Id", "When").GetRowCount()
        );

    private sealed class Visit
    {
        public int Id { get; set; }

        public DateTime When { get; set; }

        public double Y { get; set; }

        public string? Site { get; set; }

        public bool Ill { get; set; }

        public bool Fever { get; set; }

        [VectorType(2)]
        public float[]? Genes { get; set; }
    }
}
