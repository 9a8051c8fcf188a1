using FrechForest.Spaces.Features;

namespace FrechForest.Explanations;

/// <summary>The rows that a prediction is compared with. They lend a feature its value when it is left out.</summary>
/// <param name="Rows">The rows.</param>
/// <param name="Means">The prediction of each.</param>
/// <param name="Shares">The weight of each. They add up to one.</param>
internal sealed record Background(FeatureValue[][] Rows, object[] Means, double[] Shares)
{
    public int Count => Rows.Length;

    /// <summary>
    /// At most <paramref name="size"/> rows, taken at even steps of weight along some order. In the order of their
    /// predictions, a few rows have nearly the average prediction of all.
    /// </summary>
    public Background Thin(int size, double[] sortKeys)
    {
        if (Count <= size)
            return this;
        var draws = new List<(int Row, int Times)>();
        double passed = 0;
        int drawn = 0;
        foreach (int row in Enumerable.Range(0, Count).OrderBy(row => sortKeys[row]))
        {
            passed += Shares[row];
            int due = (int)((passed * size) + 0.5);
            if (due > drawn)
                draws.Add((row, due - drawn));
            drawn = due;
        }

        return new Background(
            [.. draws.Select(draw => Rows[draw.Row])],
            [.. draws.Select(draw => Means[draw.Row])],
            [.. draws.Select(draw => (double)draw.Times / drawn)]
        );
    }

    /// <summary>The weighted average of some numbers of each row.</summary>
    public double[] Average(Func<int, double[]> numbersOf)
    {
        double[] first = numbersOf(0);
        double[] average = [.. first];
        for (int row = 1; row < Count; row++)
            ShapleyValues.AddChange(average, first, numbersOf(row), Shares[row]);
        return average;
    }
}
