using FrechForest.Runtime;
using FrechForest.Spaces.Labels;

namespace FrechForest.Spaces.Survival;

/// <summary>
/// Times to an event, some of them censored. A mean is the Kaplan-Meier and Aalen-Johansen estimate under the rows'
/// weights, and the loss is the integrated Brier score.
/// </summary>
internal sealed class SurvivalLabels : LabelSet<SurvivalCurves>
{
    private const int LargestLeafSize = 50;

    private readonly EventGrid _grid;

    /// <param name="outcomes">The outcomes, with at least one event up to <paramref name="end"/>.</param>
    /// <param name="start">The time from which rows are followed.</param>
    /// <param name="end">The time after which all count as censored, or infinity.</param>
    public SurvivalLabels(Outcome[] outcomes, double start, double end)
    {
        Outcomes = Array.ConvertAll(outcomes, outcome => outcome.FollowedUntil(end));
        Causes = outcomes.Max(outcome => outcome.Cause);
        _grid = new EventGrid(Outcomes);
        Brier = new BrierScore(Outcomes, start, BrierScore.DefaultTimes(Outcomes, start, end));
        Identity = [.. Outcomes.Select((outcome, row) => outcome.IsEvent ? 1 + _grid.CellOf[row] : 0)];
    }

    public Outcome[] Outcomes { get; }

    public int Causes { get; }

    public BrierScore Brier { get; }

    /// <summary>The times at which a predicted curve may step.</summary>
    public double[] Times => _grid.Times;

    public override int Count => Outcomes.Length;

    /// <summary>Censored rows count as equal, since a node without events has nothing to split.</summary>
    public override int[] Identity { get; }

    /// <summary>One row says little of a whole curve, and leaves that grow with √n predict best.</summary>
    public override int LeafSize => Math.Clamp((int)(Math.Sqrt(Count) / 2), 1, LargestLeafSize);

    public override Func<double[], SplitCriterion> PrepareCriterion(bool exact, Workers workers) =>
        weights => new LogRankCriterion(_grid, Causes, weights);

    /// <summary>The loss between two lone outcomes is no distance, so their pseudo-values stand in.</summary>
    public override double[][] OwnSketch(Workers workers)
    {
        LabelChart chart = FitChart([.. Outcomes.Select(_ => 1.0)]);
        return workers.Map(Count, row =>
            Array.ConvertAll(chart.CoordinatesOfLabel(row), value => Math.Clamp(value / 2, -1, 1))
        );
    }

    public override object Mean(Mixture mixture)
    {
        if (mixture.Means.Exists(part => !((SurvivalMean)part.Mean).IsOfRows))
            return AverageCurves(mixture);
        var weights = new double[_grid.Cells.Length];
        foreach (int row in mixture.Rows)
            weights[_grid.CellOf[row]] += mixture.WeightOf(row);
        foreach (var (mean, weight) in mixture.Means)
        {
            var part = (SurvivalMean)mean;
            for (int i = 0; i < part.Cells.Length; i++)
                weights[part.Cells[i]] += weight * part.Shares[i];
        }

        double total = weights.Sum();
        int[] cells = [.. Enumerable.Range(0, weights.Length).Where(cell => weights[cell] / total > 0)];
        return new SurvivalMean(cells, Array.ConvertAll(cells, cell => weights[cell] / total));
    }

    public override SurvivalCurves Resolve(object mean)
    {
        var parts = (SurvivalMean)mean;
        return parts.Curves ??= LifeTable
            .OfSorted(Array.ConvertAll(parts.Cells, cell => _grid.Cells[cell]), parts.Shares, Causes)
            .Estimate();
    }

    public override double Loss(int row, object mean) =>
        Brier.Loss(Outcomes[row], ((SurvivalMean)mean).Judged ??= Resolve(mean).At(Brier.Times));

    public override LabelChart FitChart(double[] weights) => new PseudoValueChart(this, weights);

    /// <summary>A blend of learners averages their curves.</summary>
    private SurvivalMean AverageCurves(Mixture mixture)
    {
        List<(object Mean, double Weight)> parts = [.. mixture.Means];
        foreach (int row in mixture.Rows)
            parts.Add((new SurvivalMean([_grid.CellOf[row]], [1]), mixture.WeightOf(row)));
        double total = parts.Sum(part => part.Weight);
        double[][] average = SurvivalCurves.NewTable(Causes, Times.Length);
        foreach (var (mean, weight) in parts)
        {
            double[][] chances = Resolve(mean).At(Times).Chances;
            for (int state = 0; state <= Causes; state++)
            {
                for (int step = 0; step < Times.Length; step++)
                    average[state][step] += weight / total * chances[state][step];
            }
        }

        return new SurvivalMean(new SurvivalCurves(Times, average));
    }
}
