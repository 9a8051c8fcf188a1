using System.Collections.Concurrent;
using FrechForest.ML.Cluster;
using FrechForest.ML.Distributed.Messages;
using FrechForest.ML.Distributed.Silo;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.ML;
using Orleans.Runtime.Placement;
using static FrechForest.ML.Distributed.Tests.Forests;

namespace FrechForest.ML.Distributed.Tests;

public sealed class ClusterFailureTests : IClassFixture<LocalCluster>
{
    private static readonly FrechetClusterOptions Impatient = new()
    {
        SilenceTimeout = TimeSpan.FromSeconds(4),
        MaximumRetries = 0,
    };

    private readonly LocalCluster _cluster;

    public ClusterFailureTests(LocalCluster cluster) => (_cluster = cluster).Reset();

    [Fact]
    public async Task CancellingStopsTheSilosAndFreesTheirData()
    {
        using var stop = new CancellationTokenSource();
        FrechetForestTrainer.Options options = Under(new TestSpace(), trees: 100_000);
        (options.Progress, options.CancellationToken) = (new ProgressHook(_ => stop.Cancel()), stop.Token);

        Assert.Equal(stop.Token, Assert.ThrowsAny<OperationCanceledException>(() => Fit(options)).CancellationToken);
        Assert.Equal(0, _cluster.JobCount);
        await AssertDataIsCollected();
    }

    [Fact]
    public async Task ACancelledSiloAsksASlowMetricForNoFurtherDistance()
    {
        using var stop = new CancellationTokenSource();
        using var released = new ManualResetEventSlim();
        int late = 0;
        TestSpace.Watcher = () =>
        {
            Interlocked.Add(ref late, released.IsSet ? 1 : 0);
            stop.CancelAfter(0);
            released.Wait();
        };

        // With no cache, one thread asks for all the distances of the one tree.
        FrechetForestTrainer.Options options = Under(new TestSpace { Fault = TestSpace.Faults.Watched }, trees: 1);
        (options.CancellationToken, options.DistanceCacheMegabytes, options.Splitter) = (
            stop.Token,
            0,
            FrechetSplitter.TwoMeans
        );
        Assert.ThrowsAny<OperationCanceledException>(() => Fit(options));
        released.Set();
        await AssertDataIsCollected();
        Assert.Equal(0, late);
    }

    [Fact]
    public async Task SilosReleaseTheDataOfAClientThatVanished()
    {
        int heldAtTheCut = 0;
        FrechetForestTrainer.Options options = Under(new TestSpace(), trees: 100_000);
        options.Progress = new ProgressHook(_ =>
        {
            heldAtTheCut = _cluster.JobCount;
            _cluster.Intercept = _ => throw new SiloUnavailableException("The cable is cut.");
        });

        var failure = Assert.Throws<InvalidOperationException>(() => Fit(options, Impatient));

        Assert.Contains("gave no answer for 00:00:04", failure.Message);
        Assert.NotEqual(0, heldAtTheCut);
        Assert.DoesNotContain(_cluster.Calls, call => call is { Silo: > 0, Method: nameof(IForestWorker.Release) });
        await LocalCluster.Eventually(() => _cluster.JobCount == 0);
        await AssertDataIsCollected();
    }

    [Fact]
    public void ATreeMayTakeLongerThanTheTimeout()
    {
        // One silo grows the tree. The other must keep its data all the while, in case the first is lost.
        int heldAtTheEnd = 0;
        FrechetForestTrainer.Options options = Under(new TestSpace { Fault = TestSpace.Faults.Slow }, trees: 1);
        options.Progress = new ProgressHook(_ => heldAtTheEnd = _cluster.JobCount);
        Assert.Equal(1, Fit(options, Impatient).NumberOfTrees);
        Assert.Equal(2, heldAtTheEnd);
    }

    [Fact]
    public void LostAnswersChangeNothing()
    {
        var seen = new ConcurrentDictionary<(GrainId, string, object), bool>();
        _cluster.Intercept = async call =>
        {
            await call.Invoke();
            if (
                seen.TryAdd(
                    (
                        call.TargetId,
                        call.MethodName,
                        call.MethodName == nameof(IForestWorker.Fetch) ? call.Request.GetArgument(0) : null
                    ),
                    true
                )
            )
                throw new TimeoutException("The first answer is lost.");
        };
        int reports = 0;
        FrechetForestTrainer.Options options = Under(new TestSpace(), trees: 6);
        byte[] local = Saved(Trainer(options).Fit(Patients));
        options.Progress = new ProgressHook(_ => reports++);

        Assert.Equal(local, Saved(Fit(options, new() { MaximumRetries = 0 })));
        Assert.Equal(6, reports);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void ATreeThatLosesEverySiloIsRetriedOnlySoOften(int retries)
    {
        int attempts = 0;
        _cluster.Intercept = call =>
        {
            if (call.MethodName == nameof(IForestWorker.Fetch))
            {
                Interlocked.Increment(ref attempts);
                Forget(call);
            }

            return call.Invoke();
        };

        var failure = Assert.Throws<InvalidOperationException>(() =>
            Fit(Under(new TestSpace(), trees: 1), new() { MaximumRetries = retries })
        );
        Assert.Contains($"Tree 0 lost the silo that was growing it, and the {retries} retries", failure.Message);
        Assert.Equal(1 + retries, attempts);
    }

    [Fact]
    public void SilosThatAreAlwaysLostWhileReceivingAreRetriedOnlySoOften()
    {
        _cluster.Intercept = call =>
        {
            if (call.MethodName == nameof(IForestWorker.Upload))
                Forget(call);
            return call.Invoke();
        };

        var failure = Assert.Throws<InvalidOperationException>(() =>
            Fit(Under(new TestSpace()), new() { MaximumRetries = 2 })
        );
        Assert.Contains("Every silo was lost with 12 trees still to grow", failure.Message);
        Assert.Equal(3, _cluster.Calls.Count(call => call is { Silo: 1, Method: nameof(IForestWorker.Open) }));
    }

    [Fact]
    public void AGrainThatOrleansPlacedElsewhereIsPlacedAgain()
    {
        var opened = new ConcurrentDictionary<SiloAddress, bool>();
        SiloAddress idle = _cluster.SiloThatDoesNotTrain;
        _cluster.Intercept = call =>
        {
            if (
                call.MethodName == nameof(IForestWorker.Open)
                && opened.TryAdd(((JobOffer)call.Request.GetArgument(0)).Silo, true)
            )
                RequestContext.Set(IPlacementDirector.PlacementHintKey, idle);
            return call.Invoke();
        };

        FrechetForestTrainer.Options options = Under(new TestSpace());
        Assert.Equal(Saved(Trainer(options).Fit(Patients)), Saved(Fit(options, new() { MaximumRetries = 0 })));
        Assert.Equal(3, _cluster.Calls.Count(call => call is { Silo: 0, Method: nameof(IForestWorker.Open) }));
    }

    [Fact]
    public void AnErrorInAMetricEndsTheFitAndIsNotRetried()
    {
        int errors = 0;
        _cluster.Intercept = async call =>
        {
            try
            {
                await call.Invoke();
            }
            catch
            {
                Interlocked.Increment(ref errors);
                throw;
            }
        };

        var failure = Assert.Throws<InvalidOperationException>(() =>
            Fit(Under(new TestSpace { Fault = TestSpace.Faults.Throws }, trees: 1))
        );
        Assert.Contains("TimeoutException: The metric is broken.", failure.Message);
        Assert.Contains($"{nameof(TestSpace)}.{nameof(TestSpace.Distance)}", failure.Message);
        Assert.Equal((1, 0), (errors, _cluster.JobCount));
    }

    [Fact]
    public void AnImpossibleDistanceNamesItsColumnAndRow()
    {
        var failure = Assert.Throws<InvalidDataException>(() =>
            Fit(Under(new TestSpace { Fault = TestSpace.Faults.NotANumber }))
        );
        Assert.Matches(@"'Six'.*row \d+.*is NaN", failure.Message);
    }

    [Fact]
    public void ASpaceThatSilosWouldRebuildWronglyIsNotSent()
    {
        Assert.Contains(
            "Make all its settings public",
            Assert.Throws<InvalidOperationException>(() => Fit(Under(new TestSpace { HiddenScale = 2 }))).Message
        );
        Assert.Empty(_cluster.Calls);
    }

    [Fact]
    public void ASiloOfAnotherVersionRefuses()
    {
        _cluster.Intercept = call =>
        {
            if (call.MethodName == nameof(IForestWorker.Open))
                call.Request.SetArgument(0, (JobOffer)call.Request.GetArgument(0) with { Version = "0.1" });
            return call.Invoke();
        };
        Assert.Contains(
            "and the client 0.1",
            Assert.Throws<InvalidOperationException>(() => Fit(Under(new TestSpace()))).Message
        );
    }

    [Fact]
    public async Task AClusterThatDoesNotTrainSaysWhatToCall()
    {
        var (started, _, gateway) = await LocalCluster.StartSilo(null, _ => { });
        using IHost silo = started,
            client = await ClientCommand.Connect([gateway]);
        FrechetForestTrainer trainer = Trainer(Under(new TestSpace()))
            .OnCluster(client.Services.GetRequiredService<IClusterClient>());
        Assert.Contains(
            "Call AddFrechetForestTraining",
            Assert.Throws<InvalidOperationException>(() => trainer.Fit(Patients)).Message
        );
        await client.StopAsync();
        await silo.StopAsync();
    }

    /// <summary>A silo's copy of the space lives exactly as long as its copy of the data.</summary>
    private static Task AssertDataIsCollected()
    {
        Assert.NotEmpty(TestSpace.Copies);
        return LocalCluster.Eventually(() =>
        {
            GC.Collect();
            return !TestSpace.Copies.Any(copy => copy.IsAlive);
        });
    }

    private void Forget(IOutgoingGrainCallContext call)
    {
        foreach (TrainingSilo silo in _cluster.Trainers)
            silo.Release(call.TargetId.GetGuidKey(), "it has restarted");
    }

    private FrechetForestTransformer Fit(FrechetForestTrainer.Options options, FrechetClusterOptions cluster = null) =>
        Trainer(options).OnCluster(_cluster.Client, cluster).Fit(Patients);
}
