using System.Runtime.CompilerServices;
using FrechForest.Spaces;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>Routes one new row to its leaves and takes their mean. One thread owns it.</summary>
internal sealed class ForestScorer(Forest forest)
{
    private readonly Node[][] _nodes = Array.ConvertAll(forest.Trees, bagged => bagged.Tree.Nodes);
    private readonly int[] _positions = new int[forest.Trees.Length];
    private readonly int[] _descending = new int[forest.Trees.Length];
    private readonly Mixture _mixture = new(forest.Labels.Count);
    private readonly Mixture _scratch = new(forest.Labels.Count);

    /// <summary>One for each feature. The caller loads the row into them.</summary>
    public Probe[] Probes { get; } = Array.ConvertAll(forest.Features, feature => feature.Objects.CreateProbe());

    /// <summary>Finds the loaded row's leaves. The trees advance a level at a time, so that their steps overlap in the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Descend()
    {
        var (nodes, positions, descending, probes) = (_nodes, _positions, _descending, Probes);
        int count = 0;
        for (int tree = 0; tree < nodes.Length; tree++)
        {
            positions[tree] = nodes[tree].Length == 0 ? ~0 : 0;
            descending[count] = tree;
            count += 1 + positions[tree];
        }

        while (count > 0)
        {
            int still = 0;
            foreach (int tree in descending.AsSpan(0, count))
            {
                ref readonly Node node = ref nodes[tree][positions[tree]];
                Probe probe = probes[node.Split.Feature];
                int right = (probe.IsMissing ? node.Split.MissingGoesRight : probe.GoesRight(node.Split)) ? 1 : 0;
                int child = positions[tree] = node.LeftChild + (-right & (node.RightChild - node.LeftChild));
                descending[still] = tree;
                still += ~child >>> 31;
            }

            count = still;
        }
    }

    public object Predict()
    {
        _mixture.Clear();
        for (int tree = 0; tree < _positions.Length; tree++)
            forest.AddVote(tree, ~_positions[tree], _mixture, _scratch);
        return forest.Labels.Mean(_mixture);
    }

    /// <summary>The training rows with the largest forest weights, heaviest first. All the weights add up to one.</summary>
    public (int Row, double Weight)[] Neighbors(int count)
    {
        _mixture.Clear();
        for (int tree = 0; tree < _positions.Length; tree++)
            forest.AddRows(forest.Trees[tree].Tree.RowsOf(~_positions[tree]), _mixture);
        return [.. _mixture.Rows.ToArray().OrderBy(row => (-_mixture.WeightOf(row), row)).Take(count)
            .Select(row => (row, _mixture.WeightOf(row) / _positions.Length))];
    }
}
