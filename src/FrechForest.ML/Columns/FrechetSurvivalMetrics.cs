namespace FrechForest.ML;

/// <summary>
/// How well the time to an event is predicted: to an event of any cause, or of one of <see cref="Causes"/>.
/// </summary>
public sealed class FrechetSurvivalMetrics
{
    internal FrechetSurvivalMetrics(
        double concordance,
        double integratedBrierScore,
        IReadOnlyList<(double Time, double Score)> brierScores,
        IReadOnlyList<FrechetSurvivalMetrics> causes
    ) =>
        (Concordance, IntegratedBrierScore, BrierScores, Causes) = (
            concordance,
            integratedBrierScore,
            brierScores,
            causes
        );

    /// <summary>
    /// Harrell's C: of the pairs of rows in which one is known to fail first, the share in which it has the higher
    /// risk. One half is chance, and 1 is perfect. It is NaN if there is no such pair.
    /// </summary>
    public double Concordance { get; }

    /// <summary>The average of <see cref="BrierScores"/> over time. Lower is better.</summary>
    public double IntegratedBrierScore { get; }

    /// <summary>
    /// The mean squared error of the predicted chance at each of some times, weighted to make up for censored rows.
    /// </summary>
    public IReadOnlyList<(double Time, double Score)> BrierScores { get; }

    /// <summary>The figures for each cause's cumulative incidence, cause 1 first. Their own lists are empty.</summary>
    public IReadOnlyList<FrechetSurvivalMetrics> Causes { get; }
}
