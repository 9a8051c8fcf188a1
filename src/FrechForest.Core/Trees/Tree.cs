using FrechForest.Spaces.Features;

namespace FrechForest.Trees;

/// <summary>
/// A split and where it leads. A child is a later node or, when negative, the complement of a leaf's number.
/// </summary>
internal struct Node
{
    public Split Split;
    public int LeftChild;
    public int RightChild;
}

/// <summary>A tree in flat arrays. Nodes and leaves are numbered depth first, left first.</summary>
/// <param name="Nodes">The splits; none when the tree is one leaf.</param>
/// <param name="Gains">
/// For each node, the drop in variance that its split achieved, as a share of the drop over the whole tree.
/// </param>
/// <param name="LeafStarts">Where each leaf's rows begin in <paramref name="LeafRows"/>, and then their end.</param>
/// <param name="LeafRows">The training rows of the leaves, each listed as often as the bootstrap drew it.</param>
/// <param name="Centers">Representatives that are not training rows. A forest moves them into its features.</param>
internal sealed record Tree(Node[] Nodes, float[] Gains, int[] LeafStarts, int[] LeafRows, object[] Centers)
{
    public int Root => Nodes.Length == 0 ? ~0 : 0;

    public int LeafCount => LeafStarts.Length - 1;

    public ReadOnlySpan<int> RowsOf(int leaf) =>
        LeafRows.AsSpan(LeafStarts[leaf], LeafStarts[leaf + 1] - LeafStarts[leaf]);

    /// <summary>For each node, the range of <see cref="LeafRows"/> below it.</summary>
    public Range[] RowRanges()
    {
        var ranges = new Range[Nodes.Length];
        for (int node = Nodes.Length - 1; node >= 0; node--)
            ranges[node] = RangeOf(Nodes[node].LeftChild, ranges).Start..RangeOf(Nodes[node].RightChild, ranges).End;
        return ranges;
    }

    public Range RangeOf(int child, Range[] rowRanges) =>
        child >= 0 ? rowRanges[child] : LeafStarts[~child]..LeafStarts[~child + 1];
}
