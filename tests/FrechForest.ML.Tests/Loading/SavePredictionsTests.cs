using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Loading;

public sealed class SavePredictionsTests : LoaderTest
{
    private const string Dated = "id,t,y\na,2024-01-05,1\na,2024-01-06 06:30:00.25,2\nb,2023-12-31,3\n";

    [Fact]
    public void OutOfBagCurvesGetTheTrainingIdsDatesAndBounds()
    {
        var rows = Enumerable
            .Range(0, 30)
            .Select(id => $"p{id},2024-01-05,{id},{id}\np{id},2024-01-07,{id},{2 * id}\n");
        var data = Load("id,t,x,y\n" + string.Concat(rows));
        var predictions = Context
            .Regression.Trainers.FrechetForest(
                FrechetColumn.Curve("y", "t"),
                [FrechetColumn.Scalar("x")],
                numberOfTrees: 40
            )
            .Fit(data)
            .WithOutputs(new() { RegionLevel = 0.8 })
            .OutOfBag.Predictions;

        var lines = Save(
            predictions,
            new()
            {
                InputData = data,
                IdColumnName = "id",
                TimesAsDates = true,
            }
        );

        Assert.Equal("id,ScoreTimes,Score,LowerBound,UpperBound", lines[0]);
        Assert.StartsWith("p29,2024-01-07,", lines[^1]);
        var saved = Context.Data.LoadCurvesFromTextFile(FilePath, "id", "ScoreTimes");
        Assert.Equal(data.GetColumn<string>("id"), saved.GetColumn<string>("id"));
        Assert.All(["ScoreTimes", "Score", "LowerBound", "UpperBound"], name =>
            Assert.Equal(Show(predictions, name), Show(saved, name))
        );
        Refuses(() => Save(predictions, new() { StartColumnName = "t" }), "without FromStart()");
        Assert.Throws<ArgumentException>(() => Save(predictions, new() { ValueColumnNames = ["y"] }));
        Assert.Contains(
            "InputData",
            Assert.Throws<ArgumentException>(() => Save(predictions, new() { IdColumnName = "id" })).Message
        );
    }

    [Fact]
    public void ClassesOfATsFileAreSavedByRowNumber()
    {
        var data = Ts("@data\n" + string.Concat(Enumerable.Repeat("1,2:low\n8,9:=high\n", 10)));
        var model = Context
            .Transforms.Conversion.MapValueToKey("Label")
            .Append(
                Context.MulticlassClassification.Trainers.FrechetForest(
                    FrechetColumn.Category("Label"),
                    [FrechetColumn.Curve("Channel0")],
                    numberOfTrees: 5
                )
            )
            .Fit(data);
        Assert.Equal(["Row,PredictedLabel", "1,low", "2,'=high"], Save(model.Transform(data))[..3]);
    }

    [Fact]
    public void NumbersGetOneRowEach() =>
        Assert.Equal(
            ["Row,Score,LowerBound,UpperBound", "1,-1.5,-2,"],
            Save(Context.Data.LoadFromEnumerable([new Number(-1.5f, -2, float.NaN)]))
        );

    [Fact]
    public void TimesThatWereLoadedFromDatesAreSavedAsDates()
    {
        var options = new PredictionSaverOptions
        {
            IdColumnName = "id",
            TimeColumnName = "t",
            ValueColumnNames = ["y"],
        };
        Assert.Equal(
            ["id,t,y", "a,2024-01-05,1", "a,2024-01-06 06:30:00.25,2", "b,2023-12-31,3"],
            Save(Load(Dated), options)
        );
        options.TimesAsDates = false;
        Assert.Equal("a,19727,1", Save(Load(Dated), options)[1]);
    }

    [Fact]
    public void TimesFromTheStartBecomeEachRowsOwn()
    {
        var predictions = Curves(new([7, 8], [1, 30]), new([9], [1.5f]));
        string[] Restored(string table) =>
            Save(
                predictions,
                new()
                {
                    InputData = Load(table),
                    IdColumnName = "id",
                    StartColumnName = "t",
                }
            );
        Assert.Equal(["id,t,Score", "a,2024-01-06,7", "a,2024-02-04,8", "b,2024-01-01 12:00:00,9"], Restored(Dated));
        Assert.Equal(["id,t,Score", "a,1.1,7", "a,30.1,8", "b,11.5,9"], Restored("id,t\na,5\na,0.1\nb,10"));
    }

    [Fact]
    public void ATrajectoryGetsAColumnForEachCoordinate() =>
        Assert.Equal(
            ["Row,ScoreTimes,Score1,Score2", "1,,,", "2,0,1,2", "2,5,3,4"],
            Save(Curves(new([], []), new([1, 2, 3, 4], [0, 5])))
        );

    [Fact]
    public void WhatDoesNotMatchIsRefused()
    {
        Curve curve = new([1], [1e10f]);
        Refuses(() => Save(Curves(curve), new() { InputData = Load(Dated) }), "more rows");
        Refuses(() => Save(Curves(curve, curve, curve), new() { InputData = Load(Dated) }), "fewer rows");
        Refuses(() => Save(Curves(curve), new() { TimesAsDates = true }), "Row 1", "no date");
        Refuses(() => Save(Curves(curve, new([1, 2], [1]))), "Row 2", "2 values but 1 times");
    }

    private IDataView Curves(params Curve[] curves) => Context.Data.LoadFromEnumerable(curves);

    /// <summary>The lines that are written, without their quotes.</summary>
    private string[] Save(IDataView predictions, PredictionSaverOptions? options = null)
    {
        Context.Data.SavePredictions(predictions, FilePath, options);
        return [.. File.ReadLines(FilePath).Select(line => line.Replace("\"", ""))];
    }

    private sealed record Curve(float[] Score, float[] ScoreTimes);

    private sealed record Number(float Score, float LowerBound, float UpperBound);
}
