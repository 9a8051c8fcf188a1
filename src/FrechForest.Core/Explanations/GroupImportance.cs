using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Explanations;

/// <summary>The loss of a row's label, when it is predicted from some features; NaN if it has no prediction.</summary>
internal delegate double RowLoss(int row, FeatureValue[] features);

/// <summary>
/// Measures how much the error on some rows rises when several features are permuted among them together.
/// </summary>
/// <param name="rows">The features of each row.</param>
/// <param name="weights">The weight of each row.</param>
/// <param name="createLoss">Makes the loss for one thread.</param>
/// <param name="seed">The seed of the permutations, which all groups share.</param>
/// <param name="workers">The threads.</param>
internal sealed class GroupImportance(
    FeatureValue[][] rows,
    double[] weights,
    Func<RowLoss> createLoss,
    int seed,
    Workers workers
)
{
    // Few rows are permuted several times, to about this many predictions.
    private const int WantedPredictions = 2000;
    private const int MostPermutations = 10;

    private double[]? _plainLosses;

    /// <summary>The loss of a training row under the trees that did not draw it.</summary>
    public static RowLoss OutOfBagLoss(Forest forest)
    {
        var (scorer, aggregator) = (new ForestScorer(forest), new LeafAggregator(forest));
        return (row, features) =>
        {
            scorer.FindLeaves(features);
            for (int tree = 0; tree < forest.Trees.Length; tree++)
            {
                if (forest.Trees[tree].OutOfBagLeaves[row] >= 0)
                    aggregator.Add(tree, scorer.Leaves[tree]);
            }

            return aggregator.TakeMean() is { } mean
                ? forest.Labels.ScoreLoss(row, forest.Labels.ForHeldOut(row, mean))
                : double.NaN;
        };
    }

    /// <summary>The weighted mean of the rows' rises in loss, and its standard error over the rows.</summary>
    public Importance Of(int[] features)
    {
        double[] plain = _plainLosses ??= Losses([], []);
        int permutations = Math.Clamp(WantedPredictions / rows.Length, 1, MostPermutations);
        var rises = new double[rows.Length];
        for (int permutation = 0; permutation < permutations; permutation++)
        {
            int[] donors = [.. Enumerable.Range(0, rows.Length)];
            RandomStream.For(seed, permutation).Shuffle(donors);
            ShapleyValues.AddChange(rises, plain, Losses(features, donors), 1.0 / permutations);
        }

        double mean = HeldOutEstimate.WeightedMean(rises, weights);
        int[] scored = [.. Enumerable.Range(0, rows.Length).Where(row => !double.IsNaN(rises[row]))];
        double total = scored.Sum(row => weights[row]);
        double squares = scored.Sum(row => Math.Pow(weights[row] / total * (rises[row] - mean), 2));
        return new Importance(mean, Math.Sqrt(squares * scored.Length / (scored.Length - 1)));
    }

    private double[] Losses(int[] permuted, int[] donors)
    {
        var losses = new double[rows.Length];
        workers.Run(rows.Length, () =>
        {
            RowLoss loss = createLoss();
            return row =>
            {
                FeatureValue[] features = [.. rows[row]];
                foreach (int feature in permuted)
                    features[feature] = rows[donors[row]][feature];
                losses[row] = loss(row, features);
            };
        });
        return losses;
    }
}
