using System.Runtime.InteropServices;
using FrechForest.Spaces.Features;

namespace FrechForest.Trees;

/// <summary>Where a node hangs: under <paramref name="Parent"/>, or at the root when that is negative.</summary>
internal readonly record struct Branch(int Parent, bool IsRight)
{
    public static Branch Root => new(-1, false);
}

/// <summary>Collects the nodes and leaves of a <see cref="Tree"/>, which must come depth first, left first.</summary>
internal sealed class TreeBuilder
{
    private readonly List<Node> _nodes = [];
    private readonly List<double> _gains = [];
    private readonly List<int> _leafStarts = [];
    private readonly List<int> _leafRows = [];

    public List<object> Centers { get; } = [];

    public int AddNode(Branch branch, in Split split, double gain)
    {
        Attach(branch, _nodes.Count);
        _nodes.Add(new Node { Split = split });
        _gains.Add(gain > 0 ? gain : 0);
        return _nodes.Count - 1;
    }

    /// <summary>Starts a leaf, to which <see cref="AddRow"/> then adds.</summary>
    public void AddLeaf(Branch branch)
    {
        Attach(branch, ~_leafStarts.Count);
        _leafStarts.Add(_leafRows.Count);
    }

    public void AddRow(int row) => _leafRows.Add(row);

    /// <summary>The tree so far. The builder is then empty again.</summary>
    public Tree Build()
    {
        double total = Math.Max(_gains.Sum(), double.Epsilon);
        float[] shares = [.. _gains.Select(gain => (float)(gain / total))];
        var tree = new Tree([.. _nodes], shares, [.. _leafStarts, _leafRows.Count], [.. _leafRows], [.. Centers]);
        _nodes.Clear();
        _gains.Clear();
        _leafStarts.Clear();
        _leafRows.Clear();
        Centers.Clear();
        return tree;
    }

    private void Attach(Branch branch, int child)
    {
        if (branch.Parent < 0)
            return;
        ref Node parent = ref CollectionsMarshal.AsSpan(_nodes)[branch.Parent];
        (branch.IsRight ? ref parent.RightChild : ref parent.LeftChild) = child;
    }
}
