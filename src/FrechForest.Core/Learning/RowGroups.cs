using FrechForest.Runtime;

namespace FrechForest.Learning;

/// <summary>The rows that are drawn and held out together, such as those of one subject.</summary>
internal static class RowGroups
{
    /// <summary>For each row its group, where null groups mean that every row stands alone.</summary>
    public static int[] OrSingletons(int[]? groups, int rowCount) => groups ?? [.. Enumerable.Range(0, rowCount)];

    public static int Count(int[] groups) => groups.Max() + 1;

    /// <summary>
    /// The fold of each group. The largest groups go first, each to the fold with the fewest rows so far, so that folds
    /// are balanced and, with at least as many groups as folds, none is empty.
    /// </summary>
    public static int[] DealIntoFolds(int[] groupSizes, int folds, RandomStream random)
    {
        int[] order = [.. Enumerable.Range(0, groupSizes.Length)];
        random.Shuffle(order);
        var smallest = new PriorityQueue<int, (long Rows, int Fold)>(
            Enumerable.Range(0, folds).Select(fold => (fold, (0L, fold)))
        );
        var foldOf = new int[groupSizes.Length];
        foreach (int group in order.OrderByDescending(group => groupSizes[group]))
        {
            smallest.TryDequeue(out int fold, out var size);
            foldOf[group] = fold;
            smallest.Enqueue(fold, (size.Rows + groupSizes[group], fold));
        }

        return foldOf;
    }

    public static int[] Sizes(int[] groups)
    {
        var sizes = new int[Count(groups)];
        foreach (int group in groups)
            sizes[group]++;
        return sizes;
    }
}
