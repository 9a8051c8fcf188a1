using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Forests;

/// <summary>
/// The leaf of each of many new rows in each tree. It divides the search among threads, and any thread may then read.
/// </summary>
internal sealed class BlockLeaves
{
    // A larger block shares each node among more rows, and holds more memory.
    private const int MostRows = 1 << 14;
    private const long MostBytesOfRows = 8 << 20;
    private const long MostBytesOfLeaves = 64 << 20;

    // Fewer rows share too few nodes to pay for keeping them together.
    private const int FewestRows = 16;

    // With more rows than this for each node of a tree, fetching the nodes takes little of the time.
    private const int AmpleRowsPerNode = 4;

    // Loading a row of this many bytes for each tree takes about a tenth of the time of its descent.
    private const int LightBytesPerTree = 8;

    private readonly Forest _forest;
    private readonly List<BlockDescent> _descents;
    private int[] _leaves = [];
    private int _stride;

    private BlockLeaves(Forest forest, BlockDescent first) => (_forest, _descents) = (forest, [first]);

    /// <summary>The number of rows for each thread at which a block works best.</summary>
    public int RowsPerThread =>
        (int)Math.Clamp(Math.Min(MostBytesOfRows / BytesPerRow, MostBytesOfLeaves / sizeof(int) / Trees), 32, MostRows);

    /// <summary>Whether the last rows were enough for their leaves to be found here.</summary>
    public bool HasRows { get; private set; }

    private long BytesPerRow => _descents[0].BytesPerRow;

    private int Trees => _forest.Trees.Length;

    /// <summary>Null if one of the features is better scored a row at a time.</summary>
    public static BlockLeaves? TryCreate(Forest forest) =>
        BlockDescent.TryCreate(forest) is { BytesPerRow: <= MostBytesOfRows } first
            ? new BlockLeaves(forest, first)
            : null;

    public void Find(FeatureValue[][] rows, int threads)
    {
        HasRows = rows.Length >= FewestRows;
        if (!HasRows)
            return;

        // An odd number of cache lines, so that one row's leaves do not compete for the same places in the cache.
        _stride = (((rows.Length + 15) / 16) | 1) * 16;
        if (_leaves.Length < checked(_stride * Trees))
            _leaves = GC.AllocateUninitializedArray<int>(_stride * Trees);
        while (_descents.Count < threads)
            _descents.Add(BlockDescent.TryCreate(_forest)!);

        int parts = threads % 2 == 0 && PaysToShareRows(rows.Length / threads) ? threads / 2 : threads;
        var treesTaken = new int[parts];
        new Workers(threads, CancellationToken.None).Run(threads, thread =>
        {
            int part = thread % parts;
            Range own = (rows.Length * part / parts)..(rows.Length * (part + 1) / parts);
            _descents[thread].Load(rows.AsSpan(own));
            for (int tree; (tree = Interlocked.Increment(ref treesTaken[part]) - 1) < Trees; )
                _descents[thread].Descend(_forest.Trees[tree].Tree, _leaves.AsSpan(tree * _stride, rows.Length)[own]);
        });
    }

    /// <summary>Gives a row's leaf in each tree.</summary>
    public void CopyTo(int row, Span<int> leaves)
    {
        var (table, stride) = (_leaves, _stride);
        for (int tree = 0; tree < leaves.Length; tree++)
            leaves[tree] = table[(tree * stride) + row];
    }

    /// <summary>
    /// Two threads that take the same rows, and divide the trees, fetch half the nodes each but load twice the rows.
    /// </summary>
    private bool PaysToShareRows(int rowsPerThread) =>
        rowsPerThread < AmpleRowsPerNode * _forest.Trees[0].Tree.Nodes.Length
        && BytesPerRow <= LightBytesPerTree * Trees;
}
