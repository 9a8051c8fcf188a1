using System.Collections.Concurrent;
using FrechForest.ML.Cluster;
using FrechForest.ML.Distributed.Messages;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.ML;
using Orleans.Configuration;
using Orleans.Runtime.Placement;
using static FrechForest.ML.Distributed.Tests.Forests;

namespace FrechForest.ML.Distributed.Tests;

public sealed class SeparateProcessTests
{
    [Fact]
    public async Task TwoSilosGiveTheLocalModelEvenWhenOneIsKilled()
    {
        IDataView data = Cohort.Simulate(Context, 300);
        FrechetForestTrainer trainer = Trainer(Cohort.Options(trees: 40));
        FrechetForestTransformer local = trainer.Fit(data);

        using SiloProcess first = await SiloProcess.Start();
        using SiloProcess second = await SiloProcess.Start(first);
        var asked = new ConcurrentDictionary<(int Tree, bool OfSecond), bool>();
        int killAtTree = int.MaxValue;
        using IHost host = await ClientCommand.Connect([first.Gateway, second.Gateway], client => client
                .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(5))
                .AddOutgoingGrainCallFilter(async call =>
                {
                    if (call.MethodName == nameof(IForestWorker.Fetch))
                    {
                        bool ofSecond = (
                            (SiloAddress)RequestContext.Get(IPlacementDirector.PlacementHintKey)
                        ).Endpoint.Equals(second.EndPoint);
                        asked[((int)call.Request.GetArgument(0), ofSecond)] = true;
                        int treesOfSecond = asked.Keys.Count(key => key.OfSecond);

                        // The first silo waits, so that it cannot finish the forest alone.
                        if (!ofSecond)
                            await LocalCluster.Eventually(() => asked.Keys.Count(key => key.OfSecond) >= 3);
                        else if (
                            treesOfSecond >= killAtTree
                            && Interlocked.Exchange(ref killAtTree, int.MaxValue) != int.MaxValue
                        )
                            second.Kill();
                    }

                    await call.Invoke();
                }));
        FrechetForestTrainer onCluster = trainer.OnCluster(host.Services.GetRequiredService<IClusterClient>());

        AssertSame(local, onCluster.Fit(data));
        await LocalCluster.Eventually(() => Count(first, "released") == 1 && Count(second, "released") == 1);
        Assert.Equal((1, 1), (Count(first, "prepared"), Count(second, "prepared")));

        asked.Clear();
        killAtTree = 3;
        AssertSame(local, onCluster.Fit(data));

        // Only what the silo held is asked for again: the tree that it was growing, and the one in reserve.
        Assert.InRange(asked.Keys.Count(key => key.OfSecond && asked.ContainsKey((key.Tree, false))), 1, 2);
        await LocalCluster.Eventually(() => Count(first, "released") == 2);
        Assert.Equal((2, 2, 1), (Count(first, "prepared"), Count(second, "prepared"), Count(second, "released")));
        await host.StopAsync();
    }

    private static int Count(SiloProcess silo, string word) =>
        silo.Output.Count(line => line.Contains($": {word} ", StringComparison.Ordinal));

    private static void AssertSame(FrechetForestTransformer local, FrechetForestTransformer distributed)
    {
        Assert.Equal(Cohort.Predictions(Context, local), Cohort.Predictions(Context, distributed));
        Assert.Equal(local.OutOfBag.Error, distributed.OutOfBag.Error);
        Assert.Equal(Saved(local), Saved(distributed));
    }
}
