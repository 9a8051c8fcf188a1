using FrechForest.Forests;
using FrechForest.Spaces;
using FrechForest.Trees;

namespace FrechForest.ML;

internal static class ImportanceOverTime
{
    public static Curve Of(Forest forest, int feature, MultiViewCurveFeature curves)
    {
        var shares = new double[curves.Grid.Length];
        foreach (Tree tree in forest.Trees.Select(bagged => bagged.Tree))
        {
            for (int node = 0; node < tree.Nodes.Length; node++)
            {
                if (
                    tree.Nodes[node].Split.Feature != feature
                    || curves.TimeSpanOf(tree.Nodes[node].Split.View) is not { } points
                )
                    continue;
                Span<double> window = shares.AsSpan(points);
                foreach (ref double share in window)
                    share += (double)tree.Gains[node] / window.Length / forest.Trees.Length;
            }
        }

        return new Curve(curves.Grid, shares, 1);
    }
}
