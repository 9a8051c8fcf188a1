using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FrechForest.Spaces;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>Routes one new row to its leaves and takes their mean. One thread owns it.</summary>
internal sealed class ForestScorer(Forest forest)
{
    private readonly Node[][] _nodes = Array.ConvertAll(forest.Trees, bagged => bagged.Tree.Nodes);
    private readonly int[] _positions = new int[forest.Trees.Length];
    private readonly int[] _descending = new int[forest.Trees.Length];
    private readonly Node[] _level = new Node[forest.Trees.Length];
    private readonly Ballot _ballot = new(forest);

    /// <summary>One for each feature. The caller loads the row into them.</summary>
    public Probe[] Probes { get; } = Array.ConvertAll(forest.Features, feature => feature.Objects.CreateProbe());

    /// <summary>
    /// Finds the loaded row's leaves. The trees advance a level at a time, so that their steps overlap in the
    /// processor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Descend()
    {
        int count = 0;
        for (int tree = 0; tree < _nodes.Length; tree++)
        {
            _positions[tree] = _nodes[tree].Length == 0 ? ~0 : 0;
            _descending[count] = tree;
            count += 1 + _positions[tree];
        }

        // Indices go unchecked here, since a tree's are right by construction or were checked when it was read.
        ref int positions = ref MemoryMarshal.GetArrayDataReference(_positions);
        while (count > 0)
        {
            Span<Node> level = _level.AsSpan(0, count);
            Span<int> descending = _descending.AsSpan(0, count);

            // A pass of its own lets the cache misses overlap.
            for (int i = 0; i < level.Length; i++)
                level[i] = At(At(_nodes, descending[i]), Unsafe.Add(ref positions, descending[i]));
            Decide(level);
            count = 0;
            for (int i = 0; i < level.Length; i++)
            {
                int tree = descending[i],
                    child = Unsafe.Add(ref positions, tree) = level[i].LeftChild;
                Unsafe.Add(ref descending[0], count) = tree;
                count += ~child >>> 31;
            }
        }
    }

    public object Predict() => CastVotes().TakeMean()!;

    /// <summary>
    /// The training rows with the largest forest weights, heaviest first. All the weights add up to one.
    /// </summary>
    public (int Row, double Weight)[] Neighbors(int count)
    {
        Mixture weights = CastVotes().TakeWeights();
        return
        [
            .. weights
                .Rows.ToArray()
                .OrderBy(row => (-weights.WeightOf(row), row))
                .Take(count)
                .Select(row => (row, weights.WeightOf(row) / _positions.Length)),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At<T>(T[] array, int index) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);

    private Ballot CastVotes()
    {
        for (int tree = 0; tree < _positions.Length; tree++)
            _ballot.Add(tree, ~_positions[tree]);
        return _ballot;
    }

    /// <summary>Overwrites each node's left child with the child that the row takes.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Decide(Span<Node> level)
    {
        Probe[] probes = Probes;
        foreach (ref Node node in level)
        {
            Probe probe = At(probes, node.Split.Feature);
            bool right = probe.IsMissing ? node.Split.MissingGoesRight : probe.GoesRight(node.Split);
            node.LeftChild += -Unsafe.BitCast<bool, byte>(right) & (node.RightChild - node.LeftChild);
        }
    }
}
