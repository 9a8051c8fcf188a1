using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>
/// A tree of a forest, with all that out-of-bag figures need of it, so that shards merge without the features.
/// </summary>
/// <param name="Index">Its number, which with the seed decides its random stream.</param>
/// <param name="Tree">The tree.</param>
/// <param name="OutOfBagLeaves">
/// For each row its leaf, or -1 if the tree drew it. Empty when out-of-bag figures are off.
/// </param>
/// <param name="Importance">
/// For each feature, the rise in out-of-bag error when it is permuted. Empty when not computed.
/// </param>
internal sealed record BaggedTree(int Index, Tree Tree, int[] OutOfBagLeaves, double[] Importance);

/// <summary>Everything but the data that decides what the trees of a forest look like and record.</summary>
internal sealed record ForestSettings(TreeSettings Trees, bool ComputesOutOfBag, bool ComputesImportance)
{
    /// <summary>
    /// Whether the forest was trained under format version 1, whose predictions and regions it keeps: every tree has an
    /// equal vote whatever the weights of its leaf's rows, and a region has one width and ignores weights.
    /// </summary>
    public bool IsFromVersion1 { get; init; }

    /// <summary>Whether the trees have dropped their gains, which only inspection reads.</summary>
    public bool IsForScoringOnly { get; init; }
}
