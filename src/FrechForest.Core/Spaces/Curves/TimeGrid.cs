namespace FrechForest.Spaces.Curves;

/// <summary>Times on which a set of curves can be compared.</summary>
/// <param name="Times">The times, increasing.</param>
/// <param name="IsShared">
/// Whether every point of every curve lies on the grid, and the curves fill a fair part of it.
/// </param>
internal sealed record TimeGrid(double[] Times, bool IsShared)
{
    private const int SampledTimes = 50_000;

    /// <summary>
    /// The curves' own times where they share them. Otherwise quantiles of all their times, which follow the density of
    /// the observations and any change of units.
    /// </summary>
    public static TimeGrid Fit(IReadOnlyList<Curve> curves, int fewestIrregular, int most)
    {
        if (curves.Count == 0)
            return new TimeGrid([0], IsShared: true);
        double meanCount = curves.Average(curve => curve.Count);
        int irregularLength = (int)Math.Min(Math.Max(2 * meanCount, fewestIrregular), most);
        int mostShared = (int)Math.Min(4 * meanCount, most);

        var distinct = new HashSet<double>();
        for (int i = 0; i < curves.Count && distinct.Count <= Math.Max(mostShared, irregularLength); i++)
        {
            if (i == 0 || !curves[i].TimeArray.AsSpan().SequenceEqual(curves[i - 1].TimeArray))
                distinct.UnionWith(curves[i].TimeArray);
        }

        if (distinct.Count <= Math.Max(mostShared, irregularLength))
            return new TimeGrid([.. distinct.Order()], distinct.Count <= mostShared);

        int stride = 1 + (int)(meanCount * curves.Count / Math.Max(SampledTimes, 64 * meanCount));
        double[] pooled = [.. curves.Where((_, i) => i % stride == 0).SelectMany(curve => curve.TimeArray).Order()];
        (pooled[0], pooled[^1]) = (curves.Min(curve => curve.TimeArray[0]), curves.Max(curve => curve.TimeArray[^1]));
        IEnumerable<double> quantiles = Enumerable
            .Range(0, irregularLength)
            .Select(i => pooled[(long)i * (pooled.Length - 1) / (irregularLength - 1)]);
        return new TimeGrid([.. quantiles.Distinct()], IsShared: false);
    }
}
