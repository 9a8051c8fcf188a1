namespace FrechForest.ML;

/// <summary>Which subtree of the maximal tree is kept.</summary>
public enum FrechetPruning
{
    /// <summary>The one with the lowest cross-validated error, as in the paper.</summary>
    LowestError = 0,

    /// <summary>The smallest one whose error is within one standard error of the lowest.</summary>
    OneStandardError = 1,

    /// <summary>The maximal tree itself.</summary>
    None = 2,
}
