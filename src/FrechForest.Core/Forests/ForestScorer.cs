using System.Runtime.CompilerServices;
using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>Routes new rows to their leaves and takes the mean of each one's. One thread owns it.</summary>
internal sealed class ForestScorer : IBlockScorer
{
    private readonly Forest _forest;
    private readonly Node[][] _nodes;
    private readonly Query[] _queries;
    private readonly IBatchQuery?[] _batchQueryOf;
    private readonly IBatchQuery[] _batchQueries;
    private readonly LeafAggregator _aggregator;

    // The trees in which the row is not yet at a leaf, and the node at which it stands in each.
    private readonly int[] _descending;
    private readonly Node[] _level;

    private readonly bool[] _goesRight;

    // For each tree the complement of where the row stands, as a child of a Node: at the end, the number of its leaf.
    private readonly int[] _leaves;
    private readonly Lazy<BlockLeaves?> _block;

    public ForestScorer(Forest forest)
        : this(forest, new(() => BlockLeaves.TryCreate(forest))) { }

    private ForestScorer(Forest forest, Lazy<BlockLeaves?> block)
    {
        (_forest, _block) = (forest, block);
        _nodes = Array.ConvertAll(forest.Trees, bagged => bagged.Tree.Nodes);
        _queries = Array.ConvertAll(forest.Features, feature => feature.Objects.CreateQuery());
        _batchQueryOf = Array.ConvertAll(_queries, query => query as IBatchQuery);
        _batchQueries = [.. _queries.OfType<IBatchQuery>()];
        _aggregator = new LeafAggregator(forest);
        _descending = new int[_nodes.Length];
        _level = new Node[_nodes.Length];
        _goesRight = new bool[_nodes.Length];
        _leaves = new int[_nodes.Length];
    }

    /// <summary>The leaf in each tree of the row that was routed last.</summary>
    public ReadOnlySpan<int> Leaves => _leaves;

    public int BlockSize => _block.Value?.RowsPerThread ?? 1;

    public object Predict(ReadOnlySpan<FeatureValue> row)
    {
        FindLeaves(row);
        return CastVotes().TakeMean()!;
    }

    public void LoadBlock(FeatureValue[][] rows, int threads) => _block.Value?.Find(rows, threads);

    public ForestScorer CreateHelper() => new(_forest, _block);

    IBlockScorer IBlockScorer.CreateHelper() => CreateHelper();

    public object PredictInBlock(int index, ReadOnlySpan<FeatureValue> row)
    {
        if (_block.Value is not { HasRows: true } block)
            return Predict(row);
        block.CopyTo(index, _leaves);
        return CastVotes().TakeMean()!;
    }

    /// <summary>
    /// All trees advance a level at a time. Their cache misses then overlap, and the costly distances of a level fill
    /// the lanes of the kernel.
    /// </summary>
    public void FindLeaves(ReadOnlySpan<FeatureValue> row)
    {
        for (int feature = 0; feature < _queries.Length; feature++)
            _queries[feature].Load(row[feature]);

        int count = 0;
        for (int tree = 0; tree < _nodes.Length; tree++)
        {
            _leaves[tree] = 0;
            if (_nodes[tree].Length > 0)
                (_descending[count], _level[count++]) = (tree, _nodes[tree][0]);
        }

        while (count > 0)
        {
            Span<Node> level = _level.AsSpan(0, count);
            AskSplits(level);
            foreach (IBatchQuery query in _batchQueries)
                query.Finish(_goesRight);
            count = Advance(level);
            FetchNodes(_level.AsSpan(0, count));
        }
    }

    /// <summary>
    /// The training rows with the largest forest weights, heaviest first. All the weights add up to one.
    /// </summary>
    public (int Row, double Weight)[] Neighbors(int count)
    {
        Mixture weights = CastVotes().TakeWeights();
        int[] rows = weights.Rows.ToArray();
        bool votesAreEqual = _forest.IsUnweighted || _forest.Settings.IsFromVersion1;
        double total = votesAreEqual ? _leaves.Length : rows.Sum(weights.WeightOf);
        IEnumerable<int> heaviest = rows.OrderBy(row => (-weights.WeightOf(row), row)).Take(count);
        return [.. heaviest.Select(row => (row, weights.WeightOf(row) / total))];
    }

    /// <summary>A pass of its own, with no branch to mispredict, lets the cache misses overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FetchNodes(Span<Node> level)
    {
        var (nodes, descending, leaves) = (_nodes, _descending, _leaves);
        for (int i = 0; i < level.Length; i++)
            level[i] = nodes[descending[i]][~leaves[descending[i]]];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AskSplits(ReadOnlySpan<Node> level)
    {
        var (queries, batchQueryOf, goesRight) = (_queries, _batchQueryOf, _goesRight);
        for (int i = 0; i < level.Length; i++)
        {
            ref readonly Split split = ref level[i].Split;
            Query query = queries[split.Feature];
            if (query.IsMissing)
                goesRight[i] = split.MissingGoesRight;
            else if (batchQueryOf[split.Feature] is { } batch)
                batch.Ask(split, i, goesRight);
            else
                goesRight[i] = query.GoesRight(split);
        }
    }

    /// <summary>Moves to each node's child, and keeps the trees in which that is no leaf at the front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Advance(ReadOnlySpan<Node> level)
    {
        var (descending, leaves, goesRight) = (_descending, _leaves, _goesRight);
        int count = 0;
        for (int i = 0; i < level.Length; i++)
        {
            int tree = descending[i];
            int child = Branchless.Select(goesRight[i], level[i].RightChild, level[i].LeftChild);
            leaves[tree] = ~child;

            // Writing first and counting after spares a branch that cannot be predicted.
            descending[count] = tree;
            count += child >= 0 ? 1 : 0;
        }

        return count;
    }

    private LeafAggregator CastVotes()
    {
        for (int tree = 0; tree < _leaves.Length; tree++)
            _aggregator.Add(tree, _leaves[tree]);
        return _aggregator;
    }
}
