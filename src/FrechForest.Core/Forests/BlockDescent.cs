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
    // A larger block shares each node among more rows, until it no longer fits the processor's cache.
    private const int MostRows = 4096;
    private const long MostBytes = 4 << 20;

    // How many nodes ahead representatives are fetched.
    private const int Lookahead = 4;

    private readonly Forest _forest;
    private readonly QueryBlock[] _blocks;
    private readonly QueryBlock[] _deferringBlocks;
    private readonly bool[]?[] _isMissing;
    private FeatureValue[] _column = [];
    private int[] _rows = [];
    private int[] _nextRows = [];
    private bool[] _goesRight = [];
    private Visit[] _visits = [];
    private Visit[] _nextVisits = [];
    private int[] _leaves = [];
    private int _count;

    private BlockDescent(Forest forest, QueryBlock[] blocks)
    {
        (_forest, _blocks) = (forest, blocks);
        _deferringBlocks = Array.FindAll(blocks, block => block.Defers);
        _isMissing = new bool[blocks.Length][];
        long bytesPerRow = blocks.Sum(block => block.BytesPerRow);
        long byTrees = 16 * MostBytes / (sizeof(int) * forest.Trees.Length);
        Capacity = (int)Math.Clamp(Math.Min(MostBytes / bytesPerRow, byTrees), 32, MostRows);
    }

    /// <summary>The number of rows at which a block works best.</summary>
    public int Capacity { get; }

    /// <summary>
    /// An odd number of cache lines, so that one row's leaves do not compete for the same places in the cache.
    /// </summary>
    private int LeafStride => (((_count + 15) / 16) | 1) * 16;

    /// <summary>Null if one of the features is better scored a row at a time.</summary>
    public static BlockDescent? TryCreate(Forest forest)
    {
        double splitsPerRow = forest.Trees.Sum(bagged => Math.Log2(bagged.Tree.LeafCount)) / forest.Features.Length;
        QueryBlock[] blocks =
        [
            .. forest.Features.Select(feature => feature.Objects.CreateBlock(splitsPerRow)).OfType<QueryBlock>(),
        ];
        bool fits = blocks.Sum(block => block.BytesPerRow) <= MostBytes;
        return blocks.Length == forest.Features.Length && fits ? new BlockDescent(forest, blocks) : null;
    }

    public void FindLeaves(ReadOnlySpan<FeatureValue[]> rows)
    {
        Reserve(rows.Length);
        for (int feature = 0; feature < _blocks.Length; feature++)
            LoadFeature(feature, rows);
        for (int tree = 0; tree < _forest.Trees.Length; tree++)
            Descend(_forest.Trees[tree].Tree, _leaves.AsSpan(tree * LeafStride, _count));
    }

    /// <summary>Gives a row's leaf in each tree.</summary>
    public void CopyLeaves(int row, Span<int> leaves)
    {
        for (int tree = 0; tree < leaves.Length; tree++)
            leaves[tree] = _leaves[(tree * LeafStride) + row];
    }

    private void Reserve(int rows)
    {
        _count = rows;
        if (_rows.Length >= rows)
            return;
        (_rows, _nextRows, _goesRight) = (new int[rows], new int[rows], new bool[rows]);
        (_visits, _nextVisits) = (new Visit[rows + 2], new Visit[rows + 2]);
        _column = new FeatureValue[rows];
        _leaves = new int[checked(LeafStride * _forest.Trees.Length)];
    }

    private void LoadFeature(int feature, ReadOnlySpan<FeatureValue[]> rows)
    {
        bool[]? isMissing = null;
        for (int row = 0; row < rows.Length; row++)
        {
            _column[row] = rows[row][feature];
            if (_column[row].IsMissing)
                (isMissing ??= new bool[rows.Length])[row] = true;
        }

        _isMissing[feature] = isMissing;
        _blocks[feature].Load(_column.AsSpan(0, rows.Length));
    }

    private void Descend(Tree tree, Span<int> leafOf)
    {
        leafOf.Clear();
        for (int row = 0; row < _count; row++)
            _rows[row] = row;
        _visits[0] = new Visit(0, 0, _count);
        for (int visits = tree.Nodes.Length > 0 && _count > 0 ? 1 : 0; visits > 0; )
        {
            AskSplits(tree.Nodes, _visits.AsSpan(0, visits));
            foreach (QueryBlock block in _deferringBlocks)
                block.Finish(_goesRight);
            visits = Advance(tree.Nodes, _visits.AsSpan(0, visits), leafOf);
            (_rows, _nextRows) = (_nextRows, _rows);
            (_visits, _nextVisits) = (_nextVisits, _visits);
        }
    }

    private void AskSplits(Node[] nodes, ReadOnlySpan<Visit> visits)
    {
        for (int i = 0; i < visits.Length; i++)
        {
            ref readonly Split coming = ref nodes[visits[Math.Min(i + Lookahead, visits.Length - 1)].Node].Split;
            _blocks[coming.Feature].Expect(coming);

            ref readonly Split split = ref nodes[visits[i].Node].Split;
            ReadOnlySpan<int> rows = _rows.AsSpan(visits[i].Start, visits[i].Count);
            if (_isMissing[split.Feature] is { } isMissing)
                rows = AnswerForMissing(rows, isMissing, split.MissingGoesRight);
            _blocks[split.Feature].Ask(split, rows, _goesRight);
        }
    }

    /// <summary>Gives the other rows, in space that is free until <see cref="Advance"/>.</summary>
    private ReadOnlySpan<int> AnswerForMissing(ReadOnlySpan<int> rows, bool[] isMissing, bool missingGoesRight)
    {
        int present = 0;
        foreach (int row in rows)
        {
            _goesRight[row] = missingGoesRight;
            _nextRows[present] = row;
            present += isMissing[row] ? 0 : 1;
        }

        return _nextRows.AsSpan(0, present);
    }

    /// <summary>
    /// Divides each node's rows between its children, and counts the visits of the next level. The sides cannot be
    /// predicted, so each outcome is written and then counted or not, in place of a branch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Advance(Node[] nodes, ReadOnlySpan<Visit> visits, Span<int> leafOf)
    {
        var (goesRight, nextVisits) = (_goesRight, _nextVisits);
        int count = 0;
        foreach (var (node, start, rowCount) in visits)
        {
            var (leftChild, rightChild) = (nodes[node].LeftChild, nodes[node].RightChild);
            Prefetch.Element(nodes, leftChild);
            Prefetch.Element(nodes, rightChild);

            // Left rows fill the range from its start, and right rows from its end.
            Span<int> divided = _nextRows.AsSpan(start, rowCount);
            int lefts = 0;
            int lastFree = rowCount - 1;
            foreach (int row in _rows.AsSpan(start, rowCount))
            {
                bool right = goesRight[row];
                divided[lefts] = divided[lastFree] = row;
                leafOf[row] = ~Branchless.Select(right, rightChild, leftChild);
                lefts += right ? 0 : 1;
                lastFree -= right ? 1 : 0;
            }

            nextVisits[count] = new Visit(leftChild, start, lefts);
            count += (leftChild >= 0) & (lefts > 0) ? 1 : 0;
            nextVisits[count] = new Visit(rightChild, start + lefts, rowCount - lefts);
            count += (rightChild >= 0) & (lefts < rowCount) ? 1 : 0;
        }

        return count;
    }

    /// <summary>A node, with the range of the rows that have reached it.</summary>
    private readonly record struct Visit(int Node, int Start, int Count);
}
