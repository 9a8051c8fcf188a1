using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.ML;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.Integration.Tests;

public sealed class PipelineTests : IntegrationTest
{
    [Fact]
    public void EachProjectRunsOnItsOwnMajorVersion()
    {
        bool isLatest = typeof(PipelineTests).Assembly.GetName().Name.Contains("Latest", StringComparison.Ordinal);
        var version = System.Diagnostics.FileVersionInfo.GetVersionInfo(typeof(MLContext).Assembly.Location);
        Assert.StartsWith(isLatest ? "6." : "5.", version.ProductVersion);
    }

    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void CrossValidatesOnEachCatalog(string name)
    {
        Learner learner = Learner.Named(name);
        Assert.All(Context.Regression.CrossValidate(Data, learner.Regression(Context), 2), fold =>
            Assert.InRange(fold.Metrics.RSquared, 0.7, 1)
        );
        Assert.All(
            Context.BinaryClassification.CrossValidateNonCalibrated(
                Data,
                learner.Binary(Context),
                2,
                nameof(Row.IsHigh)
            ),
            fold => Assert.InRange(fold.Metrics.Accuracy, 0.8, 1)
        );
        Assert.All(
            Context.MulticlassClassification.CrossValidate(Data, learner.Multiclass(Context), 2, nameof(Row.Band)),
            fold => Assert.InRange(fold.Metrics.MicroAccuracy, 0.7, 1)
        );
    }

    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void APoolServesTheSavedModel(string name)
    {
        var model = Featurizer.Append(Learner.Named(name).Regression(Context)).Fit(Raw);
        string path = Path.GetTempFileName();
        try
        {
            Context.Model.Save(model, Raw.Schema, path);
            var services = new ServiceCollection();
            services.AddPredictionEnginePool<Row, Forecast>().FromFile(path, watchForChanges: false);
            using ServiceProvider provider = services.BuildServiceProvider();
            var pool = provider.GetRequiredService<PredictionEnginePool<Row, Forecast>>();
            Assert.Equal(
                Scores(model.Transform(Raw)),
                Context.Data.CreateEnumerable<Row>(Raw, reuseRowObject: false).Select(row => pool.Predict(row).Score)
            );
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>Some of ML.NET's stages walk back through the views before them, to save or reapply them.</summary>
    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void LaterStagesFitSaveAndPredict(string name)
    {
        TransformsCatalog transforms = Context.Transforms;
        IEstimator<ITransformer>[] laterStages =
        [
            transforms.Text.FeaturizeText("Later", nameof(Row.Note)),
            transforms.Text.ProduceWordBags("Later", nameof(Row.Note)),
            transforms.Text.ProduceHashedWordBags("Later", nameof(Row.Note), numberOfBits: 4),
            transforms.Categorical.OneHotEncoding("Later", nameof(Row.Note)),
            transforms.Categorical.OneHotHashEncoding("Later", nameof(Row.Note), numberOfBits: 4),
            transforms.FeatureSelection.SelectFeaturesBasedOnMutualInformation("Later", "Features", slotsInOutput: 1),
            transforms.NormalizeMeanVariance("Later", "Score"),
            transforms.ReplaceMissingValues("Later", "Score"),
            transforms.SelectColumns("Score"),
        ];
        TransformerChain<ITransformer> first = Featurizer.Append(Learner.Named(name).Regression(Context)).Fit(Raw);
        float[] expected = Scores(first.Transform(Raw));
        foreach (IEstimator<ITransformer> stage in laterStages)
        {
            ITransformer loaded = Reloaded(first.Append(stage.Fit(first.Transform(Raw))));
            Assert.Equal(expected, Scores(loaded.Transform(Raw)));
            using var engine = Context.Model.CreatePredictionEngine<Row, Forecast>(loaded);
            Assert.Equal(expected[0], engine.Predict(Row.Draw(1, seed: 1)[0]).Score);
        }
    }

    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void ScoredDataIsSavedAndSplit(string name)
    {
        IDataView scored = Learner.Named(name).Regression(Context).Fit(Data).Transform(Data);
        string path = Path.GetTempFileName();
        try
        {
            using (FileStream file = File.Create(path))
                Context.Data.SaveAsBinary(scored, file);
            IDataView loaded = Context.Data.LoadFromBinary(path);
            using (loaded as IDisposable)
                Assert.Equal(Scores(scored), Scores(loaded));
        }
        finally
        {
            File.Delete(path);
        }

        var split = Context.Data.TrainTestSplit(scored);
        Assert.Equal(Scores(scored).Order(), Scores(split.TrainSet).Concat(Scores(split.TestSet)).Order());
    }

    private sealed class Forecast
    {
        public float Score { get; set; }
    }
}
