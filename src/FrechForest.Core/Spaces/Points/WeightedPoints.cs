namespace FrechForest.Spaces.Points;

/// <summary>
/// The items of a mean in a curved space: those that have weight, heaviest first, with shares that add up to one.
/// </summary>
internal sealed class WeightedPoints
{
    // Comparing every item with every other would make the mean of a large sample quadratic.
    private const int MostStartingPoints = 256;

    public WeightedPoints(IReadOnlyList<double[]> items, IReadOnlyList<double>? weights)
    {
        double[] shares = Weights.Normalize(items, weights);
        int[] order =
        [
            .. Enumerable.Range(0, shares.Length).Where(i => shares[i] > 0).OrderByDescending(i => shares[i]),
        ];
        Points = Array.ConvertAll(order, i => items[i]);
        Shares = Array.ConvertAll(order, i => shares[i]);
    }

    public double[][] Points { get; }

    public double[] Shares { get; }

    public double[] Heaviest => Points[0];

    /// <summary>
    /// The mean where positive curvature allows several local ones. It descends from the heaviest item. If the items
    /// are widely spread and one of the 256 heaviest beats the result, it descends again from the best of them.
    /// </summary>
    /// <param name="space">Gives the distance.</param>
    /// <param name="descend">Leads from a start to a new point, a local mean that is no worse.</param>
    /// <param name="safeRadius">How near a local mean all items must lie for it to be taken as the only one.</param>
    public double[] SearchMean(PointSpace space, Func<double[], double[]> descend, Func<double[], double> safeRadius)
    {
        double[] mean = descend(Heaviest);
        double radius = safeRadius(mean);
        if (Array.TrueForAll(Points, point => space.Distance(mean, point) < radius))
            return mean;

        double[]? better = null;
        double least = Variance(space, mean, double.PositiveInfinity);
        foreach (double[] start in Points.Take(MostStartingPoints))
        {
            double variance = Variance(space, start, least);
            if (variance < least)
                (better, least) = (start, variance);
        }

        return better is null ? mean : descend(better);
    }

    private double Variance(PointSpace space, double[] centre, double giveUpAt)
    {
        double sum = 0;
        for (int i = 0; i < Points.Length && sum < giveUpAt; i++)
        {
            double distance = space.Distance(centre, Points[i]);
            sum += Shares[i] * distance * distance;
        }

        return sum;
    }
}
