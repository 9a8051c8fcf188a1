using FrechForest.Spaces.Labels;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>
/// How much of a split's drop in variance holds up on the rows that its tree did not draw. It needs only the leaves
/// that a forest keeps, so it costs nothing in training. One thread owns it.
/// </summary>
internal sealed class HeldOutGains
{
    private readonly BaggedTree _bagged;
    private readonly double[] _weights;
    private readonly SplitCriterion _criterion;
    private readonly RowsByLeaf _drawn;
    private readonly RowsByLeaf _heldOut;
    private readonly double _trainingDrop;
    private readonly double _heldOutWeight;

    /// <param name="forest">A forest with out-of-bag leaves.</param>
    /// <param name="bagged">One of its trees.</param>
    /// <param name="createCriterion">From <see cref="LabelSet.PrepareCriterion"/>.</param>
    public HeldOutGains(Forest forest, BaggedTree bagged, Func<double[], SplitCriterion> createCriterion)
    {
        Tree tree = bagged.Tree;
        var drawnLeaves = new int[forest.Labels.Count];
        Array.Fill(drawnLeaves, -1);
        _weights = [.. forest.Weights.Select((weight, row) => bagged.OutOfBagLeaves[row] >= 0 ? weight : 0)];
        for (int leaf = 0; leaf < tree.LeafCount; leaf++)
        {
            foreach (int row in tree.RowsOf(leaf))
            {
                drawnLeaves[row] = bagged.OutOfBagLeaves[row] < 0 ? leaf : -1;
                _weights[row] += forest.Weights[row];
            }
        }

        (_bagged, _criterion) = (bagged, createCriterion(_weights));
        (_drawn, _heldOut) = (new RowsByLeaf(tree, drawnLeaves), new RowsByLeaf(tree, bagged.OutOfBagLeaves));
        _heldOutWeight = Weight(_heldOut.Below(tree.Root));

        // The tree's own gains will not do, since those of large nodes come from a sample of their rows.
        double drop = tree.Nodes.Sum(node => Gain(_drawn.Below(node.LeftChild), _drawn.Below(node.RightChild)));
        _trainingDrop = drop / Weight(_drawn.Below(tree.Root));
    }

    /// <summary>
    /// As a share of the whole tree's drop in training. A split on noise gets zero on average, and so is often
    /// negative.
    /// </summary>
    public double Of(int node)
    {
        Node split = _bagged.Tree.Nodes[node];
        var (left, right) = (_drawn.Below(split.LeftChild), _drawn.Below(split.RightChild));
        var (newLeft, newRight) = (_heldOut.Below(split.LeftChild), _heldOut.Below(split.RightChild));
        if (left.Length == 0 || right.Length == 0 || newLeft.Length == 0 || newRight.Length == 0)
            return 0;

        // The inner product of the two differences between the children's means, from distances alone.
        double crossed = SquaredDistance(left, newRight) + SquaredDistance(right, newLeft);
        double matched = SquaredDistance(left, newLeft) + SquaredDistance(right, newRight);
        double heldOutDrop = (crossed - matched) / 2 * Balance(newLeft, newRight) / _heldOutWeight;
        return _trainingDrop > 0 ? heldOutDrop / _trainingDrop : 0;
    }

    private double Gain(int[] a, int[] b)
    {
        if (a.Length == 0 || b.Length == 0)
            return 0;
        _criterion.BeginNode([.. a, .. b]);
        return _criterion.Gain(a, b);
    }

    /// <summary>Between the means of two sets of rows.</summary>
    private double SquaredDistance(int[] a, int[] b) => Gain(a, b) / Balance(a, b);

    /// <summary>The drop in the sum of squares, for each unit of squared distance between the means.</summary>
    private double Balance(int[] a, int[] b) => 1 / ((1 / Weight(a)) + (1 / Weight(b)));

    private double Weight(int[] rows) => rows.Sum(row => _weights[row]);

    /// <summary>Rows in the order of their leaves, so that those below any node are one run.</summary>
    private sealed class RowsByLeaf
    {
        private readonly Tree _tree;
        private readonly Range[] _ranges;

        /// <param name="tree">The tree.</param>
        /// <param name="leafOf">Each row's leaf, or -1 to leave it out.</param>
        public RowsByLeaf(Tree tree, int[] leafOf)
        {
            int[] rows =
            [
                .. Enumerable.Range(0, leafOf.Length).Where(row => leafOf[row] >= 0).OrderBy(row => leafOf[row]),
            ];
            var starts = new int[tree.LeafCount + 1];
            foreach (int row in rows)
                starts[leafOf[row] + 1]++;
            for (int leaf = 0; leaf < tree.LeafCount; leaf++)
                starts[leaf + 1] += starts[leaf];
            _tree = tree with { LeafStarts = starts, LeafRows = rows };
            _ranges = _tree.RowRanges();
        }

        public int[] Below(int child) => _tree.LeafRows[_tree.RangeOf(child, _ranges)];
    }
}
