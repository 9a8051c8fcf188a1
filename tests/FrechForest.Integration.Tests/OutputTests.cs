using FrechForest.ML;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.Integration.Tests;

/// <summary>Probabilities, thresholds, and two models in one pipeline.</summary>
public sealed class OutputTests : IntegrationTest
{
    private const double FlippedShare = 0.25;

    [Fact]
    public void CalibratedProbabilitiesComeNearTheLeastLogLoss()
    {
        IDataView training = NoisyRows(seed: 2);
        IDataView test = NoisyRows(seed: 3);
        ITransformer[] models =
        [
            Context
                .BinaryClassification.Trainers.FastForest(nameof(Row.IsHigh))
                .Append(Context.BinaryClassification.Calibrators.Platt(nameof(Row.IsHigh)))
                .Fit(training),
            Classifier(new() { CalibrateProbabilities = true }).Fit(training),
        ];

        // No model can beat the entropy of the flips, and a coin scores 1.
        double least = -(FlippedShare * Math.Log2(FlippedShare)) - ((1 - FlippedShare) * Math.Log2(1 - FlippedShare));
        Assert.All(models, model =>
            Assert.InRange(
                Context.BinaryClassification.Evaluate(model.Transform(test), nameof(Row.IsHigh)).LogLoss,
                least - 0.05,
                least + 0.12
            )
        );
    }

    [Fact]
    public void AThresholdMovesTheDecision()
    {
        const float Threshold = 0.2f;
        IDataView data = NoisyRows(seed: 2);
        var theirs = Context.BinaryClassification.Trainers.FastForest(nameof(Row.IsHigh)).Fit(data);
        (ITransformer Model, string Column)[] cases =
        [
            (Context.BinaryClassification.ChangeModelThreshold(theirs, Threshold), "Score"),
            (Classifier(new() { DecisionThreshold = Threshold }).Fit(data), "Probability"),
        ];
        foreach (var (model, column) in cases)
        {
            IDataView scored = model.Transform(data);
            var rows = scored.GetColumn<float>(column).Zip(scored.GetColumn<bool>("PredictedLabel")).ToArray();
            Assert.All(rows.Where(row => row.First != Threshold), row =>
                Assert.Equal(row.First > Threshold, row.Second)
            );
            Assert.Equal(2, rows.DistinctBy(row => row.Second).Count());
        }
    }

    [Theory]
    [MemberData(nameof(Learner.Ours), MemberType = typeof(Learner))]
    public void ASecondModelLeavesNoStaleBounds(string name)
    {
        var pipeline = Regressor(new() { RegionLevel = 0.9 }).Append(Learner.Named(name).Regression(Context));
        DataViewSchema schema = pipeline.Fit(Data).Transform(Data).Schema;

        Assert.NotNull(schema.GetColumnOrNull("Score"));
        Assert.Null(schema.GetColumnOrNull("LowerBound"));
    }

    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void APrefixKeepsTwoModelsApart(string name)
    {
        var first = Regressor(new() { RegionLevel = 0.9, ColumnPrefix = "First" });
        var chain = first.Append(Learner.Named(name).Regression(Context)).Fit(Data);
        IDataView alone = chain.First().Transform(Data);
        IDataView both = Reloaded(chain).Transform(Data);

        Assert.Equal(Scores(chain.LastTransformer.Transform(Data)), Scores(both));
        Assert.All(["FirstScore", "FirstLowerBound"], column =>
            Assert.Equal(alone.GetColumn<float>(column), both.GetColumn<float>(column))
        );
    }

    private FrechetForestTrainer Regressor(FrechetOutputOptions outputs) =>
        Context.Regression.Trainers.FrechetForest(
            new FrechetForestTrainer.Options { NumberOfTrees = Learner.Trees, Outputs = outputs }
        );

    private FrechetForestTrainer Classifier(FrechetOutputOptions outputs) =>
        Context.BinaryClassification.Trainers.FrechetForest(
            new FrechetForestTrainer.Options
            {
                LabelColumnName = nameof(Row.IsHigh),
                NumberOfTrees = 100,
                Outputs = outputs,
            }
        );

    private IDataView NoisyRows(int seed)
    {
        Row[] rows = Row.Draw(1000, seed);
        for (int row = 0; row < FlippedShare * rows.Length; row++)
            rows[row].IsHigh ^= true;
        return Featurized(Context.Data.LoadFromEnumerable(rows));
    }
}
