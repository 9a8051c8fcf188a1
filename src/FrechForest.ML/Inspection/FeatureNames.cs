using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Models;

namespace FrechForest.ML.Inspection;

/// <summary>Finds the features that a user names.</summary>
internal static class FeatureNames
{
    /// <summary>The first feature with this name.</summary>
    public static int Find(FrechetModel model, string featureName)
    {
        int[] features = FindAll(model, featureName);
        foreach (int feature in features)
        {
            if (model.FeatureName(feature) == featureName || model.Features[feature].Name == featureName)
                return feature;
        }

        throw new ArgumentException(
            $"'{featureName}' is a column, not a feature. Name one, such as '{model.FeatureName(features[0])}'.",
            nameof(featureName)
        );
    }

    /// <summary>The features that have this name, or read their values from the column of this name.</summary>
    public static int[] FindAll(FrechetModel model, string featureName)
    {
        ArgumentNullException.ThrowIfNull(featureName);
        IEnumerable<string> NamesOf(int feature) =>
            model
                .Features[feature]
                .Inputs.Where(column => column != model.Features[feature].TimeColumn)
                .Concat([model.Features[feature].Name, model.FeatureName(feature)]);
        bool HasSlot(ColumnBinding binding) =>
            Enumerable.Range(0, binding.FeatureCount).Select(binding.NameOf).Contains(featureName);
        int[] all = [.. Enumerable.Range(0, model.Features.Length)];
        int[] found = Array.FindAll(all, feature => NamesOf(feature).Contains(featureName));
        if (found.Length == 0 && Array.Find(model.Features, HasSlot) is { } whole)
        {
            throw new ArgumentException(
                $"'{featureName}' is a slot of the {whole.KindName} '{whole.Name}', "
                    + "which is explained only as a whole.",
                nameof(featureName)
            );
        }

        return found.Length > 0
            ? found
            : throw new ArgumentException(
                $"The model has no feature '{featureName}'.{NearNames.Hint(featureName, all.SelectMany(NamesOf))}",
                nameof(featureName)
            );
    }
}
