using Microsoft.ML;

namespace FrechForest.ML;

/// <summary>The outcome of one fold of cross-validation.</summary>
public sealed class FrechetCrossValidationResult
{
    internal FrechetCrossValidationResult(
        int fold,
        ITransformer model,
        IDataView scoredHoldOutSet,
        FrechetMetrics metrics
    ) => (Fold, Model, ScoredHoldOutSet, Metrics) = (fold, model, scoredHoldOutSet, metrics);

    /// <summary>The number of the fold, from 0.</summary>
    public int Fold { get; }

    /// <summary>The model that was trained on the other folds.</summary>
    public ITransformer Model { get; }

    /// <summary>The rows of the fold, with their predictions.</summary>
    public IDataView ScoredHoldOutSet { get; }

    /// <summary>The quality of those predictions.</summary>
    public FrechetMetrics Metrics { get; }
}
