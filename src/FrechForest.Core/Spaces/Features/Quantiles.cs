namespace FrechForest.Spaces.Features;

/// <summary>Where along a number partial dependence looks.</summary>
internal static class Quantiles
{
    private const int Count = 20;

    /// <summary>The distinct values if they are few, and otherwise the middle value of each twentieth.</summary>
    public static double[] Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        double[] distinct = [.. sorted.Distinct()];
        return distinct.Length <= Count
            ? distinct
            : [.. Enumerable.Range(0, Count).Select(i => sorted[(int)((i + 0.5) / Count * sorted.Length)]).Distinct()];
    }
}
