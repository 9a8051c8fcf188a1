namespace FrechForest.ML;

/// <summary>How far training has come.</summary>
public readonly record struct FrechetProgress
{
    /// <summary>Creates a report, such as one for testing a progress display.</summary>
    /// <param name="completedTrees">The trees that are grown.</param>
    /// <param name="totalTrees">The trees to grow.</param>
    public FrechetProgress(int completedTrees, int totalTrees) =>
        (CompletedTrees, TotalTrees) = (completedTrees, totalTrees);

    /// <summary>The trees that are grown.</summary>
    public int CompletedTrees { get; }

    /// <summary>The trees to grow; for a pruned tree, one and one more for each fold.</summary>
    public int TotalTrees { get; }
}
