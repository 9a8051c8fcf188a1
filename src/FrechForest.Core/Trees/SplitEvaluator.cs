using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;

namespace FrechForest.Trees;

/// <summary>
/// Scores the candidate splits of one node and keeps the best, with its partition. One thread owns it.
/// </summary>
internal sealed class SplitEvaluator(
    TrainingPlan plan,
    RowRouter router,
    int[] draws,
    double[] weights,
    List<object> centers
)
{
    // Candidates that divide the rows alike differ in gain by rounding only, and then the first must win.
    private const double Margin = 1e-5;

    private readonly SplitCriterion _criterion = plan.CreateCriterion(weights);
    private readonly int _minimumLeafSize = plan.MinimumLeafSize;
    private Partition _trial = new(plan.Data.Count);
    private Split _best;
    private int _keptCenters;
    private bool _onlyOneWay;

    public bool HasBest { get; private set; }

    public ref readonly Split Best => ref _best;

    public double Gain { get; private set; }

    /// <summary>The best split's partition of the rows.</summary>
    public Partition Sides { get; private set; } = new(plan.Data.Count);

    /// <summary>True when no other candidate can do better.</summary>
    public bool IsOptimal => HasBest && _onlyOneWay;

    /// <summary>The centres of the tree so far. A candidate appends its own before it is tried.</summary>
    public List<object> Centers => centers;

    public void Begin(ReadOnlySpan<int> rows)
    {
        (HasBest, _keptCenters, _onlyOneWay) = (false, centers.Count, rows.Length == 2);
        _criterion.BeginNode(rows);
    }

    /// <summary>Drops the centres of the candidates that lost.</summary>
    public void End()
    {
        if (centers.Count == _keptCenters)
            return;
        int tried = centers.Count;
        if (HasBest)
            (_best.Left, _best.Right) = (Keep(_best.Left), Keep(_best.Right));
        centers.RemoveRange(_keptCenters, tried - _keptCenters);

        int Keep(int representative)
        {
            if (representative >= 0)
                return representative;
            centers.Add(centers[~representative]);
            return ~(_keptCenters + centers.Count - tried - 1);
        }
    }

    /// <summary>
    /// Routes the rows that have the feature, for a caller that wants to see the result before it is scored.
    /// </summary>
    public Partition Route(in Split split, ReadOnlySpan<int> present)
    {
        plan.Cancellation.ThrowIfCancellationRequested();
        router[split.Feature].Route(split, centers, present, _trial);
        return _trial;
    }

    public void Try(in Split split, ReadOnlySpan<int> present, ReadOnlySpan<int> missing)
    {
        Route(split, present);
        Score(split, missing);
    }

    /// <summary>Scores the split that was routed last. Rows that miss the feature try both sides.</summary>
    public void Score(in Split split, ReadOnlySpan<int> missing)
    {
        // With no missing row to learn from, the default branch is the larger one.
        bool missingGoRight = _trial.Right.Length > _trial.Left.Length;
        double gain = GainWith(missing, missingGoRight);
        if (!missing.IsEmpty && plan.Settings.Splitter != SplitterKind.PurelyRandom)
        {
            double otherGain = GainWith(missing, !missingGoRight);
            if (Beats(otherGain, gain))
                (gain, missingGoRight) = (otherGain, !missingGoRight);
        }

        if (!Beats(gain, HasBest ? Gain : double.NegativeInfinity))
            return;

        _trial.Append(missing, missingGoRight);
        (Sides, _trial) = (_trial, Sides);
        _best = split with { MissingGoesRight = missingGoRight };
        Gain = gain;
        HasBest = true;
    }

    public static bool Beats(double gain, double best) => gain > best * (best > 0 ? 1 + Margin : 1 - Margin);

    /// <summary>The gain of a division of the node's rows; minus infinity if a side is too small.</summary>
    public double GainOf(ReadOnlySpan<int> left, ReadOnlySpan<int> right) =>
        IsLargeEnough(left) && IsLargeEnough(right) ? _criterion.Gain(left, right) : double.NegativeInfinity;

    private double GainWith(ReadOnlySpan<int> missing, bool right)
    {
        if (!missing.IsEmpty)
            _trial.Append(missing, right);
        double gain = GainOf(_trial.Left, _trial.Right);
        _trial.TakeBack(missing.Length, right);
        return gain;
    }

    private bool IsLargeEnough(ReadOnlySpan<int> rows)
    {
        if (rows.Length >= _minimumLeafSize)
            return true;
        int count = 0;
        foreach (int row in rows)
            count += draws[row];
        return count >= _minimumLeafSize;
    }
}
