using FrechForest.Forests;
using FrechForest.ML.Models;
using FrechForest.Runtime;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Trees;

namespace FrechForest.ML.Inspection;

/// <summary>Spreads what each split gains over the stretch of time that it compares.</summary>
internal static class ImportanceOverTime
{
    // Each round moves the credit of a long window towards the times in it that other windows gain from too.
    private const int SharpeningRounds = 3;

    /// <summary>Whether gains are measured on out-of-bag rows, and not on those that chose the splits.</summary>
    public static bool IsHeldOut(Forest forest) => forest.HasHeldOutPredictions && !forest.Settings.IsFromVersion1;

    /// <summary>Null unless the feature's views are stretches of time.</summary>
    public static Curve? Of(FrechetModel model, int feature)
    {
        if (model.Forest is not { } forest || forest.Features[feature].Objects.Times is not { } times)
            return null;
        if (!forest.Settings.IsFromVersion1 && !forest.HasHeldOutPredictions)
            model.Log.WarnOnce(
                model.Features[feature].Name,
                "importance over time",
                "gets its importance over time from the training rows, which credits noise too. "
                    + "Train a forest with ComputeOutOfBag to measure it on held-out rows."
            );
        double[] shares = IsHeldOut(forest)
            ? model.Explaining(() => OnHeldOutRows(forest, feature, times.Length))
            : OnTrainingRows(forest, feature, times.Length);
        return new Curve(times, shares, 1);
    }

    private static double[] OnTrainingRows(Forest forest, int feature, int points)
    {
        var shares = new double[points];
        foreach (Tree tree in forest.Trees.Select(bagged => bagged.Tree))
        {
            foreach (var (node, span) in Windows(forest, tree, feature))
            {
                Span<double> window = shares.AsSpan(span);
                foreach (ref double share in window)
                    share += (double)tree.Gains[node] / window.Length / forest.Trees.Length;
            }
        }

        return shares;
    }

    private static double[] OnHeldOutRows(Forest forest, int feature, int points)
    {
        Func<double[], SplitCriterion> createCriterion = forest.Labels.PrepareCriterion(exact: false, Workers.Default);
        (Range Span, double Gain)[] GainsOf(int tree)
        {
            BaggedTree bagged = forest.Trees[tree];
            var gains = new HeldOutGains(forest, bagged, createCriterion);
            return [.. Windows(forest, bagged.Tree, feature).Select(window => (window.Span, gains.Of(window.Node)))];
        }

        (Range Span, double Gain)[][] trees = Workers.Default.Map(forest.Trees.Length, GainsOf);
        double[] shares = [.. Enumerable.Repeat(1.0, points)];
        for (int round = 0; round <= SharpeningRounds; round++)
            shares = SurelyGained(Array.ConvertAll(trees, windows => Spread(windows, shares)));
        return shares;
    }

    /// <summary>Divides each gain among its times in proportion to their earlier shares.</summary>
    private static double[] Spread((Range Span, double Gain)[] windows, double[] earlier)
    {
        var shares = new double[earlier.Length];
        foreach (var (span, gain) in windows)
        {
            var (start, length) = span.GetOffsetAndLength(earlier.Length);
            double total = 0;
            foreach (double share in earlier.AsSpan(span))
                total += share;
            for (int point = start; point < start + length && total > 0; point++)
                shares[point] += gain * earlier[point] / total;
        }

        return shares;
    }

    /// <summary>
    /// The mean over the trees at each time, less its standard error. Otherwise noise would keep its gains and be
    /// spared its losses.
    /// </summary>
    private static double[] SurelyGained(double[][] trees)
    {
        double At(int point)
        {
            double mean = trees.Average(shares => shares[point]);
            double squares = trees.Sum(shares => (shares[point] - mean) * (shares[point] - mean));
            double standardError = Math.Sqrt(squares / Math.Max(1, trees.Length - 1) / trees.Length);
            return Math.Max(0, mean - standardError);
        }

        return [.. Enumerable.Range(0, trees[0].Length).Select(At)];
    }

    private static IEnumerable<(int Node, Range Span)> Windows(Forest forest, Tree tree, int feature)
    {
        Feature objects = forest.Features[feature].Objects;
        for (int node = 0; node < tree.Nodes.Length; node++)
        {
            Split split = tree.Nodes[node].Split;
            if (split.Feature == feature && objects.TimeSpanOf(split.View) is { } span)
                yield return (node, span);
        }
    }
}
