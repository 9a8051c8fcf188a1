using FrechForest.Runtime;

namespace FrechForest.Ridge;

/// <summary>
/// The rows that are held out together. A <em>group</em> is never parted. A <em>fold</em> holds whole groups, and its
/// held-out predictions use the penalties and the blend that the other folds favour.
/// </summary>
internal sealed class Folds
{
    public const int MostFolds = 10;

    public Folds(int rows, int[]? groups, int seed)
    {
        // One group leaves nothing to hold it out against, but penalties must still be chosen.
        CanHoldOut = groups is null ? rows > 1 : groups.AsSpan().ContainsAnyExcept(groups[0]);
        GroupOf = CanHoldOut && groups is not null ? groups : [.. Enumerable.Range(0, rows)];
        Groups = [.. Enumerable.Range(0, rows).GroupBy(row => GroupOf[row]).Select(group => group.ToArray())];
        Count = Math.Min(MostFolds, Groups.Length);

        int[] order = [.. Enumerable.Range(0, Groups.Length)];
        RandomStream.For(seed, -2).Shuffle(order);
        Shuffled = Array.ConvertAll(order, group => Groups[group]);
        FoldOf = new int[rows];
        for (int i = 0; i < Shuffled.Length; i++)
        {
            foreach (int row in Shuffled[i])
                FoldOf[row] = i % Count;
        }
    }

    public bool CanHoldOut { get; }

    public int Count { get; }

    public int[] GroupOf { get; }

    public int[] FoldOf { get; }

    /// <summary>The rows of each group.</summary>
    public int[][] Groups { get; }

    /// <summary>The groups in random order.</summary>
    public int[][] Shuffled { get; }

    /// <summary>The number of equally heavy groups that would say as much as these (Kish).</summary>
    public double EffectiveSize(double[] weights)
    {
        double[] totals = Array.ConvertAll(Groups, group => group.Sum(row => weights[row]));
        return Math.Pow(totals.Sum(), 2) / totals.Sum(total => total * total);
    }

    /// <summary>
    /// From sums over each fold, the sums over all the other folds, and last the sums over all.
    /// </summary>
    public static double[][] Complements(double[][] sums)
    {
        double[] AllBut(int fold) =>
            [
                .. Enumerable
                    .Range(0, sums[0].Length)
                    .Select(i => sums.Where((_, other) => other != fold).Sum(own => own[i])),
            ];
        return [.. Enumerable.Range(0, sums.Length + 1).Select(AllBut)];
    }
}
