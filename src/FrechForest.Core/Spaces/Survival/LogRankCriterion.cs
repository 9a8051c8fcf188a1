using System.Runtime.Intrinsics;
using FrechForest.Spaces.Labels;

namespace FrechForest.Spaces.Survival;

/// <summary>
/// Scores a split by log-rank statistics: how far one child's events lie from those expected at the node's hazard.
/// Each cause has two, one that stresses early events and one late, so that curves which cross are told apart. Each
/// row's part in them is worked out once a node, and a candidate then costs one sum over its smaller child.
/// </summary>
internal sealed class LogRankCriterion(EventGrid grid, int causes, double[] weights) : SplitCriterion
{
    // Below this share of the node's weight, a sum is rounding error.
    private const double NegligibleShare = 1e-12;

    // By cause and row, the weighted scores, early and late; and by cause, one over their variances.
    private readonly Vector128<double>[][] _scores =
    [
        .. Enumerable.Range(0, causes).Select(_ => new Vector128<double>[weights.Length]),
    ];
    private readonly Vector128<double>[] _precisions = new Vector128<double>[causes];

    // The node's rows in order of time. A key holds the row's cell above its number, so that no two are equal.
    private readonly long[] _keys = new long[weights.Length];
    private readonly Outcome[] _outcomes = new Outcome[weights.Length];
    private readonly double[] _weights = new double[weights.Length];
    private int _count;
    private double _nodeWeight;
    private double _eventWeight;

    public override void BeginNode(ReadOnlySpan<int> rows)
    {
        SortByTime(rows);
        var table = LifeTable.OfSorted(_outcomes.AsSpan(0, _count), _weights.AsSpan(0, _count), causes);
        for (int cause = 1; cause <= causes; cause++)
            ScoreRows(table, cause);
    }

    /// <summary>The sum of the squared statistics, each over its variance when rows are dealt out at random.</summary>
    public override double Gain(ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        ReadOnlySpan<int> smaller = left.Length <= right.Length ? left : right;
        double weight = 0,
            squares = 0;
        foreach (int row in smaller)
            weight += weights[row];
        for (int cause = 1; cause <= causes; cause++)
        {
            Vector128<double> excess = ExcessEvents(smaller, cause);
            squares += Vector128.Sum(excess * excess * _precisions[cause - 1]);
        }

        double rest = _nodeWeight - weight;
        return rest > NegligibleShare * _nodeWeight ? squares * _nodeWeight / (weight * rest) : 0;
    }

    /// <summary>
    /// Observed less expected events of some of the node's rows, early and late. The two add up to the plain log-rank
    /// statistic.
    /// </summary>
    public Vector128<double> ExcessEvents(ReadOnlySpan<int> rows, int cause)
    {
        Vector128<double>[] scores = _scores[cause - 1];
        Vector128<double> sum = default;
        foreach (int row in rows)
            sum += scores[row];
        return sum;
    }

    private int RowAt(int position) => (int)(_keys[position] & int.MaxValue);

    private void SortByTime(ReadOnlySpan<int> rows)
    {
        (_count, _nodeWeight, _eventWeight) = (rows.Length, 0, 0);
        for (int i = 0; i < _count; i++)
            _keys[i] = ((long)grid.CellOf[rows[i]] << 32) + rows[i];
        _keys.AsSpan(0, _count).Sort();
        for (int i = 0; i < _count; i++)
        {
            (_outcomes[i], _weights[i]) = (grid.Cells[grid.CellOf[RowAt(i)]], weights[RowAt(i)]);
            _nodeWeight += _weights[i];
            _eventWeight += _outcomes[i].IsEvent ? _weights[i] : 0;
        }
    }

    /// <summary>A row's score is its event, if it had one, less the hazard that it was exposed to.</summary>
    private void ScoreRows(LifeTable table, int cause)
    {
        Vector128<double> stress = default,
            exposure = default,
            variance = default;
        double lateness = 0;
        for (int i = 0, step = 0; i < _count; i++)
        {
            for (; step < table.Times.Length && table.Times[step] <= _outcomes[i].Time; step++)
            {
                // How late a time is goes by the share of the node's events that came before it.
                stress = Vector128.Create(1 - lateness, lateness);
                exposure += stress * table.Hazards[cause][step];
                lateness += table.Hazards[0][step] * table.AtRisk[step] / _eventWeight;
            }

            Vector128<double> score = _outcomes[i].Cause == cause ? stress - exposure : -exposure;
            _scores[cause - 1][RowAt(i)] = score * _weights[i];
            variance += score * score * (_weights[i] / _nodeWeight);
        }

        _precisions[cause - 1] =
            (Vector128<double>.One / variance) & Vector128.GreaterThan(variance, Vector128.Create(NegligibleShare));
    }
}
