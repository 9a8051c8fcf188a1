using System.Runtime.CompilerServices;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>
/// Finds the leaves of many new rows, a tree at a time, so that a tree is fetched from memory once for all of them. The
/// rows at a node stay side by side, and a tree advances a level at a time. One thread owns it.
/// </summary>
internal sealed class BlockDescent
{
    // Near the leaves the rows go on in groups of this size, which stay in the processor's cache.
    private const int RowsInCache = 512;

    // How many nodes ahead representatives are fetched.
    private const int Lookahead = 8;

    private const int NodesPerCacheLine = 2;

    private readonly QueryBlock[] _blocks;
    private readonly bool[]?[] _isMissing;
    private FeatureValue[] _column = [];
    private int[] _allRows = [];
    private Partition _byPresence = new(0);
    private Frontier _level = new(0);
    private Frontier _next = new(0);
    private Frontier _pending = new(0);
    private Visit[] _deferred = [];
    private int _count;

    private BlockDescent(QueryBlock[] blocks)
    {
        _blocks = blocks;
        _isMissing = new bool[blocks.Length][];
        BytesPerRow = blocks.Sum(block => block.BytesPerRow);
    }

    /// <inheritdoc cref="QueryBlock.BytesPerRow"/>
    public long BytesPerRow { get; }

    /// <summary>Null if one of the features is better scored a row at a time.</summary>
    public static BlockDescent? TryCreate(Forest forest)
    {
        QueryBlock[] blocks =
        [
            .. forest
                .Features.Zip(forest.WarpingSplitsPerRow, (feature, splits) => feature.Objects.CreateBlock(splits))
                .OfType<QueryBlock>(),
        ];
        return blocks.Length == forest.Features.Length ? new BlockDescent(blocks) : null;
    }

    /// <summary>The first step with new rows. A partner has the same rows, and has taken this step.</summary>
    public void Reserve(int rows, BlockDescent? partner)
    {
        for (int feature = 0; feature < _blocks.Length; feature++)
            _blocks[feature].ReserveCoordinates(rows, partner?._blocks[feature]);
        _count = rows;
        if (_allRows.Length >= rows)
            return;
        (_allRows, _byPresence) = ([.. Enumerable.Range(0, rows)], new Partition(rows));
        (_level, _next, _pending) = (new Frontier(rows), new Frontier(rows), new Frontier(rows));
        _deferred = new Visit[rows];
        _column = new FeatureValue[rows];
    }

    /// <summary>The second step, for all the rows or for those that the partner leaves.</summary>
    public void Embed(ReadOnlySpan<FeatureValue[]> rows, int firstRow)
    {
        for (int feature = 0; feature < _blocks.Length; feature++)
            _blocks[feature].Embed(Column(rows, feature), firstRow);
    }

    /// <summary>The last step before the descents.</summary>
    public void Load(ReadOnlySpan<FeatureValue[]> rows)
    {
        _pending.Clear();
        for (int feature = 0; feature < _blocks.Length; feature++)
        {
            ReadOnlySpan<FeatureValue> column = Column(rows, feature);
            _isMissing[feature] = FlagMissing(column);
            _blocks[feature].Load(column);
        }
    }

    /// <summary>Writes the leaf of each loaded row.</summary>
    public void Descend(Tree tree, Span<int> leafOf)
    {
        leafOf.Clear();
        if (tree.Nodes.Length <= Math.Min(_count, RowsInCache))
            ExpectAll(tree.Nodes);
        if (tree.Nodes.Length > 0)
            _pending.Push(0, _allRows.AsSpan(0, _count));
        while (!_pending.AtNodes.IsEmpty)
        {
            _level.Clear();
            do _pending.PopTo(_level);
            while (_pending.AtNodes is [.., var top] && _level.RowCount + top.Count <= RowsInCache);
            DescendSubtrees(tree.Nodes, leafOf);
        }
    }

    /// <summary>The rows will meet most nodes of a small tree, whose short levels leave no time to fetch ahead.</summary>
    private static void ExpectAll(Node[] nodes)
    {
        for (int node = 0; node < nodes.Length; node += NodesPerCacheLine)
            Prefetch.Element(nodes, node);
    }

    /// <summary>Null if no value is missing.</summary>
    private static bool[]? FlagMissing(ReadOnlySpan<FeatureValue> column)
    {
        bool[]? isMissing = null;
        for (int row = 0; row < column.Length; row++)
        {
            if (column[row].IsMissing)
                (isMissing ??= new bool[column.Length])[row] = true;
        }

        return isMissing;
    }

    private ReadOnlySpan<FeatureValue> Column(ReadOnlySpan<FeatureValue[]> rows, int feature)
    {
        for (int row = 0; row < rows.Length; row++)
            _column[row] = rows[row][feature];
        return _column.AsSpan(0, rows.Length);
    }

    /// <summary>
    /// Takes a few rows to their leaves, a level at a time. Of many rows it takes one step, and leaves the rest pending.
    /// </summary>
    private void DescendSubtrees(Node[] nodes, Span<int> leafOf)
    {
        var (level, next) = (_level, _next);
        do
        {
            next.Clear();
            Divide(nodes, level, next);
            (level, next) = (next, level);
            foreach (Visit visit in level.AtLeaves)
            {
                foreach (int row in level.RowsOf(visit))
                    leafOf[row] = ~visit.Child;
            }
        } while (!level.AtNodes.IsEmpty && level.RowCount <= RowsInCache);

        foreach (Visit visit in level.AtNodes)
            _pending.Push(visit.Child, level.RowsOf(visit));
    }

    /// <summary>Moves the rows of a level's nodes to those nodes' children.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Divide(Node[] nodes, Frontier level, Frontier next)
    {
        ReadOnlySpan<Visit> visits = level.AtNodes;
        int deferred = 0;
        for (int i = 0, expected = 0; i < visits.Length; i++)
        {
            for (; expected < Math.Min(i + Lookahead, visits.Length); expected++)
            {
                ref readonly Split coming = ref nodes[visits[expected].Child].Split;
                _blocks[coming.Feature].Expect(coming);
            }

            if (!TryDivide(nodes, visits[i], level, next, wasDeferred: false))
                _deferred[deferred++] = visits[i];
        }

        foreach (Visit visit in _deferred.AsSpan(0, deferred))
            TryDivide(nodes, visit, level, next, wasDeferred: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryDivide(Node[] nodes, Visit visit, Frontier level, Frontier next, bool wasDeferred)
    {
        ref readonly Node node = ref nodes[visit.Child];
        Prefetch.Element(nodes, node.LeftChild);
        Prefetch.Element(nodes, node.RightChild);
        ReadOnlySpan<int> rows = level.RowsOf(visit);
        bool[]? isMissing = _isMissing[node.Split.Feature];
        if (isMissing is not null)
            rows = Present(rows, isMissing);

        Partition sides = next.Rows;
        var (leftStart, rightStart) = (sides.LeftEnd, sides.RightEnd);
        if (wasDeferred)
            _blocks[node.Split.Feature].DivideDeferred(node.Split, rows, sides);
        else if (!_blocks[node.Split.Feature].TryDivide(node.Split, rows, sides))
            return false;
        if (isMissing is not null)
            sides.Append(_byPresence.Right, node.Split.MissingGoesRight);
        next.Add(new Visit(node.LeftChild, leftStart, sides.LeftEnd - leftStart));
        next.Add(new Visit(node.RightChild, rightStart, sides.RightEnd - rightStart));
        return true;
    }

    /// <summary>Leaves the other rows on the right of <see cref="_byPresence"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private ReadOnlySpan<int> Present(ReadOnlySpan<int> rows, bool[] isMissing)
    {
        _byPresence.Fill(rows, new FlagRule(isMissing));
        return _byPresence.Left;
    }
}
