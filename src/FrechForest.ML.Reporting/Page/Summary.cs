using System.Globalization;

namespace FrechForest.ML.Reporting;

/// <summary>What the top of the page says of a model.</summary>
internal sealed class Summary(FrechetTransformer transformer)
{
    private const int MostNames = 12;

    private ColumnBinding Label => transformer.Model.Label.Binding;

    private ColumnBinding[] Features => transformer.Model.Features;

    public string Title => $"{ModelName} for {Label.Name}";

    public string Description =>
        $"A {ModelName} that predicts {Label.Name} ({KindOf(Label)}) from "
        + string.Join(", ", Features.Take(MostNames).Select(feature => $"{feature.Name} ({KindOf(feature)})"))
        + (Features.Length > MostNames ? $" and {Words.Count(Features.Length - MostNames)} more." : ".")
        + $" Seed {transformer.Seed.ToString(CultureInfo.InvariantCulture)}.";

    private string ModelName => transformer is FrechetForestTransformer ? "Fréchet forest" : "Fréchet tree";

    public static string ErrorName(FrechetTransformer transformer) =>
        transformer.Model.Label.Binding switch
        {
            ClassBinding => "share misclassified",
            ScalarBinding or CurveBinding { Space: not Spaces.ElasticSpace, Dimensions: 1 } => "mean squared error",
            _ => "mean squared distance",
        };

    public IEnumerable<(string Name, string Value)> Figures()
    {
        if (transformer is FrechetForestTransformer forest)
        {
            if (Sections.WhyNoOutOfBag(forest) is null)
            {
                yield return ("Out-of-bag error", Words.Number(forest.OutOfBag.Error));
                yield return Label is ClassBinding
                    ? ("Out-of-bag accuracy", Words.Percent(1 - forest.OutOfBag.Error))
                    : ("Explained variance", Words.Percent(forest.OutOfBag.ExplainedVariance));
            }

            yield return ("Trees", Words.Count(forest.NumberOfTrees));
        }
        else if (transformer is FrechetTreeTransformer tree)
        {
            if (
                tree.PruningPath.FirstOrDefault(step => step.LeafCount == tree.LeafCount) is
                { CrossValidationError: not double.NaN } chosen
            )
                yield return ("Cross-validated error", Words.Number(chosen.CrossValidationError));
            yield return ("Leaves", Words.Count(tree.LeafCount));
        }

        TrainingRows rows = transformer.Model.Rows;
        yield return ("Training rows", Words.Count(rows.InputPositions.Length));
        if (rows.InputCount > rows.InputPositions.Length)
            yield return ("Skipped rows", Words.Count(rows.InputCount - rows.InputPositions.Length));
        yield return ("Features", Words.Count(Features.Length));
    }

    private static string KindOf(ColumnBinding binding) =>
        binding is CurveBinding { Dimensions: > 1 } ? "trajectory" : binding.Kind.ToString().ToLowerInvariant();
}
