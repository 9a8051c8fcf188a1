namespace FrechForest.Spaces.Survival;

/// <summary>
/// Harrell's C: how often, of two rows whose order is known, the one that failed first has the higher risk.
/// </summary>
internal static class Concordance
{
    /// <summary>
    /// Tied risks count a half, and a pair counts the product of its weights. An event comes before a censoring at its
    /// own time, and two events at one time have no order. The result is NaN if no pair has one.
    /// </summary>
    /// <param name="outcomes">The outcomes.</param>
    /// <param name="risks">The risk of each.</param>
    /// <param name="weights">The weight of each.</param>
    /// <param name="cause">The cause that counts, while the others are censored; or 0 for any.</param>
    public static double Of(Outcome[] outcomes, double[] risks, double[] weights, int cause)
    {
        bool Fails(int row) => cause == 0 ? outcomes[row].IsEvent : outcomes[row].Cause == cause;
        double[] levels = [.. risks.Distinct().Order()];
        int[] ranks = Array.ConvertAll(risks, risk => Array.BinarySearch(levels, risk));
        var later = new WeightByRank(levels.Length);
        double agreeing = 0,
            compared = 0;

        // Going back in time, each event is compared with all the rows that outlasted it.
        foreach (
            IGrouping<(double Time, bool Fails), int> tied in Enumerable
                .Range(0, outcomes.Length)
                .GroupBy(row => (outcomes[row].Time, Fails: Fails(row)))
                .OrderByDescending(rows => (rows.Key.Time, !rows.Key.Fails))
        )
        {
            foreach (int row in tied.Where(Fails))
            {
                agreeing += weights[row] * (later.Below(ranks[row]) + later.Below(ranks[row] + 1)) / 2;
                compared += weights[row] * later.Below(levels.Length);
            }

            foreach (int row in tied)
                later.Add(ranks[row], weights[row]);
        }

        return agreeing / compared;
    }

    /// <summary>A Fenwick tree, which adds a weight or sums those below a rank in log n steps.</summary>
    private sealed class WeightByRank(int ranks)
    {
        private readonly double[] _sums = new double[ranks + 1];

        public void Add(int rank, double weight)
        {
            for (int node = rank + 1; node < _sums.Length; node += LowestBit(node))
                _sums[node] += weight;
        }

        public double Below(int rank)
        {
            double sum = 0;
            for (int node = rank; node > 0; node -= LowestBit(node))
                sum += _sums[node];
            return sum;
        }

        private static int LowestBit(int number) => number & -number;
    }
}
