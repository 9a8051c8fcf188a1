using System.Diagnostics;
using System.Globalization;
using FrechForest.ML.Samples;
using static FrechForest.Benchmarks.Workloads;

namespace FrechForest.Benchmarks;

/// <summary>Training on the first scenario as the rows and the threads grow.</summary>
internal static class ScalingSpeed
{
    public static void PrintAgainstPeer()
    {
        WarmUp();
        foreach (var (count, roundCount) in new[] { (1000, 5), (10_000, 2) })
        {
            SimulatedRow[] rows = new Simulation(count).Generate(1);
            FlatJob job = FlatScenario(rows, [], 0) with { OutOfBag = true, LeafSize = DefaultLeafSize(count) };
            var rounds = Measure.InRounds(
                () =>
                    (
                        Ours: Measure.Seconds(() => Fit(rows, ScenarioOptions(0))),
                        Flat: FlatTrees.Run(job)[0].FitSeconds
                    ),
                roundCount
            );
            var (ours, flat) = (rounds.Min(round => round.Ours), rounds.Min(round => round.Flat));
            Measure.Row(
                $"Scenario 1, n = {count:N0}, 250 trees with leaves of {job.LeafSize}",
                $"{ours:F2} s",
                $"ExtraTrees {flat:F2} s",
                $"{flat / ours:F1}× faster"
            );
        }
    }

    public static void PrintThreads()
    {
        WarmUp();
        SimulatedRow[] rows = new Simulation(5000).Generate(1);
        double Time(int threads) => Measure.Seconds(() => Fit(rows, ScenarioOptions(0, threads)));
        var rounds = Measure.InRounds(() => (One: Time(1), Two: Time(2)));
        var (one, two) = (rounds.Min(round => round.One), rounds.Min(round => round.Two));
        Measure.Row("Two threads, n = 5,000", $"{two:F2} s", $"one thread {one:F2} s", $"{one / two:F2}× faster");
    }

    public static void PrintRows()
    {
        double[] Run(string rows) =>
            Array.ConvertAll(Child.Run(Child.Self("scaling-row", rows)).Split(' '), text =>
                double.Parse(text, CultureInfo.InvariantCulture)
            );
        double[] small = Run("10000"),
            large = Run("100000");
        Measure.Row(
            "n = 100,000, two threads: time",
            $"{large[0]:F1} s",
            $"n = 10,000: {small[0]:F2} s",
            $"{large[0] / small[0]:F1}× the time"
        );
        Measure.Row(
            "n = 100,000: peak memory of the process",
            $"{large[1]:F2} GB",
            $"n = 10,000: {small[1]:F2} GB",
            $"{large[1] / small[1]:F1}× the memory"
        );
    }

    /// <summary>Prints the seconds of one fit and the gigabytes of this process at its peak.</summary>
    public static void FitAndPrint(int count)
    {
        WarmUp();
        SimulatedRow[] rows = new Simulation(count).Generate(1);
        double seconds = Measure.Seconds(() => Fit(rows, ScenarioOptions(0, threads: 2)));
        Console.Write($"{seconds} {Process.GetCurrentProcess().PeakWorkingSet64 / 1e9}");
    }

    private static void WarmUp()
    {
        SimulatedRow[] rows = new Simulation(600).Generate(0);
        Measure.Warm(() => Fit(rows, ScenarioOptions(0)), 1);
    }
}
