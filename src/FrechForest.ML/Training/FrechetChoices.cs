namespace FrechForest.ML;

/// <summary>How the two representatives of a candidate split are found: the paper's split function.</summary>
public enum FrechetSplitter
{
    /// <summary>Random pairs of the node's rows: the paper's extremely randomized forest. It needs only a distance.</summary>
    RandomPairs = 0,

    /// <summary>The centres that 2-means finds. A space without a mean uses medoids, and a category random pairs.</summary>
    TwoMeans = 1,

    /// <summary>Cuts drawn without a look at the labels, uniformly over a scalar's range: the tree of the paper's theory.</summary>
    PurelyRandom = 2,
}

/// <summary>How the variance of labels in a curved space is measured. In a flat space the two give the same criterion.</summary>
public enum FrechetVariance
{
    /// <summary>In coordinates that are computed once; a prediction is one weighted mean of the training labels.</summary>
    Fast = 0,

    /// <summary>The paper's method: a real mean for each child of each candidate, and a prediction that is a mean of the trees' means.</summary>
    Exact = 1,
}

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

/// <summary>How far training has come.</summary>
/// <param name="CompletedTrees">The trees that are grown.</param>
/// <param name="TotalTrees">The trees to grow; for a pruned tree, one and one more for each fold.</param>
public readonly record struct FrechetProgress(int CompletedTrees, int TotalTrees);
