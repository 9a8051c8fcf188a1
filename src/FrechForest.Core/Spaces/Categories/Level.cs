namespace FrechForest.Spaces.Categories;

/// <summary>A level of a category.</summary>
/// <param name="Number">Its number, from 0.</param>
/// <param name="Means">
/// Only for the left representative of a split that compares levels by their mean labels: those of its tree. A
/// representative takes them along wherever a tree is saved, merged or sent.
/// </param>
internal sealed record Level(int Number, LevelMeans? Means = null);
