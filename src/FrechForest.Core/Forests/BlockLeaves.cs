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

    // A heavier row may hold its distances to all representatives, which both threads of a pair would measure.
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

        // The threads of a part have the same rows, and the first of them leads.
        int threadsPerPart = threads % 2 == 0 && PaysToShareRows(rows.Length / threads) ? 2 : 1;
        int FirstRowOf(int thread) => rows.Length * thread / threads;
        int LeaderOf(int thread) => thread - (thread % threadsPerPart);
        Range PartOf(int thread) => FirstRowOf(LeaderOf(thread))..FirstRowOf(LeaderOf(thread) + threadsPerPart);

        for (int thread = 0; thread < threads; thread++)
        {
            BlockDescent? partner = LeaderOf(thread) == thread ? null : _descents[LeaderOf(thread)];
            _descents[thread].Reserve(rows.AsSpan(PartOf(thread)).Length, partner);
        }

        var workers = new Workers(threads, CancellationToken.None);
        workers.Run(threads, thread =>
            _descents[thread]
                .Embed(
                    rows.AsSpan(FirstRowOf(thread)..FirstRowOf(thread + 1)),
                    FirstRowOf(thread) - FirstRowOf(LeaderOf(thread))
                )
        );

        var treesTaken = new int[threads];
        workers.Run(threads, thread =>
        {
            Range part = PartOf(thread);
            _descents[thread].Load(rows.AsSpan(part));
            for (int tree; (tree = Interlocked.Increment(ref treesTaken[LeaderOf(thread)]) - 1) < Trees; )
                _descents[thread].Descend(_forest.Trees[tree].Tree, _leaves.AsSpan(tree * _stride, rows.Length)[part]);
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
    /// Two threads that take the same rows, and divide the trees, fetch half the nodes each. They share the coordinates.
    /// </summary>
    private bool PaysToShareRows(int rowsPerThread) =>
        rowsPerThread < AmpleRowsPerNode * _forest.Trees[0].Tree.Nodes.Length
        && BytesPerRow <= LightBytesPerTree * Trees;
}
