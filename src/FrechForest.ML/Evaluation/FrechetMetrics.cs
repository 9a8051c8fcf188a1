namespace FrechForest.ML;

/// <summary>How near predictions are to their labels, in the label's own distance.</summary>
public sealed class FrechetMetrics
{
    internal FrechetMetrics(double error, double explainedVariance, int rowCount) =>
        (Error, ExplainedVariance, RowCount) = (error, explainedVariance, rowCount);

    /// <summary>
    /// The mean squared distance between label and prediction. For scalars and pointwise curves it is the mean squared
    /// error, and for survival the integrated Brier score.
    /// </summary>
    public double Error { get; }

    /// <summary>One minus <see cref="Error"/> over the Fréchet variance of the labels, like R².</summary>
    public double ExplainedVariance { get; }

    /// <summary>The number of rows that had both a label and a prediction.</summary>
    public int RowCount { get; }

    /// <summary>
    /// The concordance and the Brier scores of a survival label; null for any other, or with no rows.
    /// </summary>
    public FrechetSurvivalMetrics? Survival { get; internal init; }
}
