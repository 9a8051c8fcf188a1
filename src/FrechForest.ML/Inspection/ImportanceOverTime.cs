using FrechForest.Forests;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Trees;

namespace FrechForest.ML.Inspection;

/// <summary>Spreads each split's drop in variance over the stretch of time that it compares.</summary>
internal static class ImportanceOverTime
{
    /// <summary>Null unless the feature's views are stretches of time.</summary>
    public static Curve? Of(Forest forest, int feature)
    {
        Feature objects = forest.Features[feature].Objects;
        if (objects.Times is not { } times)
            return null;
        var shares = new double[times.Length];
        foreach (Tree tree in forest.Trees.Select(bagged => bagged.Tree))
        {
            for (int node = 0; node < tree.Nodes.Length; node++)
            {
                Split split = tree.Nodes[node].Split;
                if (split.Feature != feature || objects.TimeSpanOf(split.View) is not { } points)
                    continue;
                Span<double> window = shares.AsSpan(points);
                foreach (ref double share in window)
                    share += (double)tree.Gains[node] / window.Length / forest.Trees.Length;
            }
        }

        return new Curve(times, shares, 1);
    }
}
