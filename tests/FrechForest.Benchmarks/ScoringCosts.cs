using FrechForest.ML;
using Microsoft.ML;
using static FrechForest.Benchmarks.Workloads;

namespace FrechForest.Benchmarks;

/// <summary>
/// What a forest on 10,000 sine curves costs an application: its size, a row's time, and the gain from threads.
/// </summary>
internal static class ScoringCosts
{
    public static void Print()
    {
        FrechetForestTransformer model = Context
            .Regression.Trainers.FrechetForest(SineCurve.LabelColumn, SineCurve.Columns)
            .Fit(SineCurve.View(SineCurve.Draw(10_000, 1)));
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
            var rounds = Measure.InRounds(() => (One: On(1), Two: On(2)), 2);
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
                $"in a batch {one * 100:F0} µs",
                ""
            );
        }
        finally
        {
            File.Delete(path);
        }
    }

    public static void ScoreAndPrint(string path)
    {
        ITransformer model = Context.Model.Load(path, out _);
        SineCurve[] rows = SineCurve.Draw(10_000, 2);
        double batch = Measure.Warm(
            () => Context.Regression.Evaluate(model.Transform(SineCurve.View(rows))),
            3,
            warmUpSeconds: 1
        );
        using var engine = Context.Model.CreatePredictionEngine<SineCurve, Forecast>(model);
        double row =
            Measure.Warm(() => Array.ForEach(rows[..1000], one => engine.Predict(one)), 3, warmUpSeconds: 1) / 1000;
        Console.Write($"{batch} {row}");
    }

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private sealed class Forecast
    {
        public float Score { get; set; }
    }
}
