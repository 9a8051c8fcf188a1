namespace FrechForest.ML;

/// <summary>How the two representatives of a candidate split are found: the paper's split function.</summary>
public enum FrechetSplitter
{
    /// <summary>
    /// Random pairs of the node's rows: the paper's extremely randomized forest. It needs only a distance.
    /// </summary>
    RandomPairs = 0,

    /// <summary>
    /// The centres that 2-means finds. A space without a mean uses medoids, and a category random pairs.
    /// </summary>
    TwoMeans = 1,

    /// <summary>
    /// Cuts drawn without a look at the labels, uniformly over a scalar's range: the tree of the paper's theory.
    /// </summary>
    PurelyRandom = 2,
}
