namespace FrechForest.ML;

/// <summary>
/// How the variance of labels in a curved space is measured. In a flat space the two give the same criterion.
/// </summary>
public enum FrechetVariance
{
    /// <summary>
    /// In coordinates that are computed once; a prediction is one weighted mean of the training labels.
    /// </summary>
    Fast = 0,

    /// <summary>
    /// The paper's method: a real mean for each child of each candidate, and a prediction that is a mean of the trees'
    /// means.
    /// </summary>
    Exact = 1,
}
