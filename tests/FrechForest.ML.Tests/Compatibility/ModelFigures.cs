using System.Globalization;
using FrechForest.ML.Models;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Compatibility;

/// <summary>All that a model tells, as lines of words. Committed files use these names, so they may only be added to.</summary>
internal static class ModelFigures
{
    // The error covers the rest.
    private const int HeldOutRows = 3;

    public static Dictionary<string, string[]> Of(ITransformer model, IDataView input)
    {
        Dictionary<string, string[]> figures = ModelTest.Scores(model, input);
        FrechetTransformer stage = FrechetTransformer.LastIn(model);
        FrechetModel trained = stage.Trained;
        figures["transformer"] = [stage.GetType().Name];
        figures["seed"] = Line([stage.Seed]);
        figures["features"] = [string.Join(' ', stage.Model.FeatureNames)];
        figures["groups"] = Line(trained.Rows.Groups ?? []);
        switch (stage)
        {
            case FrechetForestTransformer forest:
                AddImportance(figures, forest.FeatureImportance);
                AddTrees(figures, forest);
                if (trained.Learner.HasHeldOutPredictions)
                    AddHeldOut(figures, forest.OutOfBag);
                break;
            case FrechetTreeTransformer tree:
                figures["pruning"] = Line(
                    tree.PruningPath.SelectMany(step =>
                        new[] { step.LeafCount, step.Complexity, step.CrossValidationError }
                    )
                );
                figures["pruning errors"] = Line(
                    tree.PruningPath.SelectMany(step => new[] { step.TrainingError, step.StandardError })
                );
                figures["tree"] = Line(Walk(tree.Root));
                break;
            case FrechetRidgeTransformer or FrechetEnsembleTransformer:
                var (_, outOfBag, importance, blend) = Learner.Of(stage);
                figures["blend"] = Line([blend.Forest, blend.Linear, blend.Kernel, blend.Patterns]);
                AddImportance(figures, importance);
                AddHeldOut(figures, outOfBag);
                if (stage is FrechetEnsembleTransformer ensemble)
                    AddTrees(figures, ensemble.Forest);
                break;
        }

        return figures;
    }

    private static void AddImportance(
        Dictionary<string, string[]> figures,
        IReadOnlyList<FrechetFeatureImportance> features
    ) =>
        figures["importance"] = Line(
            features.SelectMany(feature => new[] { feature.Importance, feature.StandardError })
        );

    private static void AddHeldOut(Dictionary<string, string[]> figures, FrechetOutOfBag heldOut)
    {
        figures["out-of-bag"] = Line([heldOut.Error, heldOut.ExplainedVariance]);
        figures["held-out rows"] = Line([heldOut.RowCount]);
        figures["error by tree count"] = Line(
            heldOut.ErrorByTreeCount.SelectMany(step => new[] { step.NumberOfTrees, step.Error })
        );
        foreach (var (column, cells) in ModelTest.Cells(heldOut.Predictions, HeldOutRows))
            figures[$"held-out {column}"] = cells;
        if (heldOut.Survival is { } survival)
            figures["held-out survival"] = Line(
                survival
                    .Causes.Prepend(survival)
                    .SelectMany(cause => new[] { cause.Concordance, cause.IntegratedBrierScore })
            );
    }

    private static void AddTrees(Dictionary<string, string[]> figures, FrechetForestTransformer forest)
    {
        figures["tree"] = Line(Walk(forest.GetTree(forest.NumberOfTrees - 1)));
        figures["gains"] = Line(forest.Trained.Forest.Trees[^1].Tree.Gains.Take(8));
        figures["rows of representatives"] = Line(
            forest.Trained.Forest.Features.SelectMany(table => table.SourceRows.Take(8))
        );
    }

    /// <summary>The size of each node, and the first training row of each leaf.</summary>
    private static int[] Walk(FrechetNode node) =>
        node.IsLeaf
            ? [node.RowCount, node.GetTrainingRows()[0]]
            : [node.RowCount, .. Walk(node.Left), .. Walk(node.Right)];

    private static string[] Line<T>(IEnumerable<T> numbers)
        where T : IFormattable =>
        [string.Join(' ', numbers.Select(number => number.ToString(null, CultureInfo.InvariantCulture)))];
}
