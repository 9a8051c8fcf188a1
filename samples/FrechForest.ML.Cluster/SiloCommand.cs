using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.ML;
using Orleans.Configuration;

namespace FrechForest.ML.Cluster;

/// <summary>Runs a silo until Ctrl+C. The first one keeps the list of members, so it must outlive the others.</summary>
internal static class SiloCommand
{
    public const string ReadyLine = "The silo is ready.";

    public static async Task Run(string[] words)
    {
        // --parent is for SiloProcess, whose silos must not outlive it.
        var arguments = new Arguments(words, "--address", "--port", "--gateway", "--primary", "--threads", "--parent");
        IPAddress address = arguments.Address("--address") ?? IPAddress.Loopback;
        int port = arguments.Port("--port") ?? 11111,
            gateway = arguments.Port("--gateway") ?? 30000;
        IPEndPoint primary = arguments.EndPoint("--primary") ?? new IPEndPoint(address, 11111);
        int? threads = arguments.Number("--threads", 1, 4096);
        using Process? parent = arguments.Number("--parent", 1, int.MaxValue) is int id
            ? Process.GetProcessById(id)
            : null;
        RequireFree(new IPEndPoint(address, port), new IPEndPoint(address, gateway));

        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder
            .Logging.AddSimpleConsole(console => console.SingleLine = true)
            .SetMinimumLevel(LogLevel.Error)
            .AddFilter("FrechForest", LogLevel.Information);
        builder.UseOrleans(silo =>
            silo.ConfigureEndpoints(address, port, gateway)
                .UseDevelopmentClustering(primary)
                .Configure<ClusterMembershipOptions>(membership => membership.ProbeTimeout = TimeSpan.FromSeconds(2))
                .AddFrechetForestTraining(threads)
        );

        using IHost host = builder.Build();
        await host.StartAsync();
        Console.WriteLine($"{ReadyLine} Clients connect to {new IPEndPoint(address, gateway)}.");
        Task stopped = host.WaitForShutdownAsync();
        await Task.WhenAny(stopped, parent?.WaitForExitAsync() ?? stopped);
    }

    /// <summary>
    /// On Linux, Orleans shares a port with another silo without complaint, and each then gets some of the connections.
    /// </summary>
    private static void RequireFree(IPEndPoint silo, IPEndPoint gateway)
    {
        try
        {
            using TcpListener first = new(silo),
                second = new(gateway);
            first.Start();
            second.Start();
        }
        catch (SocketException refusal)
        {
            throw new UsageException(
                $"Cannot listen on both {silo} and {gateway}: {refusal.Message}. "
                    + "Each silo needs its own --port and --gateway."
            );
        }
    }
}
