using FrechForest.Learning;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>The representatives of one feature, each stored once however many trees use it.</summary>
/// <param name="Objects">The representatives, with the way to compare them.</param>
/// <param name="SourceRows">The training row of each, or -1 for a computed centre.</param>
internal sealed record Representatives(Feature Objects, int[] SourceRows)
{
    public static Representatives WithoutRows(Feature objects) =>
        new(objects, [.. Enumerable.Repeat(-1, objects.Count)]);
}

/// <summary>
/// Trained trees with all that scoring needs. A lone tree is a forest of one. Safe to share between threads.
/// </summary>
internal sealed class Forest(
    Representatives[] features,
    BaggedTree[] trees,
    LabelSet labels,
    double[] weights,
    ForestSettings settings
) : ILearner
{
    private const int SampledTrees = 8;

    private readonly LeafMean?[]?[] _leafMeans = new LeafMean?[trees.Length][];
    private double[]? _warpingSplitsPerRow;

    public Representatives[] Features => features;

    public BaggedTree[] Trees => trees;

    public LabelSet Labels => labels;

    public double[] Weights => weights;

    public ForestSettings Settings => settings;

    public int Seed => settings.Trees.Seed;

    public bool HasHeldOutPredictions => settings.ComputesOutOfBag;

    public IReadOnlyList<Importance> Importance =>
        settings.ComputesImportance
            ? PermutationImportance.Summarize(trees, Array.ConvertAll(features, feature => feature.Objects))
            : [];

    public bool IsUnweighted { get; } = Array.TrueForAll(weights, weight => weight == 1);

    /// <summary>The paper's two stages: a mean in each leaf, and then a mean of those.</summary>
    public bool AveragesTwice { get; } = settings.Trees.ExactVariance && !labels.IsFlat;

    /// <summary>For each feature, about how many splits that warp it a row meets in all the trees.</summary>
    public double[] WarpingSplitsPerRow => _warpingSplitsPerRow ??= CountWarpingSplits();

    /// <summary>
    /// The mean of a leaf, which is kept. Threads may race to compute it, but they get the same value.
    /// </summary>
    public LeafMean MeanOfLeaf(int tree, int leaf, Mixture scratch)
    {
        Tree shape = trees[tree].Tree;
        LeafMean?[] means = _leafMeans[tree] ??= new LeafMean?[shape.LeafCount];
        ReadOnlySpan<int> rows = shape.RowsOf(leaf);
        return means[leaf] ??= new LeafMean(
            labels.Mean(scratch.Of(rows, weights)),
            TotalWeight(rows) / WeightDivisor(rows)
        );
    }

    public IRowScorer CreateScorer() => new ForestScorer(this);

    public IHeldOutPredictor CreateHeldOutPredictor() => new OutOfBagPredictor(this, trees.Length);

    /// <summary>
    /// What a leaf's row weights are divided by in a prediction. Dividing by their number, and not by their sum, lets a
    /// heavy row outvote a light one even when each has a leaf to itself.
    /// </summary>
    public double WeightDivisor(ReadOnlySpan<int> leafRows) =>
        settings.IsFromVersion1 ? TotalWeight(leafRows) : leafRows.Length;

    private double[] CountWarpingSplits()
    {
        var splits = new double[features.Length];
        int sampled = Math.Min(trees.Length, SampledTrees);
        foreach (Tree tree in trees.Take(sampled).Select(bagged => bagged.Tree))
        {
            double perRow = (double)trees.Length / sampled / tree.LeafRows.Length;
            foreach (var (node, rows) in tree.Nodes.Zip(tree.RowRanges()))
            {
                if (features[node.Split.Feature].Objects.IsWarping(node.Split.View))
                    splits[node.Split.Feature] += (rows.End.Value - rows.Start.Value) * perRow;
            }
        }

        return splits;
    }

    private double TotalWeight(ReadOnlySpan<int> rows)
    {
        double total = 0;
        foreach (int row in rows)
            total += weights[row];
        return total;
    }
}

/// <summary>The mean of a leaf's labels, and the weight of its vote.</summary>
internal sealed record LeafMean(object Mean, double Weight);
