using FrechForest.ML.Cluster;
using FrechForest.ML.Distributed.Messages;
using Microsoft.ML;
using static FrechForest.ML.Distributed.Tests.Forests;

namespace FrechForest.ML.Distributed.Tests;

public sealed class ClusterFitTests : IClassFixture<LocalCluster>
{
    private readonly LocalCluster _cluster;

    public ClusterFitTests(LocalCluster cluster) => (_cluster = cluster).Reset();

    [Fact]
    public void AnEnsembleIsTheLocalOneByteForByte()
    {
        FrechetEnsembleTrainer trainer = Context.Regression.Trainers.FrechetEnsemble(
            new FrechetEnsembleTrainer.Options
            {
                Label = FrechetColumn.Curve("Values", "Times"),
                Features = EveryKind,
                NumberOfTrees = 16,
                Seed = 2,
            }
        );

        Assert.Equal(Saved(trainer.Fit(Patients)), Saved(trainer.OnCluster(_cluster.Client).Fit(Patients)));
    }

    [Theory]
    [InlineData(FrechetSplitter.RandomPairs, FrechetVariance.Fast, "scalar")]
    [InlineData(FrechetSplitter.RandomPairs, FrechetVariance.Fast, "shape")]
    [InlineData(FrechetSplitter.RandomPairs, FrechetVariance.Fast, "custom")]
    [InlineData(FrechetSplitter.RandomPairs, FrechetVariance.Fast, "survival")]
    [InlineData(FrechetSplitter.TwoMeans, FrechetVariance.Exact, "curve")]
    [InlineData(FrechetSplitter.PurelyRandom, FrechetVariance.Fast, "scalar")]
    public void TheModelIsTheLocalOneByteForByte(FrechetSplitter splitter, FrechetVariance variance, string label) =>
        AssertSameOnCluster(
            Trainer(
                new()
                {
                    Label = label switch
                    {
                        "scalar" => FrechetColumn.Scalar("Target"),
                        "shape" => FrechetColumn.Shape("Six"),
                        "survival" => FrechetColumn.Survival("Target", "Flag").After(0.5).Until(1.8),
                        "custom" => FrechetColumn.Custom("Six", new TestSpace()),
                        _ => FrechetColumn.Curve("Values", "Times"),
                    },
                    Features = EveryKind,
                    FeaturesPerSplit = 2,
                    ExampleWeightColumnName = "Weight",
                    Splitter = splitter,
                    Variance = variance,
                    NumberOfTrees = 16,
                    FirstTreeIndex = 40,
                    ComputeImportance = true,
                    Seed = 2,
                }
            ),
            Patients
        );

    [Fact]
    public void ClassifiersTrainOnTheClusterToo()
    {
        static FrechetForestTrainer.Options For(string label) =>
            new()
            {
                Label = FrechetColumn.Category(label),
                Features = [FrechetColumn.Curve("Six")],
                NumberOfTrees = 8,
                ComputeOutOfBag = false,
                Seed = 2,
            };
        AssertSameOnCluster(Context.BinaryClassification.Trainers.FrechetForest(For("Flag")), Patients);
        AssertSameOnCluster(
            Context.MulticlassClassification.Trainers.FrechetForest(For("Site")),
            Context.Transforms.Conversion.MapValueToKey("Site").Fit(Patients).Transform(Patients)
        );
    }

    [Fact]
    public void DataReachesEachTrainingSiloOnceInChunksAndIsReleased()
    {
        var progress = new List<FrechetProgress>();
        FrechetForestTrainer.Options options = Cohort.Options(trees: 30);
        (options.MaximumDepth, options.Progress) = (2, new ProgressHook(progress.Add));

        // No tree starts before both silos have the data, or one might finish the forest alone.
        _cluster.Intercept = async call =>
        {
            if (call.MethodName == nameof(IForestWorker.Fetch))
                await LocalCluster.Eventually(() =>
                    _cluster.Calls.Count(seen => seen is { Method: nameof(IForestWorker.Upload), Argument: 2 }) == 2
                );
            await call.Invoke();
        };

        // 5,000 rows of 108 floats are a little more than two megabytes.
        Trainer(options).OnCluster(_cluster.Client).Fit(Cohort.Simulate(Context, 5000));

        var uploads = _cluster
            .Calls.Where(call => call.Method == nameof(IForestWorker.Upload))
            .Select(call => (call.Silo, call.Argument.Value));
        Assert.Equal([(1, 0), (1, 1), (1, 2), (2, 0), (2, 1), (2, 2)], uploads.Order());
        Assert.Equal(Enumerable.Range(1, 30).Select(done => new FrechetProgress(done, 30)), progress);
        Assert.Equal(0, _cluster.JobCount);
    }

    [Fact]
    public void ATreeLargerThanAChunkComesBackWhole()
    {
        var random = new Random(1);
        IDataView data = Context.Data.LoadFromEnumerable(
            Enumerable.Range(0, 100_000).Select(_ => new Point(random.NextSingle(), random.NextSingle())).ToArray()
        );
        int laterChunks = 0;
        _cluster.Intercept = call =>
        {
            if (call.MethodName == nameof(IForestWorker.Fetch) && call.Request.GetArgument(1) is > 0)
                Interlocked.Increment(ref laterChunks);
            return call.Invoke();
        };
        AssertSameOnCluster(
            Trainer(
                new()
                {
                    Features = [FrechetColumn.Scalar("X")],
                    NumberOfTrees = 1,
                    MinimumExampleCountPerLeaf = 1,
                    Seed = 1,
                }
            ),
            data
        );
        Assert.NotEqual(0, laterChunks);
    }

    [Fact]
    public async Task SeveralFitsShareTheSilos()
    {
        await Task.WhenAll(
            Enumerable
                .Range(1, 3)
                .Select(seed =>
                    Task.Factory.StartNew(
                        () =>
                            AssertSameOnCluster(
                                Trainer(
                                    new()
                                    {
                                        Label = FrechetColumn.Scalar("Target"),
                                        Features = EveryKind[..4],
                                        NumberOfTrees = 20,
                                        Seed = seed,
                                    }
                                ),
                                Patients
                            ),
                        TaskCreationOptions.LongRunning
                    )
                )
        );
    }

    [Fact]
    public void TuningRanksAsItDoesLocally()
    {
        FrechetForestTrainer trainer = Trainer(Under(new TestSpace()));
        static IEnumerable<double> Errors(FrechetForestTrainer trainer) =>
            trainer.Tune(Patients, [1], [1, 3], [2]).Select(result => result.OutOfBagError);
        Assert.Equal(Errors(trainer), Errors(trainer.OnCluster(_cluster.Client)));
    }

    [Fact]
    public void OptionsOutOfRangeAreNamed()
    {
        FrechetForestTrainer trainer = Trainer(new());
        Assert.Throws<ArgumentOutOfRangeException>("MaximumRetries", () =>
            trainer.OnCluster(_cluster.Client, new() { MaximumRetries = -1 })
        );
        Assert.Throws<ArgumentOutOfRangeException>("SilenceTimeout", () =>
            trainer.OnCluster(_cluster.Client, new() { SilenceTimeout = Timeout.InfiniteTimeSpan })
        );
    }

    private void AssertSameOnCluster(FrechetForestTrainer trainer, IDataView data)
    {
        Assert.Equal(Saved(trainer.Fit(data)), Saved(trainer.OnCluster(_cluster.Client).Fit(data)));
        Assert.Contains(_cluster.Calls, call => call.Method == nameof(IForestWorker.Fetch));
    }

    private sealed record Point(float X, float Label);
}
