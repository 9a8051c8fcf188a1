using System.Text.Json;
using FrechForest.ML;
using FrechForest.Testing;
using Microsoft.ML;
using Microsoft.ML.Data;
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
            Line[] lines = LinesOf(task["name"]);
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

    /// <summary>The share of held-out values that the forest's 90% regions hold, and their mean width.</summary>
    public static void PrintRegions()
    {
        foreach (string name in ReadTable("tasks/baselines.csv").Select(task => task["name"]))
        {
            Line[] lines = LinesOf(name);
            bool isCurve = lines[0].Label.ValueKind != JsonValueKind.Number;
            IDataView Load(Func<Line, bool> isWanted) =>
                Context.Data.LoadFromEnumerable([.. lines.Where(isWanted).Select(Case.Of)]);
            FrechetForestTransformer[] models =
            [
                .. Enumerable
                    .Range(0, Folds)
                    .Select(fold =>
                        (FrechetForestTransformer)ContestOf(lines[0]).Forest.Fit(Load(line => line.Fold != fold))
                    ),
            ];
            IEnumerable<(double Label, float Lower, float Upper)> Bounds(int fold, bool fixedWidth)
            {
                var outputs = new FrechetOutputOptions
                {
                    RegionLevel = 0.9,
                    FixedWidth = fixedWidth,
                    TimeColumnName = isCurve ? nameof(Case.YTimes) : null,
                };
                IDataView scored = models[fold].WithOutputs(outputs).Transform(Load(line => line.Fold == fold));
                IEnumerable<float> Column(string column) =>
                    isCurve
                        ? scored.GetColumn<float[]>(column).SelectMany(row => row)
                        : scored.GetColumn<float>(column);
                return scored
                    .GetColumn<double[]>(nameof(Case.Y))
                    .SelectMany(row => row)
                    .Zip(Column("LowerBound"), Column("UpperBound"));
            }

            (double Held, double Width) Summary(bool fixedWidth)
            {
                var bounds = Enumerable.Range(0, Folds).SelectMany(fold => Bounds(fold, fixedWidth)).ToArray();
                return (
                    bounds.Average(value => value.Label >= value.Lower && value.Label <= value.Upper ? 100.0 : 0),
                    bounds.Average(value => value.Upper - value.Lower)
                );
            }

            var (adaptive, uniform) = (Summary(fixedWidth: false), Summary(fixedWidth: true));
            Measure.Row(
                $"{name}, 90% regions",
                $"hold {adaptive.Held:F1}%, width {adaptive.Width:G4}",
                $"one width: {uniform.Held:F1}%, {uniform.Width:G4}",
                $"{adaptive.Width / uniform.Width:F2}× the width"
            );
        }
    }

    private static Line[] LinesOf(string name) =>
        [
            .. File.ReadLines(Repository.DataFile($"tasks/{name}.jsonl"))
                .Select(line => JsonSerializer.Deserialize<Line>(line, JsonSerializerOptions.Web)!),
        ];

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
