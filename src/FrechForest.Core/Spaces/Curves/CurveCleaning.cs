namespace FrechForest.Spaces.Curves;

/// <summary>Turns untidy slots into a <see cref="Curve"/>.</summary>
internal static class CurveCleaning
{
    /// <summary>
    /// The curve, or null when no point is observed. A point stays if any of its channels has a value. It keeps the
    /// arrays if they are clean, and never changes them.
    /// </summary>
    public static Curve? Clean(double[] times, double[] values, int dimensions)
    {
        if ((long)times.Length * dimensions != values.Length)
        {
            throw new InvalidObjectException(
                dimensions == 1
                    ? $"its times and values differ in length: {times.Length} times, {values.Length} values"
                    : $"it has {values.Length} values, which is not {dimensions} for each of {times.Length} times"
            );
        }

        bool lacksTimes = Numbers.Check(times, "time");
        bool lacksValues = Numbers.Check(values, "value");
        bool tidy = !lacksTimes && !lacksValues;
        for (int i = 1; tidy && i < times.Length; i++)
            tidy = times[i] >= times[i - 1];
        if (tidy)
            return times.Length == 0 ? null : new Curve(times, values, dimensions);

        int[] kept =
        [
            .. Enumerable
                .Range(0, times.Length)
                .Where(point =>
                    !double.IsNaN(times[point])
                    && values.AsSpan(point * dimensions, dimensions).ContainsAnyExcept(double.NaN)
                )
                .OrderBy(point => times[point]),
        ];
        var keptValues = new double[kept.Length * dimensions];
        for (int i = 0; i < kept.Length; i++)
            Array.Copy(values, kept[i] * dimensions, keptValues, i * dimensions, dimensions);
        return kept.Length == 0
            ? null
            : CurveChannels.WithGaps(Array.ConvertAll(kept, point => times[point]), keptValues, dimensions, times);
    }

    /// <summary>The curve with the points that share a time averaged; the curve itself if none do.</summary>
    public static Curve AverageRepeats(Curve curve)
    {
        double[] times = curve.TimeArray;
        bool repeats = false;
        for (int i = 1; i < times.Length; i++)
            repeats |= times[i] == times[i - 1];
        return repeats
            ? AverageGroups(curve, [.. Enumerable.Range(0, times.Length).GroupBy(point => curve.TimeArray[point])])
            : curve;
    }

    private static Curve AverageGroups(Curve curve, IGrouping<double, int>[] groups) =>
        CurveChannels.WithGaps(
            [.. groups.Select(group => group.Key)],
            [
                .. groups.SelectMany(group =>
                    Enumerable
                        .Range(0, curve.Dimensions)
                        .Select(dimension =>
                            group
                                .Select(point => curve.ObservedValues[(point * curve.Dimensions) + dimension])
                                .Where(double.IsFinite)
                                .DefaultIfEmpty(double.NaN)
                                .Average()
                        )
                ),
            ],
            curve.Dimensions
        );
}
