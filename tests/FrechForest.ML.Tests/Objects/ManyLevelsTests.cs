using MathNet.Numerics.Distributions;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Objects;

/// <summary>Categories with far more levels than a tree could sort by chance.</summary>
public sealed class ManyLevelsTests : ModelTest
{
    private static readonly FrechetColumn Level = FrechetColumn.Category("Level");
    private static readonly FrechetColumn Numbers = FrechetColumn.Scalars("Numbers");

    /// <summary>The noise leaves 0.89 to explain, and a level's mean over its 8 or 3 rows 0.88 or 0.81.</summary>
    [Theory]
    [InlineData(300, 2400, 0.85)]
    [InlineData(2000, 6000, 0.76)]
    public void LevelsAreLearnedAndOutOfBagFiguresHold(int levels, int rows, double least)
    {
        var model = Fit(Simulate(levels, rows, Effect), Forest(Y, Level, Numbers));
        double fresh = RSquared(model, Simulate(levels, 3000, Effect, seed: 2));

        Assert.InRange(fresh, least, 0.9);
        Assert.Equal(fresh, model.OutOfBag.ExplainedVariance, 0.035);
    }

    [Fact]
    public void ALoneTreeLearnsThemToo()
    {
        var tree = Context.Regression.Trainers.FrechetTree(Y, [Level, Numbers]).Fit(Simulate(300, 2400, Effect));

        Assert.InRange(RSquared(Reload(tree), Simulate(300, 3000, Effect, seed: 2)), 0.82, 0.9);
        Assert.Equal("other levels follow the nearer mean label", tree.Root.Comparison);
        Assert.StartsWith("level ", (string)tree.Root.LeftRepresentative, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(300)]
    [InlineData(1_000_000)]
    public void AMeaninglessCategoryCostsNothing(int levels)
    {
        static double FirstNumber(int level, float[] numbers) => 4 * numbers[0];
        Table data = Simulate(levels, 2400, FirstNumber);
        Table fresh = Simulate(levels, 3000, FirstNumber, seed: 2);
        var with = Fit(data, Forest(Y, Level, Numbers));
        var without = Fit(data, Forest(Y, Numbers));

        Assert.InRange(RSquared(with, fresh), RSquared(without, fresh) - 0.01, 0.9);
        Assert.Equal(RSquared(with, fresh), with.OutOfBag.ExplainedVariance, 0.02);
    }

    [Fact]
    public void ARowsOwnLabelDoesNotMoveItsOutOfBagPrediction()
    {
        Table data = Simulate(40, 200, Effect);
        float[] labels = Floats(data, "Y");
        float[] before = Floats(Fit(data, Y, Level).OutOfBag.Predictions);
        labels[17] += 50;

        float[] after = Floats(Fit(data.Scalars("Y", labels), Y, Level).OutOfBag.Predictions);

        Assert.Equal(before[17], after[17], 1e-5);
        Assert.NotEqual(before, after);
    }

    [Theory]
    [MemberData(nameof(LabelKinds))]
    public void LevelsAreLearnedForALabelOfAnyKind(string kind)
    {
        var model = Fit(Hidden(kind), Label(kind), Level, Noise);

        Assert.InRange(model.OutOfBag.ExplainedVariance, 0.7, 1);
    }

    [Fact]
    public void LevelsAreLearnedForManyClasses()
    {
        int[] levels = [.. Uniform(2000).Select(u => (int)(400 * u))];
        Table data = new Table()
            .Texts("Level", levels.Select(level => $"level {level}"))
            .Scalars("Noise", Uniform(levels.Length, 2))
            .Keys("Y", 25, levels.Select(level => (uint)(level % 25) + 1));

        var model = Context
            .MulticlassClassification.Trainers.FrechetForest(Forest(FrechetColumn.Category("Y"), Level, Noise))
            .Fit(data);

        Assert.InRange(model.OutOfBag.Error, 0, 0.04);
    }

    [Fact]
    public void SavedShardsMergeIntoTheForestOfOneRun()
    {
        Table data = Hidden("vector");
        FrechetForestTransformer Shard(int first, int count) =>
            Fit(
                data,
                Options(Label("vector"), Level, Noise)
                    .With(options => (options.FirstTreeIndex, options.NumberOfTrees) = (first, count))
            );

        var merged = FrechetForestTransformer.Merge(Reload(Shard(3, 5)), Reload(Shard(0, 3)));

        Assert.Equal(Scores(Shard(0, 8), data), Scores(merged, data));
        Assert.Equal(Payload.Of(Shard(0, 8)), Payload.Of(merged));
    }

    internal static double Effect(int level, float[] numbers) => 37 * level % 100 / 25.0;

    private static FrechetForestTrainer.Options Forest(FrechetColumn label, params FrechetColumn[] features) =>
        Options(label, features).With(options => options.NumberOfTrees = 60);

    /// <summary>
    /// Each of 80 levels stands for a narrow range of the number behind the label. A few are missing.
    /// </summary>
    private static Table Hidden(string kind) =>
        Rows(label: kind, count: 400)
            .Texts("Level", Uniform(400).Select((u, row) => row % 50 == 0 ? "" : $"level {(int)(80 * u)}"));

    internal static Table Simulate(int levelCount, int count, Func<int, float[], double> signal, int seed = 42)
    {
        var random = new Random(seed);
        int[] levels = [.. Enumerable.Range(0, count).Select(_ => random.Next(levelCount))];
        float[][] numbers = Array.ConvertAll(levels, _ =>
            new[] { random.NextSingle(), random.NextSingle(), random.NextSingle() }
        );
        return new Table()
            .Texts("Level", levels.Select(level => $"level {level}"))
            .Vectors("Numbers", numbers)
            .Scalars("Y", levels.Zip(numbers, signal).Select(y => (float)Normal.Sample(random, y, 0.4)));
    }

    private double RSquared(ITransformer model, IDataView data) =>
        Context.Regression.Evaluate(model.Transform(data), "Y").RSquared;
}
