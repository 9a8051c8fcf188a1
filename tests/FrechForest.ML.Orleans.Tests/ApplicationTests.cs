using FrechForest.ML.Cluster;
using FrechForest.ML.Distributed.Messages;
using FrechForest.ML.Distributed.Silo;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.ML;
using Orleans.Configuration;
using static FrechForest.ML.Distributed.Tests.Forests;

namespace FrechForest.ML.Distributed.Tests;

/// <summary>A cluster fit inside an application that has its own silos, or that AutoML drives.</summary>
public sealed class ApplicationTests
{
    [Fact]
    public async Task AClusterWithoutThePackageNamesTheRemedy()
    {
        // The silo shares this process, so it has to be made to forget what the package brings.
        static void ForgetThePackage(ISiloBuilder silo) =>
            silo.Services.PostConfigure<GrainTypeOptions>(types =>
            {
                types.Classes.Remove(typeof(ForestWorker));
                types.Interfaces.Remove(typeof(IForestWorker));
            });

        await WithOneSilo(ForgetThePackage, cluster =>
        {
            FrechetForestTrainer trainer = Trainer(Under(new TestSpace())).OnCluster(cluster);
            string message = Assert.Throws<InvalidOperationException>(() => trainer.Fit(Patients)).Message;
            Assert.Contains("package FrechForest.ML.Orleans", message);
            Assert.Contains("AddFrechetForestTraining", message);
        });
    }

    [Fact]
    public async Task CancelingTheContextStopsAClusterFit()
    {
        var context = new MLContext();
        int grown = 0;
        FrechetForestTrainer.Options options = Under(new TestSpace(), trees: 100_000);
        options.Progress = new ProgressHook(_ =>
        {
            grown++;
            ContextCancellation.Cancel(context);
        });

        await WithOneSilo(
            silo => silo.AddFrechetForestTraining(1),
            cluster =>
            {
                FrechetForestTrainer trainer = context.Regression.Trainers.FrechetForest(options).OnCluster(cluster);
                Assert.Contains(
                    "MLContext",
                    Assert.Throws<OperationCanceledException>(() => trainer.Fit(Patients)).Message
                );
            }
        );
        Assert.InRange(grown, 1, options.NumberOfTrees / 10);
    }

    private static async Task WithOneSilo(Action<ISiloBuilder> configure, Action<IClusterClient> test)
    {
        var started = await LocalCluster.StartSilo(null, configure);
        using IHost silo = started.Host;
        using IHost client = await ClientCommand.Connect([started.Gateway], _ => { });
        try
        {
            test(client.Services.GetRequiredService<IClusterClient>());
        }
        finally
        {
            await client.StopAsync();
            await silo.StopAsync();
        }
    }
}
