using System.Diagnostics;
using System.Globalization;
using FrechForest.ML;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.Benchmarks;

/// <summary>The processor time to train 250 survival trees on one thread, beside ranger and as the rows grow.</summary>
internal static class SurvivalSpeed
{
    private const int Trees = 250;

    private const string RangerScript = """
        suppressMessages({ library(ranger); library(survival) })
        rows <- read.csv(file("stdin"), stringsAsFactors = TRUE)
        fit <- function() ranger(Surv(time, event) ~ ., rows, num.trees = 250, num.threads = 1)
        cat(min(replicate(5, sum(system.time(fit())[1:2]))))
        """;

    public static void PrintAgainstRanger()
    {
        var task = SurvivalTask.Read("pbc2_2y");
        IDataView data = task.Load();
        Measure.Warm(() => Seconds(data, task.Features), 1, warmUpSeconds: 4);
        double ours = Measure.InRounds(() => Seconds(data, task.Features)).Min();
        string answer = Child.Run(
            new ProcessStartInfo("Rscript", ["-e", RangerScript.ReplaceLineEndings("; ")]),
            task.Flattened(),
            "It needs R with ranger: install r-cran-ranger and r-cran-survival."
        );
        double ranger = double.Parse(answer, CultureInfo.InvariantCulture);
        Measure.Row(
            "pbc2_2y, 250 trees with out-of-bag error",
            $"{ours:F2} s",
            $"ranger {ranger:F2} s",
            $"{ranger / ours:F1}× faster"
        );
    }

    public static void PrintRows()
    {
        FrechetColumn[] features = [FrechetColumn.Curve("Marker"), FrechetColumn.Scalar("Age")];
        Measure.Warm(() => Seconds(Patients(1000), features), 1, warmUpSeconds: 4);
        double previous = Seconds(Patients(1000), features);
        foreach (int rows in new[] { 10_000, 100_000 })
        {
            double seconds = Seconds(Patients(rows), features),
                expected = 10 * Math.Log(rows) / Math.Log(rows / 10);
            Measure.Row(
                $"Survival from a curve, n = {rows:N0}, 250 trees",
                $"{seconds:F1} s",
                $"n = {rows / 10:N0}: {previous:F2} s",
                $"{seconds / previous:F1}× the time; n log n gives {expected:F1}×"
            );
            previous = seconds;
        }
    }

    /// <summary>It includes the out-of-bag error, as ranger's time does.</summary>
    private static double Seconds(IDataView data, FrechetColumn[] features)
    {
        var options = new FrechetForestTrainer.Options
        {
            Label = SurvivalTask.Label,
            Features = features,
            NumberOfTrees = Trees,
            NumberOfThreads = 1,
            Seed = 1,
        };
        GC.Collect();
        TimeSpan start = Environment.CpuUsage.TotalTime;
        _ = Workloads.Context.Regression.Trainers.FrechetForest(options).Fit(data).OutOfBag.Error;
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    }

    /// <summary>The hazard follows age and the height of a bump in a noisy curve.</summary>
    private static IDataView Patients(int count)
    {
        var random = new Random(1);
        Patient Draw(int row)
        {
            var (height, age, end) = (random.NextSingle(), random.NextSingle(), 2 * random.NextSingle());
            float time = -MathF.Log(1 - random.NextSingle()) / MathF.Exp((3 * height) + age - 1.8f);
            float[] marker =
            [
                .. Enumerable
                    .Range(0, 12)
                    .Select(t => (height * MathF.Sin(t * MathF.PI / 11)) + (random.NextSingle() / 5)),
            ];
            return new Patient(marker, age, Math.Min(time, end), time <= end);
        }

        return Workloads.Context.Data.LoadFromEnumerable(Enumerable.Range(0, count).Select(Draw).ToArray());
    }

    private sealed record Patient(
        float[] Marker,
        float Age,
        [property: ColumnName("time")] float Time,
        [property: ColumnName("event")] bool Event
    );
}
