using System.Diagnostics;

namespace FrechForest.Benchmarks;

/// <summary>Runs other processes, one at a time.</summary>
internal static class Child
{
    /// <summary>This program again, for a measurement that needs its own memory or runtime settings.</summary>
    public static ProcessStartInfo Self(params string[] arguments) =>
        new("dotnet", [typeof(Child).Assembly.Location, .. arguments]);

    /// <summary>
    /// A cursor scores on every processor that the runtime sees, so one thread needs a process that sees one.
    /// </summary>
    public static ProcessStartInfo SelfOn(int processors, params string[] arguments)
    {
        ProcessStartInfo start = Self(arguments);
        start.Environment["DOTNET_PROCESSOR_COUNT"] = $"{processors}";

        // With one processor the runtime would wait ten times as long before it optimises.
        start.Environment["DOTNET_TC_DelaySingleProcMultiplier"] = "1";
        return start;
    }

    /// <summary>
    /// Prints here if this process sees one processor, and else in one that does, given these arguments.
    /// </summary>
    public static void OnOneThread(Action print, params string[] arguments)
    {
        if (Environment.ProcessorCount == 1)
            print();
        else
            Console.Write(Run(SelfOn(1, arguments)));
    }

    /// <summary>Runs this program again and gives its exit code. What it printed before a failure is not lost.</summary>
    public static int Show(params string[] arguments)
    {
        using Process process = Process.Start(Self(arguments))!;
        process.WaitForExit();
        Console.WriteLine();
        return process.ExitCode;
    }

    public static string Run(ProcessStartInfo start, string input = "", string advice = "")
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        using Process process = Process.Start(start)!;
        Task feeding = Task.Run(() =>
        {
            using StreamWriter writer = process.StandardInput;
            writer.Write(input);
        });
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{start.FileName} failed. {advice}");
        feeding.Wait();
        return output;
    }
}
