using System.Diagnostics;

namespace FrechForest.Benchmarks;

internal static class Measure
{
    public static double Seconds(Action action)
    {
        GC.Collect();
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The median time, after the action has run for long enough to be fully compiled.</summary>
    public static double Warm(Action action, int repetitions, double warmUpSeconds = 2)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < warmUpSeconds; )
            action();
        return Enumerable.Range(0, repetitions).Select(_ => Seconds(action)).Order().ElementAt(repetitions / 2);
    }

    /// <summary>
    /// A shared machine has slow spells, so the two sides of a comparison take turns, and each counts its best round.
    /// </summary>
    public static T[] InRounds<T>(Func<T> round, int count = 5) => [.. Enumerable.Range(0, count).Select(_ => round())];

    public static double Deviation(double[] values) =>
        Math.Sqrt(values.Sum(value => Math.Pow(value - values.Average(), 2)) / (values.Length - 1));

    public static string Spread(double[] values, string format) =>
        $"{values.Average().ToString(format, null)} ± {Deviation(values).ToString(format, null)}";

    /// <summary>The processor time of all threads, which other programs disturb less than they do the clock.</summary>
    public static double ProcessorSeconds(Action action)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        action();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    public static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    /// <summary>Prints a row of the table that sets the ensemble beside the forest.</summary>
    public static void Beside(string task, string ensemble, string forest, string others) =>
        Console.WriteLine($"| {task} | {ensemble} | {forest} | {others} |");

    /// <summary>Prints a row of a Markdown table.</summary>
    public static void Row(string task, string ours, string peer, string outcome) =>
        Console.WriteLine($"| {task} | {ours} | {peer} | {outcome} |");
}
