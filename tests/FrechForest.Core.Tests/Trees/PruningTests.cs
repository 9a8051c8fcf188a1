using FrechForest.Learning;
using FrechForest.Spaces.Scalars;
using FrechForest.Trees;
using static FrechForest.Core.Tests.Trees.Growing;

namespace FrechForest.Core.Tests.Trees;

public class PruningTests
{
    [Fact]
    public void EachSubtreeOnThePathIsTheBestAtItsPrice()
    {
        double[] x = Uniform(60, 1),
            y = [.. x.Zip(Uniform(60, 77), (value, noise) => Math.Sin(6 * value) + noise)];
        TrainingSet data = Data(Labels(y), new ScalarFeature(x));
        Tree tree = Maximal(data, new TreeSettings());
        Assert.Equal(60, tree.LeafCount);
        double Error(int[] rows) => SumOfSquares(rows.Select(row => y[row])) / y.Length;
        int[] Rows(int child) =>
            child < 0
                ? tree.RowsOf(~child).ToArray()
                : [.. Rows(tree.Nodes[child].LeftChild), .. Rows(tree.Nodes[child].RightChild)];
        double Least(int child, double alpha) =>
            Math.Min(
                Error(Rows(child)) + alpha,
                child < 0
                    ? double.MaxValue
                    : Least(tree.Nodes[child].LeftChild, alpha) + Least(tree.Nodes[child].RightChild, alpha)
            );

        var pruning = new CostComplexity(tree, data, CancellationToken.None);
        var path = pruning.Path();
        Assert.Equal((60, 1), (path[0].Leaves, path[^1].Leaves));
        for (int step = 0; step < path.Length; step++)
        {
            Tree pruned = pruning.Prune(path[step].Alpha);
            Assert.Equal(path[step].Leaves, pruned.LeafCount);
            Assert.Equal(
                path[step].Error,
                Enumerable.Range(0, pruned.LeafCount).Sum(leaf => Error(pruned.RowsOf(leaf).ToArray())),
                1e-12
            );
            foreach (double alpha in new[] { path[step].Alpha, step + 1 < path.Length ? path[step + 1].Alpha : 10 })
                Assert.Equal(Least(0, alpha), path[step].Error + (alpha * path[step].Leaves), 1e-7);
        }
    }

    [Fact]
    public void LeavingOneOutGivesTheRootItsClosedFormError()
    {
        double[] y = Uniform(15, 3);
        var (_, path) = TreeSelection.Fit(
            Plan(Data(Labels(y), new ScalarFeature(y)), new TreeSettings()),
            folds: 15,
            false,
            OneThread,
            () => { }
        );
        double[] losses = [.. y.Select(value => Math.Pow((value - y.Average()) * 15 / 14, 2))];
        Assert.Equal(losses.Average(), path[^1].ValidationError, 1e-12);
        Assert.Equal(Math.Sqrt(SumOfSquares(losses) / 15 / 15), path[^1].StandardError, 1e-12);
    }

    [Fact]
    public void CrossValidationFindsAStepInNoise()
    {
        double[] x = Uniform(300, 1),
            y = [.. x.Zip(Uniform(300, 55), (value, noise) => (value > 0.5 ? 1 : 0) + noise)];
        TrainingPlan plan = Plan(
            Data(Labels(y), new ScalarFeature(x)),
            new TreeSettings { CandidatesPerFeature = 300 }
        );
        var (lowest, path) = TreeSelection.Fit(plan, 10, oneStandardError: false, OneThread, () => { });
        PruningStep best = path.MinBy(step => step.ValidationError)!;
        Assert.Equal(best.ValidationError, path.Single(step => step.Leaves == lowest.LeafCount).ValidationError, 1e-9);
        Assert.Equal(1 / 12.0, best.ValidationError, 0.02);
        Assert.Equal(2, TreeSelection.Fit(plan, 10, oneStandardError: true, OneThread, () => { }).Tree.LeafCount);
    }
}
