using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.ML;

namespace FrechForest.ML.Cluster;

/// <summary>Times one fit on one and on two one-thread silos, and works out what a far larger one would need.</summary>
internal static class Benchmark
{
    private const int FirstTrees = 12;

    // The runtime optimises a method only after dozens of calls, and would do so on a core that the second silo needs.
    private const int WarmUpParts = 4;
    private const double Megabyte = 1e6,
        Gigabyte = 1e9;

    public static async Task Run(string[] words)
    {
        var arguments = new Arguments(words, "--rows", "--seconds", "--trees");
        int rows = arguments.Number("--rows", 100, 100_000_000) ?? 20_000,
            seconds = arguments.Number("--seconds", 1, 86_400) ?? 60;
        int? chosenTrees = arguments.Number("--trees", 2, 100_000);
        var ml = new MLContext();
        IDataView data = Cohort.Simulate(ml, rows);

        using SiloProcess first = await SiloProcess.Start();
        using IHost host = await ClientCommand.Connect([first.Gateway]);
        var cluster = host.Services.GetRequiredService<IClusterClient>();
        CancellationToken stopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        FitCosts Fit(int trees) => FitCosts.Measure(ml, data, trees, cluster, stopping);

        // The first fit pays for compilation, and is the only one whose memory is not mixed with the garbage of
        // another.
        long idleBytes = first.PeakBytes;
        Fit(FirstTrees);
        long siloBytes = first.PeakBytes - idleBytes;
        int TreesAtPaceOf(FitCosts costs) => chosenTrees ?? (int)Math.Clamp(seconds / costs.TreeSeconds, 2, 100_000);
        int warmUpTrees = 2 + (TreesAtPaceOf(Fit(FirstTrees)) / WarmUpParts);
        int trees = TreesAtPaceOf(Fit(warmUpTrees));
        Console.WriteLine(
            $"{trees} trees on {rows} rows with {Cohort.Description}; {Environment.ProcessorCount} processors."
        );
        FitCosts one = Fit(trees);
        Console.WriteLine($"One silo: {one.Seconds:F1} s");

        using SiloProcess second = await SiloProcess.Start(first);
        Fit(2 * warmUpTrees);
        FitCosts two = Fit(trees);
        Console.WriteLine($"Two silos: {two.Seconds:F1} s");
        Cohort.RequireSame(one.Predictions, two.Predictions);
        Console.WriteLine(
            $"Two one-thread silos are {one.Seconds / two.Seconds:F2} times as fast as one, with the same predictions."
        );
        PrintCostsAndEstimate(one, rows, siloBytes);
        await host.StopAsync();
    }

    private static void PrintCostsAndEstimate(FitCosts measured, int rows, long siloBytes)
    {
        const int Machines = 100,
            Threads = 10,
            Rows = 1_000_000,
            Trees = 1000;
        const double LinkBytesPerSecond = 1e10 / 8;
        double byRows = (double)Rows / rows,
            byRowsAndTrees = byRows * Trees / measured.Trees;
        double sent = measured.SentBytes * byRows * Machines,
            received = measured.ReceivedBytes * byRowsAndTrees;
        double tree = measured.TreeSeconds * byRows * Math.Log(Rows) / Math.Log(rows),
            growing = tree * Math.Ceiling((double)Trees / (Machines * Threads));
        double start = measured.StartSeconds * byRows,
            finish = measured.FinishSeconds * byRowsAndTrees,
            transfer = (sent + received) / LinkBytesPerSecond;
        Console.WriteLine(
            $"""

            The estimate is for {Rows:N0} rows and {Trees:N0} trees on {Machines} machines of {Threads} threads, from a client like this one on a 10 Gbit/s link.

            | Cost | Measured with one silo | Scaled by | Estimate |
            |---|---|---|---|
            | Reading, sending and preparing the data | {measured.StartSeconds:F2} s | rows | {start:F0} s |
            | One tree on one thread | {measured.TreeSeconds:F3} s | rows × log rows | {tree:F0} s |
            | Assembly and out-of-bag error, on the client | {measured.FinishSeconds:F2} s | rows × trees | {finish:F0} s |
            | Data sent | {measured.SentBytes / Megabyte:F1} MB | rows × machines | {sent / Gigabyte:F1} GB, {sent
                / LinkBytesPerSecond:F0} s |
            | Trees received | {measured.ReceivedBytes / Megabyte:F1} MB | rows × trees | {received
                / Gigabyte:F1} GB, {received / LinkBytesPerSecond:F0} s |
            | Peak memory of a silo, above idle | {siloBytes / Megabyte:F0} MB | rows | {siloBytes
                * byRows
                / Gigabyte:F1} GB with one thread |
            | Memory of the model, on the client | {measured.ModelBytes
                / Megabyte:F0} MB | rows × trees | {measured.ModelBytes * byRowsAndTrees / Gigabyte:F1} GB |
            | The whole fit | {measured.Seconds:F1} s | the sum | {start
                + growing
                + finish
                + transfer:F0} s, against {start + (tree * Trees / Threads) + finish:F0} s with one such machine |
            """
        );
    }
}
