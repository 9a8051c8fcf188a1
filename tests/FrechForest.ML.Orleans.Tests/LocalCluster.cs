using System.Collections.Concurrent;
using System.Net;
using FrechForest.ML.Cluster;
using FrechForest.ML.Distributed.Messages;
using FrechForest.ML.Distributed.Silo;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.ML;

namespace FrechForest.ML.Distributed.Tests;

/// <summary>
/// Three silos in this process, on loopback. Two of them train. A test may step into the client's calls.
/// </summary>
public sealed class LocalCluster : IAsyncLifetime
{
    private readonly List<IHost> _hosts = [];

    public IClusterClient Client { get; private set; }

    /// <summary>
    /// Takes the place of each call from the client to a worker; it calls <c>Invoke</c> to let one through.
    /// </summary>
    public Func<IOutgoingGrainCallContext, Task> Intercept { get; set; }

    /// <summary>The calls that reached a worker, with the number of its silo.</summary>
    internal ConcurrentQueue<(int Silo, string Method, int? Argument)> Calls { get; } = new();

    internal IEnumerable<TrainingSilo> Trainers => _hosts.SelectMany(host => host.Services.GetServices<TrainingSilo>());

    internal SiloAddress SiloThatDoesNotTrain => _hosts[0].Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;

    internal int JobCount => Trainers.Sum(silo => silo.JobCount);

    public static async Task<(IHost Host, IPEndPoint Silo, IPEndPoint Gateway)> StartSilo(
        IPEndPoint primary,
        Action<ISiloBuilder> configure
    )
    {
        var (endPoint, gateway) = SiloProcess.FreeEndPoints();
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleans(silo =>
            configure(
                silo.ConfigureEndpoints(IPAddress.Loopback, endPoint.Port, gateway.Port)
                    .UseDevelopmentClustering(primary ?? endPoint)
            )
        );
        IHost host = builder.Build();
        await host.StartAsync();
        return (host, endPoint, gateway);
    }

    public static async Task Eventually(Func<bool> condition)
    {
        for (int wait = 0; wait < 600 && !condition(); wait++)
            await Task.Delay(100);
        Assert.True(condition());
    }

    public async Task InitializeAsync()
    {
        IPEndPoint primary = null,
            gateway = null;
        for (int number = 0; number < 3; number++)
        {
            int threads = number;
            var started = await StartSilo(primary, silo =>
            {
                if (threads > 0)
                    silo.AddFrechetForestTraining(threads);
                silo.AddIncomingGrainCallFilter(call =>
                {
                    if (call.Grain is ForestWorker)
                        Calls.Enqueue(
                            (
                                threads,
                                call.MethodName,
                                call.Request.GetArgumentCount() > 0 ? call.Request.GetArgument(0) as int? : null
                            )
                        );
                    return call.Invoke();
                });
            });
            _hosts.Add(started.Host);
            (primary, gateway) = (primary ?? started.Silo, gateway ?? started.Gateway);
        }

        _hosts.Add(
            await ClientCommand.Connect([gateway], client =>
                client.AddOutgoingGrainCallFilter(call =>
                    call.Grain is IForestWorker && Intercept is { } intercept ? intercept(call) : call.Invoke()
                )
            )
        );
        Client = _hosts[^1].Services.GetRequiredService<IClusterClient>();

        // Tests that count calls need the silos to know each other's grain types, which takes a moment.
        await Eventually(() =>
            _hosts[..3]
                .All(host => host.Services.GetRequiredService<IClusterManifestProvider>().Current.Silos.Count == 3)
        );
    }

    public void Reset()
    {
        Intercept = null;
        Calls.Clear();
    }

    public async Task DisposeAsync()
    {
        foreach (IHost host in Enumerable.Reverse(_hosts))
        {
            await host.StopAsync();
            host.Dispose();
        }
    }
}
