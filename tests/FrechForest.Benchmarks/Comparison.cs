using FrechForest.ML;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using static FrechForest.Benchmarks.Workloads;

namespace FrechForest.Benchmarks;

/// <summary>
/// Error, training time and batch scoring time of our learners and their peers, at equal tree counts and leaf sizes.
/// </summary>
internal static class Comparison
{
    private const int Trees = 250;
    private const int TestRows = 10_000;

    private static readonly SineCurve[] Test = SineCurve.Draw(TestRows, seed: 2);

    public static void Print(params int[] sizes)
    {
        Console.WriteLine(
            "| Training rows | Learner | Test MSE | Training, s | Scoring, µs a row |\n|---|---|---|---|---|"
        );

        // A first, small run compiles the code.
        _ = Run(100).ToList();
        foreach (int rows in sizes)
        {
            Result[] results = [.. Run(rows)];
            foreach (var (name, error, fit, score) in results)
                Console.WriteLine($"| {rows:N0} | {name} | {error:F4} | {fit:G3} | {score * 1e6 / TestRows:G3} |");
            if (rows == 10_000)
                Plot(results, "accuracy-against-time.svg");
        }
    }

    private static IEnumerable<Result> Run(int count)
    {
        // The forest's own default, given to every learner that has leaves.
        int leafSize = Math.Clamp((int.Log2(count) - 2) / 3, 1, 5);
        SineCurve[] rows = SineCurve.Draw(count, seed: 1);
        var trainers = Context.Regression.Trainers;
        T Ours<T>(T options)
            where T : FrechetTrainerOptions
        {
            (options.Label, options.Features, options.Seed) = (SineCurve.LabelColumn, SineCurve.Columns, 1);
            return options;
        }

        yield return Time("FrechetForest", trainers.FrechetForest(Ours(new FrechetForestTrainer.Options())), rows);
        yield return Time(
            "FrechetEnsemble",
            trainers.FrechetEnsemble(Ours(new FrechetEnsembleTrainer.Options())),
            rows
        );
        yield return Time("FrechetRidge", trainers.FrechetRidge(Ours(new FrechetRidgeTrainer.Options())), rows);
        var forest = new FastForestRegressionTrainer.Options
        {
            NumberOfTrees = Trees,
            NumberOfLeaves = 256,
            MinimumExampleCountPerLeaf = leafSize,
            NumberOfThreads = 1,
        };
        yield return Time("FastForest", trainers.FastForest(forest), rows);
        var boosting = new FastTreeRegressionTrainer.Options
        {
            NumberOfTrees = Trees,
            MinimumExampleCountPerLeaf = leafSize,
            NumberOfThreads = 1,
        };
        yield return Time("FastTree", trainers.FastTree(boosting), rows);

        var job = new FlatJob(
            [.. rows.Select(row => row.Features)],
            [.. rows.Select(row => new[] { row.Label })],
            [.. Test.Select(row => row.Features)],
            Trees
        )
        {
            LeafSize = leafSize,
            OutOfBag = true,
            TimesScoring = true,
        };
        foreach (
            var (name, result) in ((string[])["Extra trees", "Ridge"]).Zip(
                FlatTrees.Run(job, job with { IsRidge = true })
            )
        )
            yield return new Result(
                name,
                ErrorOf(result.Predictions.Select(prediction => prediction[0])),
                result.FitSeconds,
                result.BatchSeconds
            );
    }

    private static Result Time(string name, IEstimator<ITransformer> trainer, SineCurve[] rows)
    {
        ITransformer model = null!;
        double Fit() => Measure.Seconds(() => model = trainer.Fit(SineCurve.View(rows)));
        double fit = Measure.InRounds(Fit, rows.Length <= 1000 ? 2 : 1).Min();
        float[] scores = [];
        double Score() =>
            Measure.Seconds(() => scores = [.. model.Transform(SineCurve.View(Test)).GetColumn<float>("Score")]);
        double score = Measure.InRounds(Score, 2).Min();
        return new Result(name, ErrorOf(scores), fit, score);
    }

    private static double ErrorOf(IEnumerable<float> scores) =>
        scores.Zip(Test, (score, row) => Math.Pow(score - row.Label, 2)).Average();

    private static void Plot(Result[] results, string path)
    {
        double[] seconds = Array.ConvertAll(results, result => result.FitSeconds + result.ScoreSeconds);
        var plot = new PlotModel { Background = OxyColors.White, DefaultFont = "Arial, sans-serif" };
        plot.Axes.Add(
            new LogarithmicAxis
            {
                Position = AxisPosition.Bottom,
                Title = "Seconds to train on 10,000 rows and score 10,000",
                Minimum = seconds.Min() / 2,
                Maximum = seconds.Max() * 3,
            }
        );
        plot.Axes.Add(
            new LogarithmicAxis
            {
                Title = "Test MSE",
                AxisTitleDistance = 16,
                Minimum = results.Min(result => result.Error) / 1.5,
                Maximum = results.Max(result => result.Error) * 1.5,
            }
        );

        // Several learners lie close together, so a legend names them.
        plot.Legends.Add(new Legend { LegendPosition = LegendPosition.TopRight, LegendLineSpacing = 8 });
        MarkerType[] markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];
        for (int learner = 0; learner < results.Length; learner++)
        {
            Result result = results[learner];
            bool isOurs = result.Name.StartsWith("Frechet", StringComparison.Ordinal);
            plot.Series.Add(
                new ScatterSeries
                {
                    // The exporter measures a narrow font, and would clip the name in a wider one.
                    Title = result.Name.PadRight(30),
                    MarkerType = markers[learner % markers.Length],
                    MarkerFill = OxyColor.Parse(isOurs ? "#1f6fc5" : "#d9660b"),
                    Points = { new ScatterPoint(seconds[learner], result.Error) },
                }
            );
        }

        File.WriteAllText(
            Path.Combine(Testing.Repository.Root, "docs", "images", path),
            SvgExporter.ExportToString(plot, 720, 420, isDocument: false)
        );
    }

    private sealed record Result(string Name, double Error, double FitSeconds, double ScoreSeconds);
}
