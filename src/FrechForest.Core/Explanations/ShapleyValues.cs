using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Explanations;

/// <summary>
/// Shares the difference between a row's prediction and the background's among the features. Each background row is
/// turned into the row one feature at a time, in a random order and in its reverse, and a feature is credited with the
/// change at its step. The changes of a walk add up to the whole difference, whatever the learner does. Their average
/// is the Shapley value, without sampling error as long as features interact no more than in pairs.
/// </summary>
/// <param name="learner">What predicts.</param>
/// <param name="background">Where the walks start.</param>
/// <param name="row">Where they end.</param>
/// <param name="createReader">Makes, for one thread, the function that gives the numbers of a prediction.</param>
internal sealed class ShapleyValues(
    ILearner learner,
    Background background,
    FeatureValue[] row,
    Func<Func<object, double[]>> createReader
)
{
    // The walks are added up in this many parts, so that the sums do not depend on the number of threads.
    private const int Parts = 8;

    /// <summary>The prediction's own numbers.</summary>
    public int Width { get; } = createReader()(background.Means[0]).Length;

    public static void AddChange(double[] sum, double[] before, double[] after, double weight)
    {
        for (int i = 0; i < sum.Length; i++)
            sum[i] += weight * (after[i] - before[i]);
    }

    /// <summary>The contribution of each feature.</summary>
    public double[][] OfFeatures(Workers workers) => SumOverWalks(row.Length, workers, (walk, sums) =>
        {
            double[] before = walk.Read(background.Means[walk.Start]);
            foreach (int feature in walk.Order)
            {
                walk.Editor.Set(feature, row[feature]);
                double[] after = walk.Read(walk.Editor.Predict());
                AddChange(sums[feature], before, after, walk.Weight);
                before = after;
            }
        });

    /// <summary>
    /// Divides a feature's contribution among stretches of time, by taking its step a stretch at a time: forwards on
    /// one walk and backwards on its reverse. The row must have the feature.
    /// </summary>
    public double[][] OfStretches(int feature, TimeStretches stretches, Workers workers) =>
        SumOverWalks(stretches.Count, workers, (walk, sums) =>
        {
            foreach (int earlier in walk.Order.TakeWhile(other => other != feature))
                walk.Editor.Set(earlier, row[earlier]);
            double[] PredictWith(object? item)
            {
                walk.Editor.Set(feature, FeatureValue.Of(item));
                return walk.Read(walk.Editor.Predict());
            }

            object own = row[feature].Boxed!;
            object? other = background.Rows[walk.Start][feature].Boxed;
            double[] before = PredictWith(other);
            if (other is null)
            {
                // That the row has the feature at all is owed to no time in particular.
                double[] whole = PredictWith(own);
                Array.ForEach(sums, sum => AddChange(sum, before, whole, walk.Weight / sums.Length));
                return;
            }

            for (int step = 0; step < stretches.Count; step++)
            {
                int stretch = walk.IsReversed ? stretches.Count - 1 - step : step;
                object? spliced =
                    step == stretches.Count - 1 ? own
                    : walk.IsReversed ? stretches.Splice(other, stretches.Edges[stretch], own)
                    : stretches.Splice(own, stretches.Edges[stretch + 1], other);
                double[] after = PredictWith(spliced);
                AddChange(sums[stretch], before, after, walk.Weight);
                before = after;
            }
        });

    private double[][] SumOverWalks(int count, Workers workers, Action<Walk, double[][]> take)
    {
        double[][] Zeros() => [.. Enumerable.Range(0, count).Select(_ => new double[Width])];
        var parts = new double[Parts][][];
        workers.Run(Parts, () =>
        {
            var editor = new RowEditor(learner, row.Length);
            Func<object, double[]> read = RememberingLast(createReader());
            return part =>
            {
                parts[part] = Zeros();
                for (int start = part; start < background.Count; start += Parts)
                {
                    int[] order = [.. Enumerable.Range(0, row.Length)];
                    RandomStream.For(learner.Seed, start).Shuffle(order);
                    foreach (bool isReversed in (ReadOnlySpan<bool>)[false, true])
                    {
                        editor.Set(background.Rows[start]);
                        take(
                            new Walk(editor, read, start, order, isReversed, background.Shares[start] / 2),
                            parts[part]
                        );
                        Array.Reverse(order);
                    }
                }
            };
        });

        double[][] totals = Zeros();
        var zero = new double[Width];
        foreach (var (total, sum) in parts.SelectMany(part => totals.Zip(part)))
            AddChange(total, zero, sum, 1);
        return totals;
    }

    private static Func<object, double[]> RememberingLast(Func<object, double[]> read)
    {
        (object? Mean, double[] Numbers) last = (null, []);
        return mean => ReferenceEquals(mean, last.Mean) ? last.Numbers : (last = (mean, read(mean))).Item2;
    }

    /// <summary>One walk, with its editor standing on the background row <paramref name="Start"/>.</summary>
    private sealed record Walk(
        RowEditor Editor,
        Func<object, double[]> Read,
        int Start,
        int[] Order,
        bool IsReversed,
        double Weight
    );
}
