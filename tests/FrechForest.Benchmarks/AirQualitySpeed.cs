using FrechForest.ML;
using FrechForest.ML.Samples;
using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;
using static FrechForest.Benchmarks.Workloads;

namespace FrechForest.Benchmarks;

/// <summary>
/// Training and scoring on the air quality task, beside extra trees and ML.NET's FastForest, on one thread.
/// </summary>
internal static class AirQualitySpeed
{
    public static void Print()
    {
        AirQualityDay[] days = AirDays();
        FlatJob flatJob = FlatAir(days, 0) with { LeafSize = 2, Repetitions = 3, TimesScoring = true };
        FrechetForestTransformer model = Fit(days, AirOptions(0));
        using var engine = Context.Model.CreatePredictionEngine<AirQualityDay, Forecast>(model);
        IDataView data = Context.Data.LoadFromEnumerable(days);
        var rounds = Measure.InRounds(() =>
            (
                Fit: Measure.Warm(() => Fit(days, AirOptions(0)), 3, warmUpSeconds: 1),
                Row: Measure.Warm(() => Array.ForEach(days, day => engine.Predict(day)), 21, warmUpSeconds: 0.5)
                    / days.Length,
                Batch: Measure.Warm(
                    () => _ = model.Transform(data).GetColumn<float[]>("Score").ToArray(),
                    21,
                    warmUpSeconds: 0.5
                ),
                Flat: FlatTrees.Run(flatJob)[0]
            )
        );
        var (ours, row, batch) = (
            rounds.Min(round => round.Fit),
            rounds.Min(round => round.Row),
            rounds.Min(round => round.Batch)
        );
        var flat = new FlatResult(
            rounds.Min(round => round.Flat.FitSeconds),
            [],
            rounds.Min(round => round.Flat.RowSeconds),
            rounds.Min(round => round.Flat.BatchSeconds)
        );
        Measure.Row(
            "Air quality, 500 trees with leaves of 2, and out-of-bag figures",
            $"{ours:F3} s",
            $"ExtraTrees {flat.FitSeconds:F3} s",
            $"{flat.FitSeconds / ours:F1}× faster"
        );

        FitFastForests(flatJob, trees: 20);
        double fastForests = Measure.Seconds(() => FitFastForests(flatJob, AirTrees));
        Measure.Row(
            "The same fit",
            $"{ours:F3} s",
            $"12 FastForest models {fastForests:F2} s",
            $"{fastForests / ours:F0}× faster"
        );

        FrechetForestTrainer.Options options = AirOptions(0, CurveSpace.FrechetSum(0.1));
        (options.Splitter, options.Variance, options.FeaturesPerSplit) = (
            FrechetSplitter.TwoMeans,
            FrechetVariance.Exact,
            2
        );
        double published = Measure.Warm(() => Fit(days, options), 1);
        Measure.Row(
            "The same as published (2-means, exact)",
            $"{published:F2} s",
            $"ExtraTrees {flat.FitSeconds:F3} s",
            $"{published / flat.FitSeconds:F1}× the time"
        );
        Measure.Row(
            "Scoring one day",
            $"{row * 1e6:F0} µs",
            $"ExtraTrees {flat.RowSeconds * 1e6:F0} µs",
            $"{flat.RowSeconds / row:F0}× faster"
        );
        Measure.Row(
            $"Scoring all {days.Length} days",
            $"{batch * 1e3:F1} ms",
            $"ExtraTrees {flat.BatchSeconds * 1e3:F1} ms",
            $"{flat.BatchSeconds / batch:F2}× faster"
        );
    }

    private static void FitFastForests(FlatJob job, int trees)
    {
        for (int hour = 0; hour < AirQuality.Hours; hour++)
        {
            FlatRow[] rows =
            [
                .. job.Features.Zip(job.Labels, (features, labels) =>
                    new FlatRow { Features = features, Label = labels[hour] }
                ),
            ];
            Context
                .Regression.Trainers.FastForest(
                    new FastForestRegressionTrainer.Options { NumberOfTrees = trees, NumberOfThreads = 1 }
                )
                .Fit(Context.Data.LoadFromEnumerable(rows));
        }
    }

    private sealed class Forecast
    {
        public float[] Score { get; set; } = [];
    }

    private sealed class FlatRow
    {
        [VectorType(6 * AirQuality.Hours)]
        public float[] Features { get; set; } = [];

        public float Label { get; set; }
    }
}
