using System.Globalization;

namespace FrechForest.ML.Loading.Views;

/// <summary>Chooses between float and double.</summary>
internal static class Precision
{
    private const double TolerableShareOfSpread = 1e-4;
    private const double TolerableShareIfDigitsSurvive = 1e-2;
    private const double LargestExactWhole = 1 << 24;

    /// <summary>Whether float would blur the differences between values, as it does under a large offset.</summary>
    public static bool ValuesNeedDouble(double[] values) => ValuesNeedDouble([values]);

    public static bool ValuesNeedDouble(double[][] curves)
    {
        // Medians and quartiles, so that neither one flat curve nor one outlier decides.
        var spread = Math.Min(MedianRange(curves), InterquartileRange(curves));
        return curves.Any(curve => curve.Any(value => IsBlurred(value, spread)));
    }

    /// <summary>Times must also stay apart, and whole.</summary>
    public static bool TimesNeedDouble(double[][] curves) =>
        curves.Any(times =>
            times.Any(time => Math.Abs(time) > LargestExactWhole)
            || times
                .Zip(times.Skip(1))
                .Any(pair => pair.First != pair.Second && (float)pair.First == (float)pair.Second)
        ) || ValuesNeedDouble(curves);

    /// <summary>Whether these are whole numbers, as ids are, of which float would change one.</summary>
    public static bool IdsNeedDouble(double[] values) =>
        values.All(double.IsInteger) && values.Any(value => (float)value != value);

    private static bool IsBlurred(double value, double spread)
    {
        var error = Math.Abs((float)value - value);
        if (!double.IsFinite(spread))
            return error > 0.5 || (value != 0 && (float)value == 0);
        // A short number such as 1013.2, which a float prints back unchanged, is given more room.
        return error > spread * TolerableShareOfSpread
            && (
                error > spread * TolerableShareIfDigitsSurvive
                || double.Parse(((float)value).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                    != value
            );
    }

    private static double MedianRange(double[][] curves)
    {
        var ranges = curves
            .Select(curve => curve.Where(double.IsFinite).DefaultIfEmpty())
            .Select(values => values.Max() - values.Min())
            .Where(range => range > 0)
            .Order()
            .ToList();
        return ranges.Count == 0 ? double.PositiveInfinity : ranges[ranges.Count / 2];
    }

    private static double InterquartileRange(double[][] curves)
    {
        var sorted = curves.SelectMany(curve => curve).Where(double.IsFinite).ToArray();
        Array.Sort(sorted);
        var distinct = 0;
        foreach (var value in sorted)
        {
            if (distinct == 0 || value != sorted[distinct - 1])
                sorted[distinct++] = value;
        }
        return distinct < 2 ? double.PositiveInfinity : sorted[distinct - 1 - (distinct / 4)] - sorted[distinct / 4];
    }
}
