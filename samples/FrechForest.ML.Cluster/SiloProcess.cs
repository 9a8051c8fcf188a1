using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace FrechForest.ML.Cluster;

/// <summary>A one-thread silo in a process of its own, on free loopback ports.</summary>
internal sealed class SiloProcess : IDisposable
{
    private readonly Process _process = new() { EnableRaisingEvents = true };
    private readonly ConcurrentQueue<string> _output = new();
    private readonly TaskCompletionSource _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private SiloProcess(SiloProcess? primary)
    {
        (EndPoint, Gateway) = FreeEndPoints();
        _process.StartInfo = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [
                typeof(SiloProcess).Assembly.Location,
                "silo",
                "--threads",
                "1",
                "--port",
                $"{EndPoint.Port}",
                "--gateway",
                $"{Gateway.Port}",
                "--primary",
                $"{(primary ?? this).EndPoint}",
                "--parent",
                $"{Environment.ProcessId}",
            ]
        )
        {
            RedirectStandardOutput = true,
        };
        _process.OutputDataReceived += (_, line) =>
        {
            if (line.Data is null)
                _ready.TrySetException(
                    new InvalidOperationException($"A silo did not start.\n{string.Join('\n', _output)}")
                );
            else if (line.Data.StartsWith(SiloCommand.ReadyLine, StringComparison.Ordinal))
                _ready.TrySetResult();
            else
                _output.Enqueue(line.Data);
        };
        _process.Start();
        _process.BeginOutputReadLine();
    }

    public IPEndPoint EndPoint { get; }

    public IPEndPoint Gateway { get; }

    public IEnumerable<string> Output => _output;

    public long PeakBytes
    {
        get
        {
            _process.Refresh();
            return _process.PeakWorkingSet64;
        }
    }

    /// <param name="primary">The first silo of the cluster to join, or null to begin one.</param>
    public static async Task<SiloProcess> Start(SiloProcess? primary = null)
    {
        var silo = new SiloProcess(primary);
        try
        {
            await silo._ready.Task.WaitAsync(TimeSpan.FromMinutes(2));
            return silo;
        }
        catch
        {
            silo.Dispose();
            throw;
        }
    }

    public static (IPEndPoint Silo, IPEndPoint Gateway) FreeEndPoints()
    {
        using TcpListener first = new(IPAddress.Loopback, 0),
            second = new(IPAddress.Loopback, 0);
        first.Start();
        second.Start();
        return ((IPEndPoint)first.LocalEndpoint, (IPEndPoint)second.LocalEndpoint);
    }

    /// <summary>Ends the process with no chance to say goodbye, as a power cut would.</summary>
    public void Kill() => _process.Kill();

    public void Dispose()
    {
        Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
