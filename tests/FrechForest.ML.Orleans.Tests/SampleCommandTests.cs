using FrechForest.ML.Cluster;
using Microsoft.Extensions.Hosting;
using Microsoft.ML;

namespace FrechForest.ML.Distributed.Tests;

public sealed class SampleCommandTests
{
    [Fact]
    public async Task TheClientTrainsOnASiloWhosePortsNoOtherSiloMayTake()
    {
        var (started, endPoint, gateway) = await LocalCluster.StartSilo(null, silo => silo.AddFrechetForestTraining());
        using IHost silo = started;

        // The command itself throws unless the cluster's predictions equal local ones.
        await ClientCommand.Run(["--gateway", $"{gateway}", "--rows", "50", "--trees", "4"]);

        Task second = SiloCommand.Run([
            "--port",
            $"{endPoint.Port}",
            "--gateway",
            $"{gateway.Port}",
            "--primary",
            $"{endPoint}",
        ]);
        Assert.Contains(
            "its own --port",
            (await Assert.ThrowsAsync<UsageException>(() => second.WaitAsync(TimeSpan.FromSeconds(30)))).Message
        );
        await silo.StopAsync();
    }

    [Theory]
    [InlineData("--tress 5", "'--tress' is not an option")]
    [InlineData("--trees", "--trees needs exactly one value")]
    [InlineData("--trees 5 --trees 6", "--trees needs exactly one value")]
    [InlineData("--trees many", "from 1 to 100000, not 'many'")]
    public void ABadOptionIsNamed(string words, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<UsageException>(() => new Arguments(words.Split(' '), "--trees").Number("--trees", 1, 100_000))
                .Message
        );
}
