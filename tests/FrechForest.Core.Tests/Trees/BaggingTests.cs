using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Scalars;
using FrechForest.Trees;
using static FrechForest.Core.Tests.Trees.Growing;

namespace FrechForest.Core.Tests.Trees;

public class BaggingTests
{
    [Fact]
    public void ATreeDrawsAsManyRowsAsThereAreAndLeavesTheRestOutOfBag()
    {
        double[] x = Uniform(2000, 1);
        BaggedTree bagged = Bag(Data(Labels(x), new ScalarFeature(x)), 1)[0];
        Assert.Equal(x.Length, bagged.Tree.LeafRows.Length);
        Assert.Equal(1 / Math.E, bagged.OutOfBagLeaves.Count(leaf => leaf >= 0) / 2000.0, 0.03);
        Assert.Equal(
            bagged.Tree.LeafRows.Distinct().Order(),
            Enumerable.Range(0, x.Length).Where(row => bagged.OutOfBagLeaves[row] < 0)
        );
    }

    [Theory]
    [InlineData(40)]
    [InlineData(1500)]
    public void TheOutOfBagErrorIsThatOfTheMeansOfTheTreesThatLeftEachRowOut(int count)
    {
        // Rounding makes leaves large enough, with many rows, to enter predictions through their means.
        double[] x = [.. Uniform(count, 1).Select(value => Math.Round(value, 1))],
            y = [.. x.Zip(Uniform(count, 42), (value, noise) => value + noise)];
        TrainingSet data = Data(Labels(y), new ScalarFeature(x)) with
        {
            Weights = [.. Uniform(count, 7).Select(weight => weight + 0.5)],
        };
        Forest forest = ForestAssembly.FromTraining(
            data,
            Bag(data, 6),
            new ForestSettings(new TreeSettings(), true, false),
            OneThread
        );
        double Mean(IEnumerable<int> rows, Func<int, double> value) =>
            rows.Sum(row => data.Weights[row] * value(row)) / rows.Sum(row => data.Weights[row]);
        int[][] Votes(int row) =>
            [
                .. forest
                    .Trees.Where(tree => tree.OutOfBagLeaves[row] >= 0)
                    .Select(tree => tree.Tree.RowsOf(tree.OutOfBagLeaves[row]).ToArray()),
            ];

        // A leaf's vote weighs as much as its average row.
        double VoteWeight(int[] leaf) => leaf.Average(other => data.Weights[other]);
        double Predicted(int row) =>
            Votes(row).Sum(leaf => VoteWeight(leaf) * Mean(leaf, other => y[other])) / Votes(row).Sum(VoteWeight);

        int[] judged = [.. Enumerable.Range(0, count).Where(row => Votes(row).Length > 0)];
        Assert.InRange(judged.Length, 1, count - 1);
        Assert.Equal(
            Mean(judged, row => Math.Pow(Predicted(row) - y[row], 2)),
            HeldOutEstimate.Of(forest, OneThread).Error,
            1e-12
        );
    }

    [Fact]
    public void ScoringSendsATrainingRowToItsOwnLeafInEveryTree()
    {
        double[] x = [.. Uniform(700, 1).Select((value, row) => row % 9 == 0 ? double.NaN : Math.Round(value, 2))];
        TrainingSet data = Data(Labels(Uniform(700, 5)), new ScalarFeature(x));
        Forest forest = ForestAssembly.FromTraining(
            data,
            Bag(data, 1),
            new ForestSettings(new TreeSettings(), true, false),
            OneThread
        );
        var scorer = new ForestScorer(forest);
        Tree tree = forest.Trees[0].Tree;
        for (int row = 0; row < x.Length; row++)
        {
            scorer.Predict([FeatureValue.Of(x[row])]);
            int leaf = forest.Trees[0].OutOfBagLeaves[row] is >= 0 and int outOfBag
                ? outOfBag
                : Enumerable.Range(0, tree.LeafCount).Single(leaf => tree.RowsOf(leaf).Contains(row));
            Assert.Equal(
                tree.RowsOf(leaf).ToArray().Distinct().Order(),
                scorer.Neighbors(x.Length).Select(neighbor => neighbor.Row).Order()
            );
        }
    }

    [Fact]
    public void PermutingTheOneFeatureThatMattersCostsTwiceTheVariance()
    {
        double[] x = Uniform(1000, 1);
        var data = Data(Labels(x), new ScalarFeature(x), new ScalarFeature(Uniform(1000, 99)));
        BaggedTree[] trees = Bag(data, 30, importance: true);
        Assert.Equal(2 / 12.0, PermutationImportance.Summarize(trees, data.Features)[0].Mean, 0.015);
        Assert.Equal(0, PermutationImportance.Summarize(trees, data.Features)[1].Mean, 0.001);
    }
}
