using FrechForest.Runtime;
using FrechForest.Spaces;

namespace FrechForest.Forests;

/// <summary>Predicts training rows from the trees that did not draw them. One thread owns it.</summary>
internal sealed class OutOfBagPredictor(Forest forest)
{
    private readonly Ballot _ballot = new(forest);
    private readonly int[][] _leaves = Array.ConvertAll(forest.Trees, tree => tree.OutOfBagLeaves);

    /// <summary>The mean over the first <paramref name="trees"/> trees; null if all of those drew the row.</summary>
    public object? Predict(int row, int trees = int.MaxValue)
    {
        for (int tree = 0; tree < Math.Min(trees, _leaves.Length); tree++)
            _ballot.Add(tree, _leaves[tree][row]);
        return _ballot.TakeMean() is { } mean ? forest.Labels.ForHeldOut(row, mean) : null;
    }
}

/// <summary>A forest's out-of-bag error, as a weighted mean over the rows that some tree left out.</summary>
/// <param name="Losses">Each row's squared distance from its prediction, or NaN if it has none.</param>
/// <param name="Error">The mean of the losses.</param>
/// <param name="Variance">The same for the constant prediction, the Fréchet mean of all labels.</param>
internal sealed record OutOfBagEstimate(double[] Losses, double Error, double Variance)
{
    public static OutOfBagEstimate Of(Forest forest, Workers workers)
    {
        LabelSet labels = forest.Labels;
        double[] losses = LossesOf(forest, forest.Trees.Length, workers);
        object constant = labels.MeanOfAll(forest.Weights);
        double[] spreads = workers.Map(labels.Count, row =>
            double.IsNaN(losses[row]) ? double.NaN : labels.Loss(row, constant)
        );
        return new OutOfBagEstimate(
            losses,
            WeightedMean(losses, forest.Weights),
            WeightedMean(spreads, forest.Weights)
        );
    }

    /// <summary>
    /// The share of a variance that an error leaves explained. Where nothing varies, no error explains it all.
    /// </summary>
    public static double Explained(double error, double variance) =>
        variance == 0 ? (error == 0 ? 1 : 0) : 1 - (error / variance);

    /// <summary>
    /// The error of the first trees, at counts that grow by about half each time and end with the whole forest.
    /// </summary>
    public static (int Trees, double Error)[] ErrorByTreeCount(Forest forest, Workers workers)
    {
        var counts = new List<int> { forest.Trees.Length };
        while (counts[^1] > 1)
            counts.Add(counts[^1] * 2 / 3);
        counts.Reverse();
        return [.. counts.Select(trees => (trees, WeightedMean(LossesOf(forest, trees, workers), forest.Weights)))];
    }

    private static double[] LossesOf(Forest forest, int trees, Workers workers)
    {
        var losses = new double[forest.Labels.Count];
        workers.Run(losses.Length, () =>
        {
            var predictor = new OutOfBagPredictor(forest);
            return row =>
                losses[row] = predictor.Predict(row, trees) is { } mean ? forest.Labels.Loss(row, mean) : double.NaN;
        });
        return losses;
    }

    private static double WeightedMean(double[] losses, double[] weights)
    {
        double sum = 0,
            total = 0;
        for (int row = 0; row < losses.Length; row++)
        {
            if (!double.IsNaN(losses[row]))
                (sum, total) = (sum + (weights[row] * losses[row]), total + weights[row]);
        }

        return sum / total;
    }
}
