using FrechForest.Runtime;
using FrechForest.Spaces.Labels;

namespace FrechForest.Spaces.Classes;

/// <summary>
/// Class labels. A mean is the class probabilities. Under the discrete distance the Fréchet mean is the likeliest
/// class, so the loss is 1 for a wrong class and 0 for the right one.
/// </summary>
internal sealed class ClassLabels(int[] classes, int classCount) : LabelSet<double[]>
{
    public override int Count => classes.Length;

    public override int[] Identity => classes;

    public override bool IsCategorical => true;

    /// <summary>The first of the likeliest classes of a mean.</summary>
    public static int Likeliest(object mean) => ((ClassShares)mean).Likeliest;

    public override Func<double[], SplitCriterion> PrepareCriterion(bool exact, Workers workers) =>
        weights => new GiniCriterion(classes, classCount, weights);

    /// <summary>
    /// Only the classes that occur are kept, so that a leaf's mean is small however many classes there are.
    /// </summary>
    public override object Mean(Mixture mixture)
    {
        var sums = new Dictionary<int, double>();
        foreach (int row in mixture.Rows)
            sums[classes[row]] = sums.GetValueOrDefault(classes[row]) + mixture.WeightOf(row);
        foreach (var (mean, weight) in mixture.Means)
        {
            foreach (var (@class, share) in ((ClassShares)mean).Shares)
                sums[@class] = sums.GetValueOrDefault(@class) + (weight * share);
        }

        double total = sums.Values.Sum();
        return MeanOf([.. sums.Select(sum => (sum.Key, sum.Value / total))]);
    }

    /// <summary>The mean with these probabilities, which add up to one.</summary>
    public static object MeanOf((int Class, double Share)[] shares) =>
        new ClassShares(shares, shares.MaxBy(entry => (entry.Share, -entry.Class)).Class);

    public override LabelChart FitChart(double[] weights) => new ClassChart(this);

    public override double Loss(int row, object mean) => Likeliest(mean) == classes[row] ? 0 : 1;

    public override double[] Resolve(object mean)
    {
        var probabilities = new double[classCount];
        foreach (var (@class, share) in ((ClassShares)mean).Shares)
            probabilities[@class] = share;
        return probabilities;
    }

    private sealed record ClassShares((int Class, double Share)[] Shares, int Likeliest);
}
