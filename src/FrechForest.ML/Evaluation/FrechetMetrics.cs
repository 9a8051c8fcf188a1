using Microsoft.ML;

namespace FrechForest.ML;

/// <summary>How near predictions are to their labels, in the label's own distance.</summary>
public sealed class FrechetMetrics
{
    internal FrechetMetrics(double error, double explainedVariance, int rowCount) => (Error, ExplainedVariance, RowCount) = (error, explainedVariance, rowCount);

    /// <summary>The mean squared distance between label and prediction. For scalars and pointwise curves it is the mean squared error.</summary>
    public double Error { get; }

    /// <summary>One minus <see cref="Error"/> over the Fréchet variance of the labels, like R².</summary>
    public double ExplainedVariance { get; }

    /// <summary>The number of rows that had both a label and a prediction.</summary>
    public int RowCount { get; }
}

/// <summary>The outcome of one fold of cross-validation.</summary>
public sealed class FrechetCrossValidationResult
{
    internal FrechetCrossValidationResult(int fold, ITransformer model, IDataView scoredHoldOutSet, FrechetMetrics metrics) =>
        (Fold, Model, ScoredHoldOutSet, Metrics) = (fold, model, scoredHoldOutSet, metrics);

    /// <summary>The number of the fold, from 0.</summary>
    public int Fold { get; }

    /// <summary>The model that was trained on the other folds.</summary>
    public ITransformer Model { get; }

    /// <summary>The rows of the fold, with their predictions.</summary>
    public IDataView ScoredHoldOutSet { get; }

    /// <summary>The quality of those predictions.</summary>
    public FrechetMetrics Metrics { get; }
}
