namespace FrechForest.Trees;

/// <summary>How hard a node searches, given its size.</summary>
/// <param name="LeastSample">The fewest rows on which a large node ranks its candidates.</param>
/// <param name="LeastShare">The least share of a feature's candidates that a small node tries.</param>
/// <param name="CandidatesPerRow">
/// The most candidates for each of a node's rows. A few rows can be divided in few ways, so more mostly repeat.
/// </param>
internal sealed record SearchEffort(int LeastSample, double LeastShare, double CandidatesPerRow)
{
    private const int RowsPerSampled = 16;

    // Below a sixth of the root, a node decides little and inherits good views, so its share falls with its size.
    private const double FullEffortParts = 6;

    /// <summary>Every node tries all its candidates on all its rows.</summary>
    public static SearchEffort Exhaustive { get; } = new(int.MaxValue, 1, double.PositiveInfinity);

    /// <summary>For trees that cost little: those for classes, and those on numbers and categories alone.</summary>
    public static SearchEffort Thorough { get; } = new(256, 1, 1.5);

    /// <summary>For deep trees on features whose every candidate is costly.</summary>
    public static SearchEffort Economical { get; } = new(64, 0.2, 1.5);

    /// <summary>
    /// The number of rows on which to rank a node's candidates; all of them unless that saves at least half.
    /// </summary>
    public int SampleSize(int rows, int minimumLeafSize)
    {
        long size = Math.Max(Math.Max(LeastSample, rows / RowsPerSampled), (long)RowsPerSampled * minimumLeafSize);
        return rows >= 2 * size ? (int)size : rows;
    }

    /// <summary>The share of each feature's candidates to try at a node.</summary>
    public double CandidateShare(int rows, int rootRows) =>
        Math.Clamp(FullEffortParts * rows / rootRows, LeastShare, 1);

    /// <summary>The most candidates for any one feature at a node.</summary>
    public int MostCandidates(int rows, int featuresPerSplit) =>
        (int)Math.Clamp(rows * CandidatesPerRow / featuresPerSplit, 1, int.MaxValue);
}
