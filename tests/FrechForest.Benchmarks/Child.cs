using System.Diagnostics;

namespace FrechForest.Benchmarks;

/// <summary>Runs other processes, one at a time.</summary>
internal static class Child
{
    /// <summary>This program again, for a measurement that needs its own memory or runtime settings.</summary>
    public static ProcessStartInfo Self(params string[] arguments) =>
        new("dotnet", [typeof(Child).Assembly.Location, .. arguments]);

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
