namespace FrechForest.Spaces;

/// <summary>A mean in any space: its own where it has one, and otherwise the medoid.</summary>
internal static class Means
{
    /// <summary>Only the heaviest items are tried as the medoid, which keeps its cost linear.</summary>
    public const int MedoidCandidates = 128;

    public static T Of<T>(IMetricSpace<T> space, T[] items, double[] weights) =>
        items.Length == 1 ? items[0]
        : space is IMeanSpace<T> withMean ? withMean.Mean(items, weights)
        : Medoid(space, items, weights);

    /// <summary>The weighted sum of squared distances from the items to their mean.</summary>
    public static double SumOfSquares<T>(IMetricSpace<T> space, T[] items, double[] weights)
    {
        if (items.Length == 1)
            return 0;
        return space is IDispersionSpace<T> shortcut
            ? shortcut.SumOfSquares(items, weights)
            : SumOfSquaresAround(space, Of(space, items, weights), items, weights, double.PositiveInfinity);
    }

    private static T Medoid<T>(IMetricSpace<T> space, T[] items, double[] weights)
    {
        (T best, double least) = (items[0], double.PositiveInfinity);
        foreach (
            int candidate in Enumerable.Range(0, items.Length).OrderByDescending(i => weights[i]).Take(MedoidCandidates)
        )
        {
            double sum = SumOfSquaresAround(space, items[candidate], items, weights, least);
            if (sum < least)
                (best, least) = (items[candidate], sum);
        }

        return best;
    }

    private static double SumOfSquaresAround<T>(
        IMetricSpace<T> space,
        T center,
        T[] items,
        double[] weights,
        double giveUpAt
    )
    {
        double sum = 0;
        for (int i = 0; i < items.Length && sum < giveUpAt; i++)
        {
            double distance = space.Distance(center, items[i]);
            sum += weights[i] * distance * distance;
        }

        return sum;
    }
}

/// <summary>
/// A space that learns the spread of a set while it searches for the mean, and so need not measure it again.
/// </summary>
internal interface IDispersionSpace<T>
{
    double SumOfSquares(T[] items, double[] weights);
}
