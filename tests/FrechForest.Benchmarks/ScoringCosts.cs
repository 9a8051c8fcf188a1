using FrechForest.ML;
using Microsoft.ML;
using static FrechForest.Benchmarks.Workloads;

namespace FrechForest.Benchmarks;

/// <summary>What a forest costs an application: its size, a row's time, and the gain from threads.</summary>
internal static class ScoringCosts
{
    private const int TestRows = 10_000;

    public static void Print()
    {
        FrechetForestTransformer model = FitForest(SimulatedCurve.Sines(10_000, 1));
        string path = Path.GetTempFileName();
        try
        {
            double Megabytes(ITransformer saved)
            {
                Context.Model.Save(saved, null, path);
                return new FileInfo(path).Length / 1e6;
            }

            var (whole, small) = (Megabytes(model), Megabytes(model.ToScoringOnly()));
            Measure.Row(
                "Saved forest, 10,000 rows",
                $"for scoring only {small:F1} MB",
                $"whole {whole:F1} MB",
                $"{small / whole:F2}× the size"
            );

            double[] On(int processors) =>
                [.. Child.Run(Child.SelfOn(processors, "scoring-row", path)).Split(' ').Select(Number)];
            var rounds = Measure.InRounds(() => (One: On(1), Two: On(2)));
            var (one, two) = (rounds.Min(round => round.One[0]), rounds.Min(round => round.Two[0]));
            Measure.Row(
                "`Evaluate` on 10,000 rows",
                $"two threads {two:F2} s",
                $"one thread {one:F2} s",
                $"{one / two:F2}× faster"
            );
            Measure.Row(
                "One row through `PredictionEngine`",
                $"{rounds.Min(round => round.One[1]) * 1e6:F0} µs",
                $"in a batch {one / TestRows * 1e6:F0} µs",
                ""
            );
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>The pilot drops warping on many sines and keeps it on peaks, so only the peaks show growth alone.</summary>
    public static void PrintGrowth()
    {
        PrintGrowth("Sines", SimulatedCurve.Sines);
        PrintGrowth("Peaks", SimulatedCurve.Peaks);
    }

    public static void ScoreAndPrint(string path)
    {
        var (batch, row) = Time(Context.Model.Load(path, out _), SimulatedCurve.Sines(TestRows, 2));
        Console.Write($"{batch} {row}");
    }

    private static void PrintGrowth(string task, Func<int, int, SimulatedCurve[]> draw)
    {
        SimulatedCurve[] test = draw(TestRows, 2);
        var small = Time(FitForest(draw(1000, 1)), test);
        var large = Time(FitForest(draw(100_000, 1)), test);
        void Row(string how, double few, double many) =>
            Measure.Row(
                $"{task}, scoring {how}",
                $"n = 100,000: {many * 1e6:F0} µs",
                $"n = 1,000: {few * 1e6:F0} µs",
                $"{many / few:F1}× the time"
            );
        Row("a row of a batch", small.Batch / TestRows, large.Batch / TestRows);
        Row("a single row", small.Row, large.Row);
    }

    private static FrechetForestTransformer FitForest(SimulatedCurve[] rows) =>
        Context
            .Regression.Trainers.FrechetForest(SimulatedCurve.LabelColumn, SimulatedCurve.Columns)
            .Fit(SimulatedCurve.View(rows));

    /// <summary>The seconds to evaluate all rows, and those for one row through a prediction engine.</summary>
    private static (double Batch, double Row) Time(ITransformer model, SimulatedCurve[] rows)
    {
        double batch = Measure.Warm(
            () => Context.Regression.Evaluate(model.Transform(SimulatedCurve.View(rows))),
            5,
            warmUpSeconds: 2
        );
        using var engine = Context.Model.CreatePredictionEngine<SimulatedCurve, Forecast>(model);
        double thousand = Measure.Warm(
            () => Array.ForEach(rows[..1000], one => engine.Predict(one)),
            3,
            warmUpSeconds: 1
        );
        return (batch, thousand / 1000);
    }

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private sealed class Forecast
    {
        public float Score { get; set; }
    }
}
