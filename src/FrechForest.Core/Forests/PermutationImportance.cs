using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>
/// Measures how much one tree's out-of-bag error rises when a feature's whole objects are permuted. One thread owns it.
/// </summary>
internal sealed class PermutationImportance(TrainingSet data, TreeDescent descent)
{
    private readonly Mixture _mixture = new(data.Count);
    private readonly int[] _permutation = new int[data.Count];
    private readonly int[] _receiverOf = new int[data.Count];
    private readonly double[] _losses = new double[data.Count];
    private readonly int[] _permutedLeafOf = new int[data.Count];

    /// <summary>
    /// The slots of sparse features that a tree splits on. Their rises follow those of the features, in this order.
    /// </summary>
    public static (int Feature, int Slot)[] UsedSlots(Node[] nodes, Feature[] features) =>
        [
            .. nodes
                .Where(node => features[node.Split.Feature].Slots is not null)
                .Select(node => (node.Split.Feature, features[node.Split.Feature].SlotOf(node.Split.View)))
                .Distinct(),
        ];

    /// <summary>
    /// For each feature, or each slot of a sparse one, the mean over the trees that had rows out of bag, and its
    /// standard error.
    /// </summary>
    public static Importance[] Summarize(IEnumerable<BaggedTree> trees, Feature[] features)
    {
        BaggedTree[] measured = [.. trees.Where(tree => tree.Importance.Length > 0)];
        ILookup<(int, int), double> risesOfSlot = measured
            .SelectMany(bagged => UsedSlots(bagged.Tree.Nodes, features).Zip(bagged.Importance.Skip(features.Length)))
            .ToLookup(entry => entry.First, entry => entry.Second);
        IEnumerable<double> Rises(int feature, int slot) =>
            features[feature].Slots is null
                ? measured.Select(tree => tree.Importance[feature])
                : risesOfSlot[(feature, slot)];
        return
        [
            .. from feature in Enumerable.Range(0, features.Length)
            from slot in Enumerable.Range(0, features[feature].SlotCount)
            select Summarize([.. Rises(feature, slot)], measured.Length),
        ];
    }

    public double[] Run(Tree tree, ReadOnlySpan<int> leftOut, int[] leafOf, RandomStream random)
    {
        var leafMeans = new object?[tree.LeafCount];
        double Loss(int row, int leaf) =>
            data.Labels.Loss(row, leafMeans[leaf] ??= data.Labels.Mean(_mixture.Of(tree.RowsOf(leaf), data.Weights)));

        int[] rows = leftOut.ToArray();
        int[] shuffled = leftOut.ToArray();
        foreach (int row in rows)
            _losses[row] = Loss(row, leafOf[row]);
        double total = rows.Sum(row => data.Weights[row]);
        double Rise(int[] changed, int feature, int slot)
        {
            descent.FindLeaves(tree, changed, _permutedLeafOf, feature, _permutation, slot);
            return changed
                .Where(row => _permutedLeafOf[row] != leafOf[row])
                .Sum(row => data.Weights[row] / total * (Loss(row, _permutedLeafOf[row]) - _losses[row]));
        }

        (int Feature, int Slot)[] slots = UsedSlots(tree.Nodes, data.Features);
        var rises = new double[data.Features.Length + slots.Length];
        foreach (int feature in tree.Nodes.Select(node => node.Split.Feature).Distinct())
        {
            random.Shuffle(shuffled);
            for (int i = 0; i < rows.Length; i++)
                (_permutation[rows[i]], _receiverOf[shuffled[i]]) = (shuffled[i], rows[i]);
            if (data.Features[feature].Slots is not { } table)
            {
                rises[feature] = Rise(rows, feature, 0);
                continue;
            }

            // Only the rows that give or take a value can change their leaf.
            foreach (var (index, (_, slot)) in slots.Index().Where(used => used.Item.Feature == feature))
            {
                int[] givers = Array.FindAll(table.Columns[slot].Indices, row => leafOf[row] >= 0);
                int[] changed = [.. givers.Union(givers.Select(row => _receiverOf[row]))];
                rises[data.Features.Length + index] = Rise(changed, feature, slot);
            }
        }

        return rises;
    }

    /// <summary>Trees whose rise is not listed have none.</summary>
    private static Importance Summarize(double[] rises, int trees)
    {
        double mean = rises.Sum() / trees;
        double squares = rises.Sum(rise => (rise - mean) * (rise - mean)) + ((trees - rises.Length) * mean * mean);
        return new Importance(mean, trees < 2 ? double.NaN : Math.Sqrt(squares / (trees - 1) / trees));
    }
}
