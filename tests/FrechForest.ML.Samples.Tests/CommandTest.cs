using System.Globalization;
using System.Text.RegularExpressions;

namespace FrechForest.ML.Samples.Tests;

/// <summary>Runs commands of the samples, which write to a folder of the test's own.</summary>
public abstract class CommandTest : IDisposable
{
    internal string Folder { get; } = Directory.CreateTempSubdirectory("frechforest-samples-").FullName;

    protected CommandTest() => CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    internal static void AssertFails((int ExitCode, string Output, string Error) result, int exitCode, string cause)
    {
        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(cause, Assert.Single(result.Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
    }

    internal static double NumberAfter(string words, string text) =>
        double.Parse(
            Assert.Single(Regex.Matches(text, Regex.Escape(words) + @"\s+([\d.]+)")).Groups[1].Value,
            CultureInfo.InvariantCulture
        );

    internal (int ExitCode, string Output, string Error) Run(params string[] words)
    {
        using StringWriter output = new(),
            error = new();
        return (new CommandLine(output, error, Folder).Run(words), output.ToString(), error.ToString());
    }

    internal string Write(string name, string content)
    {
        string path = Path.Combine(Folder, name);
        File.WriteAllText(path, content);
        return path;
    }
}
