using FrechForest.Learning;
using FrechForest.Runtime;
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
    private readonly int[] _permutedLeafOf = new int[data.Count];

    /// <summary>The mean over the trees that had rows out of bag, and its standard error.</summary>
    public static Importance Summarize(IEnumerable<BaggedTree> trees, int feature)
    {
        double[] rises = [.. trees.Where(tree => tree.Importance.Length > 0).Select(tree => tree.Importance[feature])];
        double mean = rises.Sum() / rises.Length;
        double squares = rises.Sum(rise => (rise - mean) * (rise - mean));
        double standardError = rises.Length < 2 ? double.NaN : Math.Sqrt(squares / (rises.Length - 1) / rises.Length);
        return new Importance(mean, standardError);
    }

    public double[] Run(Tree tree, ReadOnlySpan<int> leftOut, int[] leafOf, RandomStream random)
    {
        var leafMeans = new object?[tree.LeafCount];
        double Loss(int row, int leaf) =>
            data.Labels.Loss(row, leafMeans[leaf] ??= data.Labels.Mean(_mixture.Of(tree.RowsOf(leaf), data.Weights)));

        int[] rows = leftOut.ToArray(),
            shuffled = leftOut.ToArray();
        double[] losses = Array.ConvertAll(rows, row => Loss(row, leafOf[row]));
        double total = rows.Sum(row => data.Weights[row]);
        var rises = new double[data.Features.Length];
        foreach (int feature in tree.Nodes.Select(node => node.Split.Feature).Distinct())
        {
            random.Shuffle(shuffled);
            for (int i = 0; i < rows.Length; i++)
                _permutation[rows[i]] = shuffled[i];
            descent.FindLeaves(tree, rows, _permutedLeafOf, feature, _permutation);
            for (int i = 0; i < rows.Length; i++)
            {
                int row = rows[i];
                if (_permutedLeafOf[row] != leafOf[row])
                    rises[feature] += data.Weights[row] / total * (Loss(row, _permutedLeafOf[row]) - losses[i]);
            }
        }

        return rises;
    }
}
