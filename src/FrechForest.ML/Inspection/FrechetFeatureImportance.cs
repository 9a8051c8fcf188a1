using FrechForest.ML.Models;

namespace FrechForest.ML;

/// <summary>The permutation importance of a feature.</summary>
public readonly record struct FrechetFeatureImportance
{
    internal FrechetFeatureImportance(string name, double importance, double standardError) =>
        (Name, Importance, StandardError) = (name, importance, standardError);

    /// <summary>
    /// The feature's column; for a slot of a vector, with its name or index. Where one column serves as several
    /// features, a stretch of it follows in brackets.
    /// </summary>
    public string Name { get; }

    /// <summary>
    /// The rise in a tree's out-of-bag error when the feature's objects are permuted, averaged over the trees.
    /// </summary>
    public double Importance { get; }

    /// <summary>The standard error of that average.</summary>
    public double StandardError { get; }

    /// <summary>Allows <c>var (name, importance, standardError) = feature</c>.</summary>
    /// <param name="name">The <see cref="Name"/>.</param>
    /// <param name="importance">The <see cref="Importance"/>.</param>
    /// <param name="standardError">The <see cref="StandardError"/>.</param>
    public void Deconstruct(out string name, out double importance, out double standardError) =>
        (name, importance, standardError) = (Name, Importance, StandardError);

    internal static IReadOnlyList<FrechetFeatureImportance> Of(FrechetModel model) =>
        [
            .. model.Learner.Importance.Zip(model.FeatureNames, (rise, name) =>
                new FrechetFeatureImportance(name, rise.Mean, rise.StandardError)
            ),
        ];
}
