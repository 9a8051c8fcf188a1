using Microsoft.ML;

namespace FrechForest.ML.Tests.Pipelines;

public sealed class SeveralModelsTests : ModelTest
{
    private static readonly FrechetOutputOptions Everything = new()
    {
        RegionLevel = 0.9,
        NumberOfNeighbors = 2,
        QuantileLevels = [0.5],
    };

    private readonly Table _data = Rows();

    [Fact]
    public void ASecondModelLeavesNoBoundsOfTheFirstBesideItsScore()
    {
        var pipeline = Trainer(Y, Everything)
            .Append(Context.Transforms.CopyColumns("Kept", "LowerBound"))
            .Append(Context.Regression.Trainers.FrechetForest(Options(Noise, FrechetColumn.Scalar("UpperBound"))));
        var model = pipeline.Fit(_data);
        Dictionary<string, string[]> scores = Scores(Load(Save(model)), _data);

        Assert.Equal(["Kept", "Score"], scores.Keys.Order());
        Assert.Equal(Scores(model.First(), _data)["LowerBound"], scores["Kept"]);
        Refuses<ArgumentException>(
            () => pipeline.Append(Context.Transforms.CopyColumns("Stale", "LowerBound")).Fit(_data),
            "LowerBound"
        );
    }

    [Fact]
    public void APrefixKeepsEachModelsColumns()
    {
        var first = Trainer(Y, Everything with { ColumnPrefix = "First" });
        var model = first.Append(Trainer(Noise, new())).Fit(_data);
        Dictionary<string, string[]> alone = Scores(Trainer(Y, Everything).Fit(_data), _data);
        Dictionary<string, string[]> together = Scores(Load(Save(model)), _data);

        Assert.Equal(alone.Keys.Select(name => "First" + name).Append("Score").Order(), together.Keys.Order());
        Assert.All(alone, column => Assert.Equal(column.Value, together["First" + column.Key]));
        Assert.All(Context.Regression.CrossValidateFrechet(_data, first, Y, 2), fold =>
            Assert.InRange(fold.Metrics.ExplainedVariance, 0.9, 1)
        );
    }

    private FrechetForestTrainer Trainer(FrechetColumn label, FrechetOutputOptions outputs) =>
        Context.Regression.Trainers.FrechetForest(Options(label, X).With(options => options.Outputs = outputs));
}
