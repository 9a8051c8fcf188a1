namespace FrechForest.Learning;

/// <summary>Weighted held-out values, from which to bound a new one.</summary>
internal sealed class ConformalSample
{
    private readonly double[] _sorted;
    private readonly double[] _weights;
    private readonly double _totalWithNew;

    /// <param name="sample">At least one value, each with its weight and the group that it came with.</param>
    public ConformalSample(IEnumerable<(double Value, double Weight, int Group)> sample)
    {
        (double Value, double Weight, int Group)[] items = [.. sample];
        _sorted = Array.ConvertAll(items, item => item.Value);
        _weights = Array.ConvertAll(items, item => item.Weight);
        Array.Sort(_sorted, _weights);

        // The new value might exceed them all, so it counts too, with the weight that its group can expect to have.
        var groupWeights = new Dictionary<int, double>();
        foreach (var (_, weight, group) in items)
            groupWeights[group] = groupWeights.GetValueOrDefault(group) + weight;
        double total = _weights.Sum();
        _totalWithNew = total + (groupWeights.Values.Sum(weight => weight * weight) / total);
    }

    /// <summary>
    /// A value that a new one stays at or below with this chance: unweighted, the ⌈level·(n + 1)⌉-th smallest.
    /// </summary>
    public double UpperBound(double level) => _sorted[RankAt(level, fromTop: false)];

    /// <summary>
    /// The quantile, rounded away from the median so that a pair of them holds its share of new values.
    /// </summary>
    public double Quantile(double level) =>
        level >= 0.5 ? UpperBound(level) : _sorted[^(1 + RankAt(1 - level, fromTop: true))];

    private int RankAt(double level, bool fromTop)
    {
        double needed = level * _totalWithNew * (1 - 1e-12);
        double passed = 0;
        for (int rank = 0; rank < _weights.Length; rank++)
        {
            passed += _weights[fromTop ? ^(1 + rank) : rank];
            if (passed >= needed)
                return rank;
        }

        return _weights.Length - 1;
    }
}
