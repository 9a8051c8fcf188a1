namespace FrechForest.ML;

/// <summary>One subtree on the path of cost-complexity pruning. Errors are mean squared distances.</summary>
public sealed class FrechetPruningStep
{
    internal FrechetPruningStep(
        int leafCount,
        double complexity,
        double trainingError,
        double crossValidationError,
        double standardError
    ) =>
        (LeafCount, Complexity, TrainingError, CrossValidationError, StandardError) = (
            leafCount,
            complexity,
            trainingError,
            crossValidationError,
            standardError
        );

    /// <summary>The number of leaves.</summary>
    public int LeafCount { get; }

    /// <summary>CART's α: the least penalty for a leaf at which this subtree is the best.</summary>
    public double Complexity { get; }

    /// <summary>The error on the training rows.</summary>
    public double TrainingError { get; }

    /// <summary>The cross-validated error; NaN when the tree was not pruned.</summary>
    public double CrossValidationError { get; }

    /// <summary>The standard error of <see cref="CrossValidationError"/>.</summary>
    public double StandardError { get; }
}
