using FrechForest.ML;
using FrechForest.ML.Samples;
using Microsoft.ML;
using Microsoft.ML.Data;
using static FrechForest.Benchmarks.Workloads;

namespace FrechForest.Benchmarks;

/// <summary>The ensemble beside the forest on the air quality task, with default options on one thread.</summary>
internal static class EnsembleAirQuality
{
    private const int Folds = 10;

    private static Contest Contest => new(AirQuality.Label(), AirQuality.Features());

    public static void PrintAccuracy()
    {
        AirQualityDay[] days = AirDays();
        IDataView data = Context.Data.LoadFromEnumerable(days);
        Contest[] seeded = [.. Enumerable.Range(101, 5).Select(seed => Contest with { Seed = seed })];
        double[] ensemble = Array.ConvertAll(seeded, contest =>
            PooledError.Of(((FrechetEnsembleTransformer)contest.Ensemble.Fit(data)).OutOfBag.Predictions, "CO")
        );
        double[] forest = Array.ConvertAll(seeded, contest =>
            AirQuality.OutOfBagError((FrechetForestTransformer)contest.Forest.Fit(data))
        );
        Measure.Beside(
            $"Air quality, held-out MSE, {seeded.Length} seeds",
            Measure.Spread(ensemble, "F3"),
            Measure.Spread(forest, "F3"),
            "the paper 1.160"
        );

        var (ours, theirs) = (CrossValidate(Contest.Ensemble, days), CrossValidate(Contest.Forest, days));
        EnsembleArchives.Row($"Air quality, MSE over {Folds} folds", ours, theirs, $"{ours / theirs:F3}× the forest's");
    }

    public static void PrintSpeed()
    {
        AirQualityDay[] days = AirDays();
        IDataView data = Context.Data.LoadFromEnumerable(days);
        double Fit(IEstimator<ITransformer> trainer) => Measure.Warm(() => trainer.Fit(data), 3, warmUpSeconds: 1);
        double Score(ITransformer model) =>
            Measure.Warm(() => _ = model.Transform(data).GetColumn<float[]>("Score").ToArray(), 21, warmUpSeconds: 0.5);
        var (ensemble, forest) = (Contest.Ensemble.Fit(data), Contest.Forest.Fit(data));
        var rounds = Measure.InRounds(
            () =>
                new[]
                {
                    Fit(Contest.Ensemble),
                    Fit(Contest.Forest),
                    FlatTrees
                        .Run(FlatAir(days, 0) with { LeafSize = DefaultLeafSize(days.Length), Repetitions = 3 })[0]
                        .FitSeconds,
                    Score(ensemble),
                    Score(forest),
                },
            count: 3
        );
        double Best(int figure) => rounds.Min(round => round[figure]);
        Measure.Beside(
            "Air quality, time to fit",
            $"{Best(0):F3} s",
            $"{Best(1):F3} s",
            $"ExtraTrees, {AirTrees} trees, {Best(2):F3} s"
        );
        Measure.Beside(
            $"Air quality, time to score {days.Length} days",
            $"{Best(3) * 1e3:F1} ms",
            $"{Best(4) * 1e3:F1} ms",
            $"{Best(3) / Best(4):F1}× the forest's"
        );
    }

    /// <summary>The days are dealt to the folds in turn.</summary>
    private static double CrossValidate(IEstimator<ITransformer> trainer, AirQualityDay[] days)
    {
        AirQualityDay[] Days(int fold, bool inside) => [.. days.Where((_, day) => day % Folds == fold == inside)];
        IEnumerable<float[]> Scores(int fold) =>
            trainer
                .Fit(Context.Data.LoadFromEnumerable(Days(fold, inside: false)))
                .Transform(Context.Data.LoadFromEnumerable(Days(fold, inside: true)))
                .GetColumn<float[]>("Score");
        IEnumerable<int> folds = Enumerable.Range(0, Folds);
        return PooledError.Of(
            folds.SelectMany(fold => Days(fold, inside: true)).Select(Afternoon),
            folds.SelectMany(Scores)
        );
    }
}
