using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.Spaces.Labels;

/// <summary>Labels in a curved space, known only through its distance and its mean.</summary>
internal sealed class MetricLabels<T>(IMetricSpace<T> space, T[] labels, IEqualityComparer<T>? equality) : LabelSet<T>
    where T : class
{
    private int[]? _identity;

    public override int Count => labels.Length;

    public override int[] Identity => _identity ??= Identities.Of(labels, equality);

    public override bool IsFlat => false;

    public override Func<double[], SplitCriterion> PrepareCriterion(bool exact, Workers workers)
    {
        if (exact)
            return weights => new ExactCriterion(space, labels, weights);
        double[][] coordinates = LandmarkScaling.Coordinates(
            Count,
            (a, b) => space.Distance(labels[a], labels[b]),
            workers
        );
        var table = new VectorTable(coordinates, coordinates[0].Length);
        return weights => new VectorCriterion(table, weights);
    }

    public override object Mean(Mixture mixture)
    {
        int count = mixture.Rows.Length + mixture.Means.Count,
            next = 0;
        var (items, weights) = (new T[count], new double[count]);
        foreach (int row in mixture.Rows)
            (items[next], weights[next++]) = (labels[row], mixture.WeightOf(row));
        foreach (var (mean, weight) in mixture.Means)
            (items[next], weights[next++]) = ((T)mean, weight);

        // A search would return equal labels only up to rounding.
        return Array.TrueForAll(items, item => (equality ?? EqualityComparer<T>.Default).Equals(item, items[0]))
            ? items[0]
            : Means.Of(space, items, weights);
    }

    public override double Loss(int row, object mean)
    {
        double distance = space.Distance(labels[row], (T)mean);
        return distance * distance;
    }

    public override double Distance(object mean, object other) => space.Distance((T)mean, (T)other);

    public override T Resolve(object mean) => (T)mean;

    public override LabelChart? FitChart(double[] weights) =>
        space is IChartedSpace<T> charted ? new CurvedChart<T>(charted.FitChart(labels, weights), labels) : null;

    public override LabelChart? LoadChart(ModelReader reader, double[] weights) =>
        space is IChartedSpace<T> charted ? new CurvedChart<T>(charted.LoadChart(reader), labels) : null;

    /// <summary>The paper's criterion, with a real Fréchet mean of each child.</summary>
    private sealed class ExactCriterion(IMetricSpace<T> space, T[] labels, double[] weights) : SplitCriterion
    {
        private double _node;

        public override void BeginNode(ReadOnlySpan<int> rows) => _node = SumOfSquares(rows);

        public override double Gain(ReadOnlySpan<int> left, ReadOnlySpan<int> right) =>
            _node - SumOfSquares(left) - SumOfSquares(right);

        private double SumOfSquares(ReadOnlySpan<int> rows)
        {
            var (items, shares) = (new T[rows.Length], new double[rows.Length]);
            for (int i = 0; i < rows.Length; i++)
                (items[i], shares[i]) = (labels[rows[i]], weights[rows[i]]);
            return Means.SumOfSquares(space, items, shares);
        }
    }
}
