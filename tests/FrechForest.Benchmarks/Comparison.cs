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
    private const int PlottedRows = 10_000;

    public static void Print(params int[] sizes)
    {
        Console.WriteLine("| Task | Learner | Test MSE | Training, s | Scoring, µs a row |\n|---|---|---|---|---|");

        // A first, small run compiles the code.
        _ = Run(SimulatedCurve.Sines, 100).ToList();
        foreach (int rows in sizes)
        {
            Result[] results = PrintRows("Sines", SimulatedCurve.Sines, rows);
            if (rows != PlottedRows)
                continue;
            Plot(results, "accuracy-against-time.svg");
            PrintRows("Peaks", SimulatedCurve.Peaks, rows);
        }
    }

    private static Result[] PrintRows(string task, Func<int, int, SimulatedCurve[]> draw, int rows)
    {
        Result[] results = [.. Run(draw, rows)];
        foreach (var (name, error, fit, score) in results)
            Console.WriteLine($"| {task}, {rows:N0} | {name} | {error:F4} | {fit:G3} | {score * 1e6 / TestRows:G3} |");
        return results;
    }

    private static IEnumerable<Result> Run(Func<int, int, SimulatedCurve[]> draw, int count)
    {
        int leafSize = DefaultLeafSize(count);
        var (rows, test) = (draw(count, 1), draw(TestRows, 2));
        var trainers = Context.Regression.Trainers;
        T Ours<T>(T options)
            where T : FrechetTrainerOptions
        {
            (options.Label, options.Features, options.Seed) = (SimulatedCurve.LabelColumn, SimulatedCurve.Columns, 1);
            return options;
        }

        yield return Time(
            "FrechetForest",
            trainers.FrechetForest(Ours(new FrechetForestTrainer.Options())),
            rows,
            test
        );
        yield return Time(
            "FrechetEnsemble",
            trainers.FrechetEnsemble(Ours(new FrechetEnsembleTrainer.Options())),
            rows,
            test
        );
        yield return Time("FrechetRidge", trainers.FrechetRidge(Ours(new FrechetRidgeTrainer.Options())), rows, test);
        var forest = new FastForestRegressionTrainer.Options
        {
            NumberOfTrees = Trees,
            NumberOfLeaves = 256,
            MinimumExampleCountPerLeaf = leafSize,
            NumberOfThreads = 1,
        };
        yield return Time("FastForest", trainers.FastForest(forest), rows, test);
        var boosting = new FastTreeRegressionTrainer.Options
        {
            NumberOfTrees = Trees,
            MinimumExampleCountPerLeaf = leafSize,
            NumberOfThreads = 1,
        };
        yield return Time("FastTree", trainers.FastTree(boosting), rows, test);

        var job = new FlatJob(
            [.. rows.Select(row => row.Features)],
            [.. rows.Select(row => new[] { row.Label })],
            [.. test.Select(row => row.Features)],
            Trees
        )
        {
            LeafSize = leafSize,
            OutOfBag = true,
            Repetitions = FitRepetitions(count),
            TimesScoring = true,
        };
        foreach (
            var (name, result) in ((string[])["Extra trees", "Ridge"]).Zip(
                FlatTrees.Run(job, job with { IsRidge = true })
            )
        )
            yield return new Result(
                name,
                ErrorOf(result.Predictions.Select(prediction => prediction[0]), test),
                result.FitSeconds,
                result.BatchSeconds
            );
    }

    private static Result Time(
        string name,
        IEstimator<ITransformer> trainer,
        SimulatedCurve[] rows,
        SimulatedCurve[] test
    )
    {
        ITransformer model = null!;
        double fit = Measure.Warm(
            () => model = trainer.Fit(SimulatedCurve.View(rows)),
            FitRepetitions(rows.Length),
            warmUpSeconds: 0
        );
        float[] scores = [];
        double score = Measure.Warm(
            () => scores = [.. model.Transform(SimulatedCurve.View(test)).GetColumn<float>("Score")],
            3,
            warmUpSeconds: 1
        );
        return new Result(name, ErrorOf(scores, test), fit, score);
    }

    private static int FitRepetitions(int rows) => rows <= PlottedRows ? 3 : 1;

    private static double ErrorOf(IEnumerable<float> scores, SimulatedCurve[] test) =>
        scores.Zip(test, (score, row) => Math.Pow(score - row.Label, 2)).Average();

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
