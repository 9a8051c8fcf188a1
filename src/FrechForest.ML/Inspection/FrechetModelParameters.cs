using FrechForest.ML.Models;

namespace FrechForest.ML;

/// <summary>What a trainer learned, in the terms that all Fréchet models share.</summary>
public sealed class FrechetModelParameters
{
    private readonly FrechetModel _model;
    private IReadOnlyList<string>? _featureNames;
    private IReadOnlyList<FrechetNode>? _trees;

    internal FrechetModelParameters(FrechetModel model) => _model = model;

    /// <summary>The name of each feature, as in <see cref="FrechetFeatureImportance.Name"/>.</summary>
    public IReadOnlyList<string> FeatureNames => _featureNames ??= [.. _model.FeatureNames];

    /// <summary>The root of each tree. It is empty for a ridge, and for a model that is for scoring only.</summary>
    public IReadOnlyList<FrechetNode> Trees =>
        _trees ??= _model is { IsForScoringOnly: false, Forest: { } forest }
            ? [.. Enumerable.Range(0, forest.Trees.Length).Select(tree => FrechetNode.RootOf(_model, tree))]
            : [];
}
