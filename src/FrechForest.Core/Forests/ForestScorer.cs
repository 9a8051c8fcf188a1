using System.Runtime.CompilerServices;
using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>Routes one new row to its leaves and takes their mean. One thread owns it.</summary>
internal sealed class ForestScorer(Forest forest) : IRowScorer
{
    private readonly Node[][] _nodes = Array.ConvertAll(forest.Trees, bagged => bagged.Tree.Nodes);
    private readonly Query[] _queries = Array.ConvertAll(forest.Features, feature => feature.Objects.CreateQuery());
    private readonly int[] _roots = Array.ConvertAll(forest.Trees, bagged => bagged.Tree.Root);
    private readonly LeafAggregator _aggregator = new(forest);

    // Where the row stands in each tree, as a child of a Node; the trees in which that is no leaf yet; and their nodes.
    private readonly int[] _positions = new int[forest.Trees.Length];
    private readonly int[] _descending = new int[forest.Trees.Length];
    private readonly Node[] _level = new Node[forest.Trees.Length];

    private readonly int[] _leaves = new int[forest.Trees.Length];

    /// <summary>The leaf in each tree of the row that was routed last.</summary>
    public ReadOnlySpan<int> Leaves => _leaves;

    public object Predict(ReadOnlySpan<FeatureValue> row)
    {
        FindLeaves(row);
        return CastVotes().TakeMean()!;
    }

    public void FindLeaves(ReadOnlySpan<FeatureValue> row)
    {
        for (int feature = 0; feature < _queries.Length; feature++)
            _queries[feature].Load(row[feature]);
        Descend();
        for (int tree = 0; tree < _leaves.Length; tree++)
            _leaves[tree] = ~_positions[tree];
    }

    /// <summary>
    /// The training rows with the largest forest weights, heaviest first. All the weights add up to one.
    /// </summary>
    public (int Row, double Weight)[] Neighbors(int count)
    {
        Mixture weights = CastVotes().TakeWeights();
        IEnumerable<int> heaviest = weights.Rows.ToArray().OrderBy(row => (-weights.WeightOf(row), row)).Take(count);
        double total =
            forest.IsUnweighted || forest.Settings.IsFromVersion1
                ? _leaves.Length
                : weights.Rows.ToArray().Sum(weights.WeightOf);
        return [.. heaviest.Select(row => (row, weights.WeightOf(row) / total))];
    }

    /// <summary>
    /// Finds the row's leaves. The trees advance a level at a time, so that their steps overlap in the processor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend()
    {
        Node[][] nodes = _nodes;
        int[] positions = _positions;
        int count = 0;
        for (int tree = 0; tree < positions.Length; tree++)
        {
            positions[tree] = _roots[tree];
            if (positions[tree] >= 0)
                _descending[count++] = tree;
        }

        while (count > 0)
        {
            Span<Node> level = _level.AsSpan(0, count);
            Span<int> descending = _descending.AsSpan(0, count);

            // A pass of its own lets the cache misses overlap.
            for (int i = 0; i < level.Length; i++)
                level[i] = nodes[descending[i]][positions[descending[i]]];
            ChooseChildren(level);

            count = 0;
            for (int i = 0; i < level.Length; i++)
            {
                int tree = descending[i];
                int child = positions[tree] = level[i].LeftChild;
                descending[count] = tree;
                count += child >= 0 ? 1 : 0;
            }
        }
    }

    /// <summary>Overwrites each node's left child with the child that the row takes.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ChooseChildren(Span<Node> level)
    {
        Query[] queries = _queries;
        foreach (ref Node node in level)
        {
            Query query = queries[node.Split.Feature];
            bool right = query.IsMissing ? node.Split.MissingGoesRight : query.GoesRight(node.Split);
            node.LeftChild = Branchless.Select(right, node.RightChild, node.LeftChild);
        }
    }

    private LeafAggregator CastVotes()
    {
        for (int tree = 0; tree < _positions.Length; tree++)
            _aggregator.Add(tree, _leaves[tree]);
        return _aggregator;
    }
}
