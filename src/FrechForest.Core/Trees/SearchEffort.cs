namespace FrechForest.Trees;

/// <summary>How hard a node searches, given its size.</summary>
/// <param name="Adapts">False when every node tries all its candidates on all its rows.</param>
/// <param name="IsCheap">
/// Whether trees cost so little that nodes can search harder: for classes, and for plain features.
/// </param>
/// <param name="FeaturesPerSplit">The paper's mtry.</param>
/// <param name="MinimumLeafSize">The fewest rows in a leaf.</param>
internal sealed record SearchEffort(bool Adapts, bool IsCheap, int FeaturesPerSplit, int MinimumLeafSize)
{
    private const int RowsPerSampled = 16;

    // A few rows can be divided in few ways, so further candidates mostly repeat earlier ones.
    private const double CandidatesPerRow = 1.5;

    // Below a sixth of the root, a node decides little and inherits good views, so its share falls with its size.
    private const double FullEffortParts = 6;
    private const double LeastShare = 0.2;

    /// <summary>
    /// The number of rows on which to rank a node's candidates; all of them unless that saves at least half.
    /// </summary>
    public int SampleSize(int rows)
    {
        long size = Math.Max(
            Math.Max(IsCheap ? 256 : 64, rows / RowsPerSampled),
            (long)RowsPerSampled * MinimumLeafSize
        );
        return Adapts && rows >= 2 * size ? (int)size : rows;
    }

    /// <summary>The share of each feature's candidates to try at a node, and the most for any one feature.</summary>
    public (double Share, int Most) Candidates(int rows, int rootRows) =>
        !Adapts
            ? (1, int.MaxValue)
            : (
                IsCheap ? 1 : Math.Clamp(FullEffortParts * rows / rootRows, LeastShare, 1),
                Math.Max(1, (int)(rows * CandidatesPerRow / FeaturesPerSplit))
            );
}
