using FrechForest.Spaces;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>The representatives of one feature, each stored once however many trees use it.</summary>
/// <param name="Objects">The representatives, with the way to compare them.</param>
/// <param name="SourceRows">The training row of each, or -1 for a computed centre.</param>
internal sealed record Representatives(Feature Objects, int[] SourceRows);

/// <summary>Trained trees with all that scoring needs. A lone tree is a forest of one. Safe to share between threads.</summary>
internal sealed class Forest(Representatives[] features, BaggedTree[] trees, LabelSet labels, double[] weights, bool exactVariance)
{
    /// <summary>Larger leaves enter a prediction through their mean, so that its cost does not grow with the training set.</summary>
    private const int LargestPlainLeaf = 64;

    private readonly object?[]?[] _leafMeans = new object?[trees.Length][];
    private readonly bool _isUnweighted = Array.TrueForAll(weights, weight => weight == 1);

    // The paper's two stages: a mean in each leaf, and then a mean of those.
    private readonly bool _averagesTwice = exactVariance && !labels.IsFlat;

    public Representatives[] Features => features;

    public BaggedTree[] Trees => trees;

    public LabelSet Labels => labels;

    public double[] Weights => weights;

    /// <summary>Adds one tree's vote, of weight one, to a prediction.</summary>
    public void AddVote(int tree, int leaf, Mixture prediction, Mixture scratch)
    {
        Tree shape = trees[tree].Tree;
        ReadOnlySpan<int> rows = shape.RowsOf(leaf);
        if (rows.Length > LargestPlainLeaf || (_averagesTwice && rows[0] != rows[^1]))
        {
            // Threads may race to fill a slot, but they compute the same value.
            object?[] means = _leafMeans[tree] ??= new object?[shape.LeafCount];
            prediction.Means.Add((means[leaf] ??= labels.Mean(scratch.Of(rows, weights)), 1));
        }
        else
        {
            AddRows(rows, prediction);
        }
    }

    /// <summary>Shares a weight of one among a leaf's rows.</summary>
    public void AddRows(ReadOnlySpan<int> rows, Mixture mixture)
    {
        if (_isUnweighted)
        {
            double share = 1.0 / rows.Length;
            foreach (int row in rows)
                mixture.Add(row, share);
            return;
        }

        double total = 0;
        foreach (int row in rows)
            total += weights[row];
        foreach (int row in rows)
            mixture.Add(row, weights[row] / total);
    }
}
