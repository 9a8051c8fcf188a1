namespace FrechForest.Spaces.Survival;

/// <summary>
/// A mean of survival labels. That of training rows keeps their weights, so that a mean of such means is still one
/// Kaplan-Meier estimate. Any other has only its curves. Threads may race to fill it in, but they get the same values.
/// </summary>
internal sealed class SurvivalMean
{
    public SurvivalMean(int[] cells, double[] shares) => (Cells, Shares) = (cells, shares);

    public SurvivalMean(SurvivalCurves curves) => (Cells, Shares, Curves) = ([], [], curves);

    /// <summary>The cells of the <see cref="EventGrid"/> that have weight, in order.</summary>
    public int[] Cells { get; }

    /// <summary>The share of the weight in each.</summary>
    public double[] Shares { get; }

    public bool IsOfRows => Cells.Length > 0;

    public SurvivalCurves? Curves { get; set; }

    /// <summary>The curves at the times of the Brier score.</summary>
    public SurvivalCurves? Judged { get; set; }
}
