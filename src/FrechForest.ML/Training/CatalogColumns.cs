namespace FrechForest.ML.Training;

/// <summary>Puts the columns that a catalog's overload names into the options of any trainer.</summary>
internal static class CatalogColumns
{
    public static T WithColumns<T>(
        this T options,
        FrechetColumn label,
        IReadOnlyList<FrechetColumn> features,
        string? weights
    )
        where T : FrechetTrainerOptions
    {
        ArgumentNullException.ThrowIfNull(label);
        ArgumentNullException.ThrowIfNull(features);
        (options.Label, options.Features, options.ExampleWeightColumnName) = (label, features, weights);
        return options;
    }

    public static T WithColumns<T>(this T options, string label, string features, string? weights)
        where T : FrechetTrainerOptions =>
        options.WithColumns(
            FrechetColumn.Inferred(label, isLabel: true),
            [FrechetColumn.Inferred(features, isLabel: false)],
            weights
        );
}
