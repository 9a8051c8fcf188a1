using FrechForest.Learning;
using FrechForest.Runtime;

namespace FrechForest.Forests;

/// <summary>
/// Predicts a training row from those of the first <paramref name="treeCount"/> trees that did not draw it.
/// </summary>
internal sealed class OutOfBagPredictor(Forest forest, int treeCount) : IHeldOutPredictor
{
    private readonly LeafAggregator _aggregator = new(forest);
    private readonly int[][] _leaves = Array.ConvertAll(forest.Trees[..treeCount], tree => tree.OutOfBagLeaves);

    /// <summary>
    /// The error of the first trees, at counts that grow by about half each time and end with the whole forest.
    /// </summary>
    public static (int Trees, double Error)[] ErrorByTreeCount(Forest forest, Workers workers)
    {
        var errors = new List<(int Trees, double Error)>();
        for (int trees = forest.Trees.Length; trees > 0; trees = trees * 2 / 3)
        {
            double[] losses = HeldOutEstimate.LossesOf(
                forest.Labels,
                () => new OutOfBagPredictor(forest, trees),
                workers
            );
            errors.Insert(0, (trees, HeldOutEstimate.WeightedMean(losses, forest.Weights)));
        }

        return [.. errors];
    }

    public object? Predict(int row)
    {
        for (int tree = 0; tree < _leaves.Length; tree++)
            _aggregator.Add(tree, _leaves[tree][row]);
        return _aggregator.TakeMean() is { } mean ? forest.Labels.ForHeldOut(row, mean) : null;
    }
}
