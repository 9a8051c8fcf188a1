using System.Diagnostics;
using System.Text.Json;
using FrechForest.Spaces;

namespace FrechForest.Benchmarks;

/// <summary>
/// One fit of scikit-learn's extra trees. With no test rows, the predictions are the out-of-bag ones.
/// </summary>
internal sealed record FlatJob(float[][] Features, float[][] Labels, float[][] Test, int Trees, int Seed = 0)
{
    public bool Classifies { get; init; }

    /// <summary>Ridge regression on standardised features, in place of the trees.</summary>
    public bool IsRidge { get; init; }

    public int LeafSize { get; init; } = 1;

    /// <summary>Bootstraps, as we do. Without it the trees are slower but more accurate.</summary>
    public bool OutOfBag { get; init; }

    public int Repetitions { get; init; } = 1;

    public bool TimesScoring { get; init; }
}

internal sealed record FlatResult(double FitSeconds, float[][] Predictions, double RowSeconds, double BatchSeconds);

/// <summary>
/// The peer that a practitioner would try first: extra trees on interpolated, concatenated curves, on one thread.
/// </summary>
internal static class FlatTrees
{
    public static FlatResult[] Run(params IEnumerable<FlatJob> jobs)
    {
        string python = Environment.GetEnvironmentVariable("FRECHFOREST_PYTHON")
            ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3");
        var start = new ProcessStartInfo(python, [Path.Combine(AppContext.BaseDirectory, "flat_trees.py")]);
        start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        string output = Child.Run(
            start,
            JsonSerializer.Serialize(jobs),
            "It needs scikit-learn: install python3-sklearn, or name a Python in FRECHFOREST_PYTHON."
        );
        return JsonSerializer.Deserialize<FlatResult[]>(output)!;
    }

    /// <summary>
    /// Joins curves into one row, each with its gaps interpolated and stretched to <paramref name="length"/> points.
    /// </summary>
    public static float[] Flatten(int length, params IEnumerable<float[]> curves) =>
        [
            .. curves.SelectMany(values =>
            {
                var curve = new Curve([.. values.Select((_, slot) => (float)slot)], values);
                return Enumerable
                    .Range(0, length)
                    .Select(point => (float)curve.ValueAt(point * (values.Length - 1.0) / (length - 1)));
            }),
        ];
}
