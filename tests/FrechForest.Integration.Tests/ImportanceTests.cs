using System.Collections.Immutable;
using FrechForest.ML;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.Integration.Tests;

/// <summary>ML.NET's <c>PermutationFeatureImportance</c> must find that only the middle slot matters.</summary>
public sealed class ImportanceTests : IntegrationTest
{
    private static readonly string[] Slots = [nameof(Row.Noise), nameof(Row.Signal), nameof(Row.Hum)];

    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void UntypedOverloadsTakeALoadedChain(string name)
    {
        Learner learner = Learner.Named(name);
        ITransformer Fit(Func<MLContext, IEstimator<ITransformer>> trainer) =>
            Reloaded(Featurizer.Append(trainer(Context)).Fit(Raw));

        var regression = Context.Regression.PermutationFeatureImportance(Fit(learner.Regression), Data);
        var binary = Context.BinaryClassification.PermutationFeatureImportanceNonCalibrated(
            Fit(learner.Binary),
            Data,
            nameof(Row.IsHigh)
        );
        var multiclass = Context.MulticlassClassification.PermutationFeatureImportance(
            Fit(learner.Multiclass),
            Data,
            nameof(Row.Band)
        );

        AssertOnlySignalMatters(Slots.Select(slot => regression[slot].RSquared));
        AssertOnlySignalMatters(Slots.Select(slot => binary[slot].Accuracy));
        AssertOnlySignalMatters(Slots.Select(slot => multiclass[slot].MicroAccuracy));
    }

    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void TypedOverloadsTakeTheLastStage(string name)
    {
        Learner learner = Learner.Named(name);
        ISingleFeaturePredictionTransformer<object> Fit(Func<MLContext, IEstimator<ITransformer>> trainer) =>
            (ISingleFeaturePredictionTransformer<object>)trainer(Context).Fit(Data);

        var model = Fit(learner.Regression);
        var regression = Context.Regression.PermutationFeatureImportance(model, Data);
        var binary = Context.BinaryClassification.PermutationFeatureImportance(
            Fit(learner.Binary),
            Data,
            nameof(Row.IsHigh)
        );
        var multiclass = Context.MulticlassClassification.PermutationFeatureImportance(
            Fit(learner.Multiclass),
            Data,
            nameof(Row.Band)
        );

        Assert.Equal(("Features", Data.Schema["Features"].Type), (model.FeatureColumnName, model.FeatureColumnType));
        AssertOnlySignalMatters(regression.Select(slot => slot.RSquared));
        AssertOnlySignalMatters(binary.Select(slot => slot.Accuracy));
        AssertOnlySignalMatters(multiclass.Select(slot => slot.MicroAccuracy));
    }

    [Fact]
    public void TheTypedOverloadNeedsNoCast()
    {
        var theirs = Context.Regression.Trainers.FastForest(numberOfTrees: Learner.Trees).Fit(Data);
        var ours = Context.Regression.Trainers.FrechetForest(numberOfTrees: Learner.Trees).Fit(Data);
        ImmutableArray<RegressionMetricsStatistics>[] results =
        [
            Context.Regression.PermutationFeatureImportance(theirs, Data, useFeatureWeightFilter: false),
            Context.Regression.PermutationFeatureImportance(ours, Data, useFeatureWeightFilter: true),
        ];
        Assert.All(results, result => AssertOnlySignalMatters(result.Select(slot => slot.RSquared)));
    }

    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void AnEarlierPredictorIsPassedOver(string name)
    {
        var model = AnEarlierPredictor().Append(Learner.Named(name).Regression(Context)).Fit(Data);
        var importance = Context.Regression.PermutationFeatureImportance(model, model.Transform(Data));

        Assert.Equal(Slots.Order(), importance.Keys.Order());
        AssertOnlySignalMatters(Slots.Select(slot => importance[slot].RSquared));
    }

    [Fact]
    public void AWideSparseVectorIsOneVectorOfScalars()
    {
        IDataView wide = Context
            .Transforms.Categorical.OneHotHashEncoding("Features", nameof(Row.Note), numberOfBits: 8)
            .Fit(Raw)
            .Transform(Raw);
        ISingleFeaturePredictionTransformer<FrechetModelParameters> model = Context
            .Regression.Trainers.FrechetForest(numberOfTrees: 2)
            .Fit(wide);

        Assert.Equal(("Features", wide.Schema["Features"].Type), (model.FeatureColumnName, model.FeatureColumnType));
        Assert.Equal(256, model.Model.FeatureNames.Distinct().Count());
    }

    [Fact]
    public void OtherFeaturesAreRefused()
    {
        FrechetColumn[][] cases =
        [
            [FrechetColumn.Curve("Features")],
            [FrechetColumn.Scalar(nameof(Row.Signal))],
            [FrechetColumn.Scalars("Features"), FrechetColumn.Category(nameof(Row.Note))],
            [FrechetColumn.Scalars("Features"), FrechetColumn.Scalars("Noises")],
        ];
        foreach (FrechetColumn[] features in cases)
        {
            var trainer = Context.Regression.Trainers.FrechetForest(FrechetColumn.Scalar("Label"), features, 2);
            AssertRefused(AnEarlierPredictor().Append(trainer).Fit(Data), "ComputeImportance");
        }
    }

    /// <summary>ML.NET would evaluate the earlier predictor's score, and find that nothing matters.</summary>
    [Fact]
    public void ARenamedScoreIsRefused()
    {
        var options = new FrechetForestTrainer.Options
        {
            NumberOfTrees = 2,
            Outputs = new() { ColumnPrefix = "Our" },
        };
        AssertRefused(
            AnEarlierPredictor().Append(Context.Regression.Trainers.FrechetForest(options)).Fit(Data),
            "ColumnPrefix"
        );
    }

    private static void AssertOnlySignalMatters(IEnumerable<MetricStatistics> changes) =>
        Assert.Collection(
            changes,
            noise => Assert.InRange(noise.Mean, -0.1, 0.1),
            signal => Assert.InRange(signal.Mean, -3, -0.3),
            hum => Assert.InRange(hum.Mean, -0.1, 0.1)
        );

    private EstimatorChain<ITransformer> AnEarlierPredictor() =>
        Context
            .Transforms.Concatenate("Noises", nameof(Row.Noise), nameof(Row.Hum))
            .Append<ITransformer>(
                Context.Regression.Trainers.FastForest(featureColumnName: "Noises", numberOfTrees: 2)
            );

    private void AssertRefused(TransformerChain<FrechetForestTransformer> model, string remedy)
    {
        IDataView data = model.Transform(Data);
        Action[] calls =
        [
            () => Context.Regression.PermutationFeatureImportance(model, data),
            () => Context.Regression.PermutationFeatureImportance(model.LastTransformer, data),
        ];
        Assert.All(calls, call => Assert.Contains(remedy, Assert.Throws<InvalidOperationException>(call).Message));
    }
}
