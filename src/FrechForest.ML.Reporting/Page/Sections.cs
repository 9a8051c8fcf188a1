using FrechForest.ML.Columns;
using FrechForest.ML.Inspection;
using FrechForest.ML.Models;
using FrechForest.ML.Reporting.Charts;
using FrechForest.ML.Reporting.Graphics;
using FrechForest.Spaces;

namespace FrechForest.ML.Reporting.Page;

/// <summary>A chart with its caption or, where there is no chart, the reason.</summary>
internal sealed record Section(string Name, string Heading, string Text, SvgCanvas? Chart = null)
{
    /// <summary>Small charts that stand in place of the one.</summary>
    public SvgCanvas[] Panels { get; init; } = [];

    /// <summary>Each chart under a name that suits a file.</summary>
    public IEnumerable<(string Name, SvgCanvas Chart)> NamedCharts =>
        Chart is null ? Panels.Select((panel, index) => ($"{Name}-{TextFormat.Count(index)}", panel)) : [(Name, Chart)];
}

/// <summary>Decides which charts a model gets, and what is said of them.</summary>
internal static class Sections
{
    private const int MostBars = 20;
    private const int MostCurves = 6;
    private const string PredictionsHeading = "Predicted against observed";
    private const string ImportanceHeading = "Feature importance";

    public static IEnumerable<Section> Of(FrechetTransformer transformer) =>
        transformer switch
        {
            FrechetForestTransformer forest =>
            [
                Error(forest),
                Importance(forest),
                .. Predictions(forest),
                .. OverTime(forest),
                Tree(forest, forest.GetTree(0)),
            ],
            FrechetEnsembleTransformer ensemble =>
            [
                Blend(ensemble.Blend.Parts),
                Importance(ensemble),
                .. Predictions(ensemble),
                .. OverTime(ensemble),
                Tree(ensemble, ensemble.Forest.GetTree(0)),
            ],
            FrechetRidgeTransformer ridge => [Blend(ridge.Blend.Parts[1..]), Importance(ridge), .. Predictions(ridge)],
            _ => OfTree((FrechetTreeTransformer)transformer),
        };

    public static string? WhyNoOutOfBag(FrechetTransformer transformer) =>
        !transformer.Trained.Learner.HasHeldOutPredictions ? "The forest was trained with ComputeOutOfBag off."
        : Summary.OutOfBag(transformer).RowCount > 0 ? null
        : transformer is FrechetForestTransformer ? "Every tree drew every row. Use more rows or more trees."
        : "No row could be held out. Use more rows, or more values of the sampling key.";

    private static Section Blend((string Name, double Share)[] parts) =>
        new(
            "blend",
            "Blend",
            "The shares were chosen by held-out error. The linear part weighs the values as they are, the kernel "
                + "finds smooth effects and interactions, and patterns are shapes in curves and images, and splines.",
            BlendChart.Draw(parts)
        );

    private static Section[] OfTree(FrechetTreeTransformer tree)
    {
        const string Reason = "Not available: a single tree has no out-of-bag rows. Train a forest to see this.";
        bool isValidated = tree.PruningPath.Any(step => !double.IsNaN(step.CrossValidationError));
        return
        [
            Tree(tree, tree.Root),
            tree.PruningPath.Count == 0
                ? new("pruning", "Pruning path", "Not available: the tree has no pruning path.")
                : new(
                    "pruning",
                    "Pruning path",
                    "The error of each subtree that cost-complexity pruning offers. "
                        + (
                            isValidated
                                ? "The tree was chosen on this curve, so its error there is a little optimistic."
                                : "The tree was not pruned, so there is no cross-validated error."
                        ),
                    ErrorCharts.Pruning(tree, Summary.ErrorName(tree))
                ),
            new("importance", ImportanceHeading, Reason),
            new("predictions", PredictionsHeading, Reason),
        ];
    }

    private static Section Error(FrechetForestTransformer forest) =>
        WhyNoOutOfBag(forest) is { } reason
            ? new("error", "Out-of-bag error", $"Not available. {reason}")
            : new(
                "error",
                "Out-of-bag error",
                "Once the line is flat, more trees will not help.",
                ErrorCharts.ByTreeCount(forest.OutOfBag, Summary.ErrorName(forest))
            );

    private static Section Importance(FrechetTransformer transformer)
    {
        IReadOnlyList<FrechetFeatureImportance> all = FrechetFeatureImportance.Of(transformer.Trained);
        if (!all.Any(feature => double.IsFinite(feature.Importance)))
            return new(
                "importance",
                ImportanceHeading,
                all.Count == 0
                    ? "Not available. Train with ComputeImportance set to see which features matter."
                    : "Not available. Too few rows were left out to permute."
            );
        SvgCanvas chart = ImportanceCharts.Bars([
            .. all.OrderByDescending(feature => feature.Importance).Take(MostBars),
        ]);
        return new(
            "importance",
            ImportanceHeading,
            "Lines reach one standard error to each side." + Leading(MostBars, all.Count),
            chart
        );
    }

    private static IEnumerable<Section> OverTime(FrechetTransformer transformer)
    {
        (string Name, ColumnBinding Feature, Curve Shares)[] curves =
        [
            // By position and not by name, since one column may serve as several features.
            .. from feature in transformer.Trained.Features.Index()
            let shares = ImportanceOverTime.Of(transformer.Trained, feature.Index)
            where shares is not null
            orderby shares.Values.Sum() descending
            select (transformer.Trained.FeatureName(feature.Index), feature.Item, shares),
        ];
        if (curves.Length > 0)
        {
            yield return new(
                "importance-over-time",
                "Importance over time",
                "Where splits on a window of a curve looked, weighted by their share of the forest's drop in variance"
                    + (
                        ImportanceOverTime.IsHeldOut(transformer.Trained.Forest!)
                            ? " that holds up out of bag."
                            : " in training."
                    )
                    + Leading(MostCurves, curves.Length),
                ImportanceCharts.OverTime([.. curves.Take(MostCurves)])
            );
        }
    }

    private static Section[] Predictions(FrechetTransformer transformer)
    {
        if (WhyNoOutOfBag(transformer) is { } reason)
            return [new("predictions", PredictionsHeading, $"Not available. {reason}")];
        FrechetModel model = transformer.Trained;
        if (model.Label.DescribeHeldOut(model.Learner, model.Rows.InputPositions) is { Length: > 0 } charts)
            return
            [
                .. charts.Select(own => new Section(own.Name, own.Heading, own.Caption, DescribedCharts.Draw(own))),
            ];
        var (chart, caption) = new PredictionCharts(transformer).Draw();
        string predictors = transformer is FrechetForestTransformer ? "the trees" : "a fit";
        string text = $"Each row is predicted by {predictors} that did not see it. {caption}".TrimEnd();
        return [new("predictions", PredictionsHeading, text, chart)];
    }

    private static Section Tree(FrechetTransformer transformer, FrechetNode root)
    {
        var (chart, caption) = TreeChart.Draw(transformer.Trained, root);
        return transformer is not FrechetTreeTransformer
            ? new("tree", "Top of the first tree", $"{caption} Rows count as often as the tree drew them.", chart)
            : new("tree", "Top of the tree", caption, chart);
    }

    private static string Leading(int most, int count) =>
        count > most ? $" These are the leading {most} of {TextFormat.Count(count)} features." : "";
}
