using FrechForest.Runtime;

namespace FrechForest.Spaces.Labels;

/// <summary>Gives labels of any kind a few coordinates, whose Euclidean distances approach the labels' own.</summary>
internal static class LabelSketch
{
    /// <summary>The coordinates of each row, none beyond ±1.</summary>
    public static double[][] Of(LabelSet labels, Workers workers)
    {
        if (labels.OwnSketch(workers) is { } own)
            return own;

        // Equal labels are placed once, so that a rare class is as likely to be a landmark as a common one.
        int[] identity = labels.Identity;
        int[] distinct = [.. Enumerable.Range(0, labels.Count).DistinctBy(row => identity[row])];
        var means = new object?[distinct.Length];
        object MeanAt(int place)
        {
            if (means[place] is { } known)
                return known;
            var alone = new Mixture(labels.Count);
            alone.Add(distinct[place], 1);
            return means[place] = labels.Mean(alone);
        }

        // Labels with gaps may have no value in common, and then nothing tells them apart.
        double Distance(int place, int landmark) =>
            labels.Loss(distinct[place], MeanAt(landmark)) is > 0 and double loss ? Math.Sqrt(loss) : 0;

        double[][] points = LandmarkScaling.Coordinates(distinct.Length, Distance, workers);
        double largest = Math.Max(points.Max(point => point.Max(Math.Abs)), double.Epsilon);
        Dictionary<int, double[]> pointOf = distinct
            .Zip(points)
            .ToDictionary(pair => identity[pair.First], pair => Array.ConvertAll(pair.Second, x => x / largest));
        return Array.ConvertAll(identity, label => pointOf[label]);
    }
}
