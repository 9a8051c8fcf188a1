using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.ML;

namespace FrechForest.ML.Cluster;

/// <summary>Trains a forest on running silos, and checks it against a local one.</summary>
internal static class ClientCommand
{
    public static async Task Run(string[] words)
    {
        var arguments = new Arguments(words, "--gateway", "--rows", "--trees");
        int rows = arguments.Number("--rows", 10, 100_000_000) ?? 2000,
            trees = arguments.Number("--trees", 1, 100_000) ?? 200;
        using IHost host = await Connect([
            arguments.EndPoint("--gateway") ?? new IPEndPoint(IPAddress.Loopback, 30000),
        ]);

        var ml = new MLContext();
        IDataView data = Cohort.Simulate(ml, rows);
        FrechetForestTrainer.Options options = Cohort.Options(trees);
        options.Progress = new ProgressLine();
        options.CancellationToken = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        FrechetForestTrainer trainer = ml.Regression.Trainers.FrechetForest(options);

        FrechetForestTransformer model = trainer
            .OnCluster(host.Services.GetRequiredService<IClusterClient>())
            .Fit(data);
        Console.WriteLine(
            $"On the cluster: the explained variance out of bag is {model.OutOfBag.ExplainedVariance:P2}."
        );
        Cohort.RequireSame(Cohort.Predictions(ml, model), Cohort.Predictions(ml, trainer.Fit(data)));
        Console.WriteLine("In this process: exactly the same predictions.");
        await host.StopAsync();
    }

    public static async Task<IHost> Connect(IPEndPoint[] gateways, Action<IClientBuilder>? configure = null)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleansClient(client =>
        {
            int attempts = 0;
            client
                .UseStaticClustering(gateways)
                .UseConnectionRetryFilter(
                    async (_, cancellation) =>
                    {
                        await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
                        return ++attempts < 5;
                    }
                );
            configure?.Invoke(client);
        });
        IHost host = builder.Build();
        await host.StartAsync();
        return host;
    }

    private sealed class ProgressLine : IProgress<FrechetProgress>
    {
        public void Report(FrechetProgress value)
        {
            if (value.CompletedTrees == value.TotalTrees)
                Console.WriteLine($"\r{value.TotalTrees} of {value.TotalTrees} trees");
            else if (!Console.IsOutputRedirected)
                Console.Write($"\r{value.CompletedTrees} of {value.TotalTrees} trees");
        }
    }
}
