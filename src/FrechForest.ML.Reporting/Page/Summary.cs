using System.Globalization;
using FrechForest.ML.Columns;
using FrechForest.ML.Models;
using FrechForest.ML.Reporting.Graphics;

namespace FrechForest.ML.Reporting.Page;

/// <summary>What the top of the page says of a model.</summary>
internal sealed class Summary(FrechetTransformer transformer)
{
    private const int MostNames = 12;

    private ColumnBinding Label => transformer.Trained.Label.Binding;

    private ColumnBinding[] Features => transformer.Trained.Features;

    public string Title => $"{ModelName} for {Label.Name}";

    public string Description =>
        $"A {ModelName} that predicts {Described(Label)} from "
        + string.Join(", ", Features.Take(MostNames).Select(Described))
        + (Features.Length > MostNames ? $" and {TextFormat.Count(Features.Length - MostNames)} more." : ".")
        + $" Seed {transformer.Seed.ToString(CultureInfo.InvariantCulture)}.";

    private string ModelName =>
        transformer switch
        {
            FrechetForestTransformer => "Fréchet forest",
            FrechetEnsembleTransformer => "Fréchet ensemble",
            FrechetRidgeTransformer => "Fréchet ridge",
            _ => "Fréchet tree",
        };

    public static FrechetOutOfBag OutOfBag(FrechetTransformer transformer) =>
        new(transformer.Trained, transformer.Calibration);

    public static string ErrorName(FrechetTransformer transformer) => transformer.Trained.Label.Binding.ErrorName;

    public IEnumerable<(string Name, string Value)> Figures()
    {
        if (Sections.WhyNoOutOfBag(transformer) is null)
        {
            FrechetOutOfBag outOfBag = OutOfBag(transformer);
            yield return ("Out-of-bag error", TextFormat.Number(outOfBag.Error));
            yield return transformer.Trained.Learner.Labels.IsCategorical
                ? ("Out-of-bag accuracy", TextFormat.Percent(1 - outOfBag.Error))
            : outOfBag.Survival is { } survival ? ("Concordance", TextFormat.Number(survival.Concordance, 3))
            : ("Explained variance", TextFormat.Percent(outOfBag.ExplainedVariance));
        }

        if (transformer is FrechetTreeTransformer tree)
        {
            if (
                tree.PruningPath.FirstOrDefault(step => step.LeafCount == tree.LeafCount) is
                { CrossValidationError: not double.NaN } chosen
            )
                yield return ("Cross-validated error", TextFormat.Number(chosen.CrossValidationError));
            yield return ("Leaves", TextFormat.Count(tree.LeafCount));
        }
        else if (transformer.Trained.Forest is { } forest)
        {
            yield return ("Trees", TextFormat.Count(forest.Trees.Length));
        }

        TrainingRows rows = transformer.Trained.Rows;
        yield return ("Training rows", TextFormat.Count(rows.InputPositions.Length));
        if (rows.InputCount > rows.InputPositions.Length)
            yield return ("Skipped rows", TextFormat.Count(rows.InputCount - rows.InputPositions.Length));
        yield return ("Features", TextFormat.Count(Features.Sum(feature => feature.FeatureCount)));
    }

    private static string Described(ColumnBinding column) =>
        column.Stretch?.ToString() is { Length: > 0 } stretch
            ? $"{column.Name} ({column.KindName}, {stretch})"
            : $"{column.Name} ({column.KindName})";
}
