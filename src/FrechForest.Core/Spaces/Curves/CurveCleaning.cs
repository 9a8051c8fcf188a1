namespace FrechForest.Spaces;

/// <summary>Turns untidy slots into a <see cref="Curve"/>.</summary>
internal static class CurveCleaning
{
    /// <summary>The curve, or null when no point is observed. It keeps the arrays if they are clean, and never changes them.</summary>
    public static Curve? Clean(double[] times, double[] values, int dimensions)
    {
        if ((long)times.Length * dimensions != values.Length)
        {
            throw new InvalidObjectException(dimensions == 1
                ? $"its times and values differ in length: {times.Length} times, {values.Length} values"
                : $"it has {values.Length} values, which is not {dimensions} for each of {times.Length} times");
        }

        bool tidy = !Numbers.Check(times, "time") & !Numbers.Check(values, "value");
        for (int i = 1; tidy && i < times.Length; i++)
            tidy = times[i] > times[i - 1];
        if (tidy)
            return times.Length == 0 ? null : new Curve(times, values, dimensions);

        var (keptTimes, keptValues) = (new List<double>(times.Length), new List<double>(values.Length));
        int repeats = 0;
        foreach (int point in Enumerable.Range(0, times.Length).OrderBy(point => times[point]))
        {
            ReadOnlySpan<double> coordinates = values.AsSpan(point * dimensions, dimensions);
            if (double.IsNaN(times[point]) || coordinates.Contains(double.NaN))
                continue;
            if (keptTimes.Count > 0 && keptTimes[^1] == times[point])
            {
                repeats++;
                for (int i = 0; i < dimensions; i++)
                    keptValues[^(dimensions - i)] += (coordinates[i] - keptValues[^(dimensions - i)]) / repeats;
                continue;
            }

            repeats = 1;
            keptTimes.Add(times[point]);
            keptValues.AddRange(coordinates);
        }

        return keptTimes.Count == 0 ? null : new Curve([.. keptTimes], [.. keptValues], dimensions) { UncleanedTimes = times };
    }
}
