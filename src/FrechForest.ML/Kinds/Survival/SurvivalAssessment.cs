using FrechForest.Spaces.Survival;

namespace FrechForest.ML.Kinds.Survival;

/// <summary>Collects predicted curves beside their outcomes, and gives the concordance and the Brier scores.</summary>
internal sealed class SurvivalAssessment(BrierScore brier, int causes)
{
    private readonly double[][] _errors = SurvivalCurves.NewTable(causes, brier.Times.Length);
    private readonly List<Outcome> _outcomes = [];
    private readonly List<double> _weights = [];
    private readonly List<double>[] _risks = [.. Enumerable.Range(0, causes + 1).Select(_ => new List<double>())];

    /// <summary>The mean of <see cref="BrierScore.Loss"/>.</summary>
    public double Error => _errors.Sum(errors => brier.Integrate(errors)) / 2 / _weights.Sum();

    /// <summary>
    /// Events of any cause are ranked by the score. So are those of a lone cause; one of several goes by its incidence.
    /// </summary>
    public void Add(Outcome outcome, double weight, double score, SurvivalCurves predicted)
    {
        _outcomes.Add(outcome);
        _weights.Add(weight);
        double[][] chances = predicted.At(brier.Times).Chances;
        for (int state = 0; state <= causes; state++)
        {
            brier.Add(_errors[state], outcome, weight, state, chances[state]);
            _risks[state].Add(state == 0 || causes == 1 ? score : predicted.Risk(state));
        }
    }

    /// <summary>The same rows, all given the one estimate that ignores their features.</summary>
    public SurvivalAssessment OfPooledEstimate()
    {
        SurvivalCurves pooled = LifeTable.Of([.. _outcomes], causes, [.. _weights]).Estimate().At(brier.Times);
        var baseline = new SurvivalAssessment(brier, causes);
        foreach (var (outcome, weight) in _outcomes.Zip(_weights))
            baseline.Add(outcome, weight, score: 0, pooled);
        return baseline;
    }

    public FrechetSurvivalMetrics Metrics() =>
        MetricsOf(0, [.. Enumerable.Range(1, causes).Select(cause => MetricsOf(cause, []))]);

    private FrechetSurvivalMetrics MetricsOf(int state, FrechetSurvivalMetrics[] parts)
    {
        double total = _weights.Sum();
        double[] scores = Array.ConvertAll(_errors[state], error => error / total);
        return new FrechetSurvivalMetrics(
            Concordance.Of([.. _outcomes], [.. _risks[state]], [.. _weights], state),
            brier.Integrate(scores),
            [.. brier.Times.Zip(scores)],
            [.. parts]
        );
    }
}
