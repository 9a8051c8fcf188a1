using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Loading;

/// <summary>What models give beyond a plain score reaches the file at its own time, and under its own name.</summary>
public sealed class SaveModelOutputsTests : LoaderTest
{
    private static readonly FrechetColumn X = FrechetColumn.Scalar("x");
    private static readonly FrechetColumn Y = FrechetColumn.Curve("y", "t");

    /// <summary>Three visits each from 5 January 2024, with values that differ between all slots.</summary>
    private IDataView Visits() =>
        Load(
            "id,t,x,y,z,end,cause,group\n"
                + string.Concat(
                    from id in Enumerable.Range(0, 30)
                    from day in Enumerable.Range(0, 3)
                    select $"p{id},2024-01-0{5 + day},{id},{(100 * day) + (id * 7 % 30)},"
                        + $"{(-100 * day) - (id * 11 % 30)},{1 + (id % 4)},{id % 3},{(id < 15 ? "low" : "high")}\n"
                )
        );

    [Theory]
    [InlineData(null)]
    [InlineData("Next")]
    public void QuantilesOfATrajectoryGetAColumnForEachLevelAndCoordinate(string? prefix)
    {
        IDataView scored = Score(
            FrechetColumn.Trajectory(["y", "z"], "t"),
            new() { QuantileLevels = [0.2, 0.8], ColumnPrefix = prefix }
        );
        float[] q = scored.GetColumn<float[]>(prefix + "Quantiles").First();

        string[] lines = Save(scored, prefix + "Quantiles");

        Assert.Equal(
            $"Row,{prefix}ScoreTimes,{prefix}Quantiles1,{prefix}Quantiles2,{prefix}Quantiles3,{prefix}Quantiles4",
            lines[0]
        );
        Assert.Equal(
            [
                Line(1, 19727, q[0], q[1], q[6], q[7]),
                Line(1, 19728, q[2], q[3], q[8], q[9]),
                Line(1, 19729, q[4], q[5], q[10], q[11]),
            ],
            lines[1..4]
        );
    }

    [Fact]
    public void QuantilesOfANumberShareItsRow()
    {
        IDataView scored = Score(FrechetColumn.Scalar("end"), new() { QuantileLevels = [0.2, 0.8] });
        float[] first =
        [
            1,
            scored.GetColumn<float>("Score").First(),
            .. scored.GetColumn<float[]>("Quantiles").First(),
        ];

        Assert.Equal(["Row,Score,Quantiles1,Quantiles2", Line(first)], Save(scored, "Score", "Quantiles")[..2]);
    }

    [Fact]
    public void AFixedVectorOfPointsGetsARowForEachPoint()
    {
        IDataView data = Context.Data.LoadFromEnumerable(Enumerable.Repeat(new Track { Points = [1, 2, 3, 4] }, 5));
        var model = Context
            .Regression.Trainers.FrechetTree(FrechetColumn.Trajectory("Points", 2), [FrechetColumn.Scalars("Points")])
            .Fit(data);

        Assert.Equal(["Row,Time,Score1,Score2", "1,0,1,2", "1,1,3,4"], Save(model.Transform(data))[..3]);
    }

    [Fact]
    public void TheChancesOfAllCausesAddUpToOneInEveryLine()
    {
        IDataView scored = Score(FrechetColumn.Survival("end", "cause"));
        IDataView unannotated = Context.Data.LoadFromEnumerable(
            Context.Data.CreateEnumerable<Outlook>(scored, reuseRowObject: false).ToList()
        );

        string[] lines = Save(scored, "Survival", "CumulativeIncidence");

        Assert.Equal("Row,ScoreTimes,Survival,CumulativeIncidence1,CumulativeIncidence2", lines[0]);
        Assert.Equal(30 * 4, lines.Length - 1);
        Assert.All(lines[1..], line =>
            Assert.Equal(1, line.Split(',')[2..].Sum(cell => double.Parse(cell, CultureInfo.InvariantCulture)), 1e-5)
        );
        Assert.Equal(lines, Save(unannotated, "Survival", "CumulativeIncidence"));
    }

    [Fact]
    public void TheScoresOfClassesGetAColumnEach() =>
        Assert.Equal(
            ["Row,PredictedLabel,Score.low,Score.high", "1,low,1,0"],
            Save(Classify(), "PredictedLabel", "Score")[..2]
        );

    [Fact]
    public void ByDefaultTheLastModelIsSaved()
    {
        IDataView classified = Classify();
        string HeaderAfter(FrechetColumn label) => Save(Score(label, data: classified))[0];

        Assert.Equal("Row,ScoreTimes,Score", HeaderAfter(Y));
        Assert.Equal("Row,Score", HeaderAfter(FrechetColumn.Scalar("end")));
        Assert.Equal("Row,ScoreTimes,Score,Survival", HeaderAfter(FrechetColumn.Survival("end", "cause")));
        Assert.Equal("Row,PredictedLabel", Save(Classify(Score(Y)))[0]);
    }

    [Fact]
    public void APrefixedBoundKeepsItsTimes()
    {
        IDataView scored = Score(Y, new() { RegionLevel = 0.8, ColumnPrefix = "Next" });

        Assert.StartsWith("1,19727,", Save(scored, "NextLowerBound")[1]);
        Assert.Contains("ValueColumnNames", Assert.Throws<ArgumentException>(() => Save(scored)).Message);
    }

    [Fact]
    public void AStartIsAddedOnceToMakeADate()
    {
        var (dated, counted) = (Score(Y), Score(Y.FromStart()));
        PredictionSaverOptions asDates = new() { TimesAsDates = true },
            withStart = new() { StartColumnName = "t" };

        Assert.StartsWith("1,2024-01-05,", Save(dated, asDates)[1]);
        Assert.StartsWith("1,2024-01-05,", Save(counted, withStart)[1]);
        Refuses(() => Save(Score(Y.After(19727)), withStart), "start twice");
        var later = Context
            .Regression.Trainers.FrechetForest(Y.FromStart().After(0), [X], numberOfTrees: 30)
            .Fit(Visits());
        Refuses(() => Save(later.OutOfBag.Predictions, withStart), "InputData");
        Assert.All([counted, Score(FrechetColumn.Survival("end", "cause"))], scored =>
            Assert.Contains("StartColumnName", Assert.Throws<ArgumentException>(() => Save(scored, asDates)).Message)
        );
    }

    private static string Line(params float[] cells) =>
        string.Join(',', cells.Select(cell => cell.ToString(CultureInfo.InvariantCulture)));

    private IDataView Score(FrechetColumn label, FrechetOutputOptions? outputs = null, IDataView? data = null)
    {
        data ??= Visits();
        return Context
            .Regression.Trainers.FrechetForest(label, [X], numberOfTrees: 30)
            .Fit(data)
            .WithOutputs(outputs ?? new())
            .Transform(data);
    }

    private IDataView Classify(IDataView? data = null)
    {
        data ??= Visits();
        return Context
            .Transforms.Conversion.MapValueToKey("Label", "group")
            .Append(Context.MulticlassClassification.Trainers.FrechetTree(FrechetColumn.Category("Label"), [X]))
            .Append(Context.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
            .Fit(data)
            .Transform(data);
    }

    private string[] Save(IDataView predictions, params string[] columns) =>
        Save(predictions, new PredictionSaverOptions { ValueColumnNames = columns });

    private string[] Save(IDataView predictions, PredictionSaverOptions options)
    {
        Context.Data.SavePredictions(predictions, FilePath, options);
        return [.. File.ReadLines(FilePath).Select(line => line.Replace("\"", ""))];
    }

    private sealed class Track
    {
        [VectorType(4)]
        public float[] Points { get; set; } = [];
    }

    private sealed class Outlook
    {
        public float[] ScoreTimes { get; set; } = [];

        public float[] Survival { get; set; } = [];

        public float[] CumulativeIncidence { get; set; } = [];
    }
}
