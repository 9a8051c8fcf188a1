using System.Runtime.CompilerServices;
using FrechForest.Runtime;
using FrechForest.Spaces.Labels;

namespace FrechForest.Forests;

/// <summary>Collects a leaf from each of some trees, and turns them into one prediction. One thread owns it.</summary>
internal sealed class LeafAggregator(Forest forest)
{
    /// <summary>
    /// Larger leaves enter a prediction through their mean, so that its cost does not grow with the training set.
    /// </summary>
    private const int LargestPlainLeaf = 64;

    private readonly int[][] _leafStarts = Array.ConvertAll(forest.Trees, bagged => bagged.Tree.LeafStarts);
    private readonly int[][] _leafRows = Array.ConvertAll(forest.Trees, bagged => bagged.Tree.LeafRows);
    private readonly Vote[] _votes = new Vote[forest.Trees.Length + 1];
    private readonly Mixture _mixture = new(forest.Labels.Count);
    private readonly SmallLeaves _smallLeaves = new(forest.Trees.Length);
    private Mixture? _scratch;
    private int _count;

    /// <summary>Adds a tree's vote. A negative leaf abstains.</summary>
    public void Add(int tree, int leaf)
    {
        // Writing first and counting after spares a branch that cannot be predicted.
        _votes[_count] = new Vote { Tree = tree, Leaf = leaf };
        _count += leaf >= 0 ? 1 : 0;
    }

    /// <summary>The weighted mean of the votes; null if there are none. The votes are then gone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public object? TakeMean()
    {
        ReadOnlySpan<Vote> votes = TakeVotes();
        bool sharesAreEqual = forest.IsUnweighted && !forest.AveragesTwice;
        foreach (ref readonly Vote vote in votes)
        {
            if (sharesAreEqual && _smallLeaves.TryAdd(_leafRows[vote.Tree], vote.Start, vote.Count))
                continue;

            // The order of the sums decides their last bits.
            _smallLeaves.MoveTo(_mixture);
            if (vote.Count > LargestPlainLeaf || (forest.AveragesTwice && HasSeveralRows(vote)))
                AddLeafMean(vote);
            else
                AddRows(vote);
        }

        _smallLeaves.MoveTo(_mixture);
        return votes.IsEmpty ? null : forest.Labels.Mean(_mixture);
    }

    /// <summary>The weight that the votes give to each training row. The votes are then gone.</summary>
    public Mixture TakeWeights()
    {
        foreach (ref readonly Vote vote in TakeVotes())
            AddRows(vote);
        return _mixture;
    }

    /// <summary>Looks the leaves up in passes without branches, so that their cache misses overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<Vote> TakeVotes()
    {
        Span<Vote> votes = _votes.AsSpan(0, _count);
        _count = 0;
        foreach (ref Vote vote in votes)
            Prefetch.Element(_leafStarts[vote.Tree], vote.Leaf);
        _mixture.Clear();
        foreach (ref Vote vote in votes)
        {
            int[] starts = _leafStarts[vote.Tree];
            (vote.Start, vote.Count) = (starts[vote.Leaf], starts[vote.Leaf + 1] - starts[vote.Leaf]);
            Prefetch.Element(_leafRows[vote.Tree], vote.Start);
            Prefetch.Element(_leafRows[vote.Tree], vote.Start + vote.Count - 1);
        }

        return votes;
    }

    /// <summary>Shares a vote among a leaf's rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRows(in Vote vote)
    {
        ReadOnlySpan<int> rows = _leafRows[vote.Tree].AsSpan(vote.Start, vote.Count);
        if (forest.IsUnweighted)
        {
            double share = 1.0 / rows.Length;
            foreach (int row in rows)
                _mixture.Add(row, share);
            return;
        }

        double divisor = forest.WeightDivisor(rows);
        foreach (int row in rows)
            _mixture.Add(row, forest.Weights[row] / divisor);
    }

    private bool HasSeveralRows(in Vote vote) =>
        _leafRows[vote.Tree][vote.Start] != _leafRows[vote.Tree][vote.Start + vote.Count - 1];

    private void AddLeafMean(in Vote vote)
    {
        _scratch ??= new Mixture(forest.Labels.Count);
        LeafMean leaf = forest.MeanOfLeaf(vote.Tree, vote.Leaf, _scratch);
        _mixture.Means.Add((leaf.Mean, leaf.Weight));
    }

    private struct Vote
    {
        public int Tree;
        public int Leaf;
        public int Start;
        public int Count;
    }
}
