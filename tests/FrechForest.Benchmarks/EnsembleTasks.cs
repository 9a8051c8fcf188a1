using System.Text.Json;
using FrechForest.ML;
using FrechForest.Testing;
using Microsoft.ML;
using static FrechForest.Benchmarks.EnsembleArchives;
using static FrechForest.Benchmarks.Workloads;

namespace FrechForest.Benchmarks;

/// <summary>Small regression tasks on real curves, over five folds, beside ridge regression and extra trees.</summary>
internal static class EnsembleTasks
{
    private const int Folds = 5;

    public static void Print()
    {
        var ratios = new List<(double Ensemble, double Forest)>();
        foreach (Dictionary<string, string> task in ReadTable("tasks/baselines.csv"))
        {
            Line[] lines =
            [
                .. File.ReadLines(Repository.DataFile($"tasks/{task["name"]}.jsonl"))
                    .Select(line => JsonSerializer.Deserialize<Line>(line, JsonSerializerOptions.Web)!),
            ];
            Contest contest = ContestOf(lines[0]);
            var (ridge, trees) = (Number(task, "ridge"), Number(task, "extra_trees"));
            double better = Math.Min(ridge, trees);
            ratios.Add(
                (ErrorOf(contest, contest.Ensemble, lines) / better, ErrorOf(contest, contest.Forest, lines) / better)
            );
            Row(
                $"{task["name"]}, error over the better peer's",
                ratios[^1].Ensemble,
                ratios[^1].Forest,
                $"ridge {ridge / better:F3}, ExtraTrees {trees / better:F3}"
            );
        }

        Row(
            $"Those {ratios.Count} tasks, geometric mean",
            Measure.GeometricMean(ratios.Select(ratio => ratio.Ensemble)),
            Measure.GeometricMean(ratios.Select(ratio => ratio.Forest)),
            "the better peer 1.000"
        );
    }

    private static Contest ContestOf(Line first) =>
        new(
            first.Label.ValueKind == JsonValueKind.Number
                ? FrechetColumn.Scalar(nameof(Case.Number))
                : FrechetColumn.Curve(nameof(Case.Y), nameof(Case.YTimes)),
            [
                .. Enumerable.Range(0, first.Categories.Count).Select(slot => FrechetColumn.Category($"Level{slot}")),
                .. first.Curves.Select(_ => FrechetColumn.Curve(nameof(Case.X), nameof(Case.XTimes))),
            ]
        );

    private static double ErrorOf(Contest contest, IEstimator<ITransformer> trainer, Line[] lines)
    {
        IDataView Load(Func<Line, bool> isWanted) =>
            Context.Data.LoadFromEnumerable([.. lines.Where(isWanted).Select(Case.Of)]);
        double SumOf(int fold) =>
            lines.Count(line => line.Fold == fold)
            * contest.Grade(trainer, Load(line => line.Fold != fold), Load(line => line.Fold == fold));
        return Enumerable.Range(0, Folds).Sum(SumOf) / lines.Length;
    }

    private sealed record Points(double[] T, double[] V);

    private sealed record Line(
        int Fold,
        Dictionary<string, string> Categories,
        Dictionary<string, Points> Curves,
        JsonElement Label
    );

    /// <summary>A task has at most one feature curve and five categories.</summary>
    private sealed record Case(
        double[] XTimes,
        double[] X,
        double[] YTimes,
        double[] Y,
        double Number,
        string Level0,
        string Level1,
        string Level2,
        string Level3,
        string Level4
    )
    {
        public static Case Of(Line line)
        {
            Points feature = line.Curves.Values.SingleOrDefault() ?? new([], []);
            Points label =
                line.Label.ValueKind == JsonValueKind.Number
                    ? new([], [line.Label.GetDouble()])
                    : line.Label.Deserialize<Points>(JsonSerializerOptions.Web)!;
            string Level(int slot) => line.Categories.Values.ElementAtOrDefault(slot) ?? "";
            return new Case(
                feature.T,
                feature.V,
                label.T,
                label.V,
                label.V[0],
                Level(0),
                Level(1),
                Level(2),
                Level(3),
                Level(4)
            );
        }
    }
}
