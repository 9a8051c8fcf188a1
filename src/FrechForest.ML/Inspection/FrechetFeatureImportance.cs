namespace FrechForest.ML;

/// <summary>The permutation importance of a feature.</summary>
/// <param name="Name">The feature's column; for a slot of a vector, with its name or index.</param>
/// <param name="Importance">The rise in a tree's out-of-bag error when the feature's objects are permuted, averaged over the trees.</param>
/// <param name="StandardError">The standard error of that average.</param>
public readonly record struct FrechetFeatureImportance(string Name, double Importance, double StandardError);
