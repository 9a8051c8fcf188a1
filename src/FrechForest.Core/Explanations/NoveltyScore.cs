using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Explanations;

/// <summary>
/// How unlike the training rows a new row is: the share of them that were less strange when they were held out. Each
/// fold of the rows is measured by a detector that was fitted to the other folds, and so is the new row
/// (cross-conformal prediction, Vovk 2015). It is safe to share between threads.
/// </summary>
internal sealed class NoveltyScore
{
    private const int MostFolds = 4;

    // Lets the other measures decide between rows whose highest rank is the same.
    private const double TieBreaker = 1e-4;

    private readonly NoveltyDetector[] _detectors;
    private readonly double[][] _sortedMeasures;
    private readonly double[][] _sortedStrangeness;

    /// <param name="geometries">That of each feature.</param>
    /// <param name="rows">The objects of each row, with null for a missing one.</param>
    /// <param name="groups">The group of each row. There are at least two, and each is held out whole.</param>
    /// <param name="workers">The threads.</param>
    public NoveltyScore(FeatureGeometry[] geometries, object?[][] rows, int[] groups, Workers workers)
    {
        int folds = Math.Min(MostFolds, RowGroups.Count(groups));
        int[] foldOf = RowGroups.DealIntoFolds(RowGroups.Sizes(groups), folds, RandomStream.For(0, 0));
        IEnumerable<object?[]> Rows(int fold, bool inside) =>
            rows.Where((_, row) => foldOf[groups[row]] == fold == inside);

        _detectors = workers.Map(folds, fold => new NoveltyDetector(geometries, [.. Rows(fold, inside: false)]));
        double[][][] heldOut = workers.Map(folds, fold =>
            Rows(fold, inside: true).Select(_detectors[fold].Measure).ToArray()
        );
        _sortedMeasures =
        [
            .. Enumerable
                .Range(0, NoveltyDetector.MeasureCount)
                .Select(measure => heldOut.SelectMany(fold => fold).Select(row => row[measure]).Order().ToArray()),
        ];
        _sortedStrangeness = Array.ConvertAll(heldOut, fold => fold.Select(Strangeness).Order().ToArray());
    }

    /// <summary>From 0 to 1, and about uniform for rows like the training rows.</summary>
    public double Of(FeatureValue[] row)
    {
        object?[] items = Array.ConvertAll(row, value => value.Boxed);
        double below = _detectors
            .Zip(_sortedStrangeness, (detector, heldOut) => Rank(heldOut, Strangeness(detector.Measure(items))))
            .Sum();
        return below / _sortedMeasures[0].Length;
    }

    /// <summary>The number of smaller values, and half that of equal ones.</summary>
    private static double Rank(double[] sorted, double value) =>
        (CountBelow(sorted, value) + CountBelow(sorted, Math.BitIncrement(value))) / 2.0;

    private static int CountBelow(double[] sorted, double value)
    {
        var (low, high) = (0, sorted.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = sorted[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The measures have unlike units, so a row is as strange as its highest rank in any of them.</summary>
    private double Strangeness(double[] measures)
    {
        double[] ranks = [.. _sortedMeasures.Zip(measures, Rank)];
        return ranks.Max() + (TieBreaker * ranks.Sum());
    }
}
