using FrechForest.Runtime;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>
/// Averages a number of each training row over the rows near a query. In each tree those are the rows of the smallest
/// node that holds the query and enough rows, less those of the query's own leaf. A training row has a part in the
/// held-out errors of its nearest rows, which would echo its label back.
/// </summary>
internal sealed class NeighborhoodAverage
{
    private readonly Forest _forest;
    private readonly float[][] _averageAtLeaf;

    /// <param name="forest">The trees.</param>
    /// <param name="values">A number for each training row, or NaN. They should be of the order of one.</param>
    /// <param name="fewestRows">The fewest rows to average in a tree.</param>
    /// <param name="workers">The threads.</param>
    public NeighborhoodAverage(Forest forest, double[] values, int fewestRows, Workers workers)
    {
        _forest = forest;
        _averageAtLeaf = workers.Map(forest.Trees.Length, tree =>
            AverageAtLeaves(forest.Trees[tree].Tree, values, fewestRows)
        );
    }

    /// <summary>The average for a new row, given its leaf in each tree; NaN if no row near it has a number.</summary>
    public double At(ReadOnlySpan<int> leaves)
    {
        var mean = default(RunningMean);
        for (int tree = 0; tree < leaves.Length; tree++)
            mean.Add(_averageAtLeaf[tree][leaves[tree]]);
        return mean.Value;
    }

    /// <summary>The average for each training row, over the trees that did not draw it.</summary>
    public double[] OutOfBag()
    {
        var means = new RunningMean[_forest.Labels.Count];
        for (int tree = 0; tree < _averageAtLeaf.Length; tree++)
        {
            int[] leaves = _forest.Trees[tree].OutOfBagLeaves;
            for (int row = 0; row < leaves.Length; row++)
            {
                if (leaves[row] >= 0)
                    means[row].Add(_averageAtLeaf[tree][leaves[row]]);
            }
        }

        return Array.ConvertAll(means, mean => mean.Value);
    }

    private float[] AverageAtLeaves(Tree tree, double[] values, int fewestRows)
    {
        var atLeaves = new RunningMean[tree.LeafCount];
        for (int leaf = 0; leaf < atLeaves.Length; leaf++)
        {
            foreach (int row in tree.RowsOf(leaf))
                atLeaves[leaf].Add(values[row], _forest.Weights[row]);
        }

        // Children come after their parents, so a backward pass adds up from the leaves.
        var atNodes = new RunningMean[tree.Nodes.Length];
        RunningMean Below(int child) => child < 0 ? atLeaves[~child] : atNodes[child];
        for (int node = atNodes.Length - 1; node >= 0; node--)
            atNodes[node] = Below(tree.Nodes[node].LeftChild) + Below(tree.Nodes[node].RightChild);

        // Going down, a child is surrounded by its sibling's rows and, while its parent is too small, by the parent's
        // surroundings.
        var averages = new float[tree.LeafCount];
        var pending = new Stack<(int Child, RunningMean Around)>([(tree.Root, default)]);
        while (pending.TryPop(out var next))
        {
            if (next.Child < 0)
            {
                averages[~next.Child] = (float)next.Around.Value;
                continue;
            }

            Node node = tree.Nodes[next.Child];
            RunningMean around = atNodes[next.Child].Count >= fewestRows ? default : next.Around;
            pending.Push((node.LeftChild, around + Below(node.RightChild)));
            pending.Push((node.RightChild, around + Below(node.LeftChild)));
        }

        return averages;
    }

    private struct RunningMean
    {
        private double _sum;
        private double _weight;

        public int Count { get; private set; }

        public readonly double Value => _sum / _weight;

        public static RunningMean operator +(RunningMean a, RunningMean b) =>
            new()
            {
                _sum = a._sum + b._sum,
                _weight = a._weight + b._weight,
                Count = a.Count + b.Count,
            };

        public void Add(double value, double weight = 1)
        {
            if (double.IsNaN(value))
                return;
            _sum += weight * value;
            _weight += weight;
            Count++;
        }
    }
}
