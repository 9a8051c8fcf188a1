using FrechForest.Spaces;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Objects;

public sealed class TreeInspectionTests : ModelTest
{
    // A step at X = 0.5, under noise of width 0.2.
    private readonly Table _data = Rows(count: 120)
        .Scalars("Y", Uniform(120).Zip(Uniform(120, 3), (u, noise) => (float)((u > 0.5 ? 1 : 0) + (noise / 5))));

    [Fact]
    public void PruningFindsTheStep()
    {
        FrechetTreeTransformer tree = Grow(FrechetPruning.OneStandardError);

        Assert.Equal((2, "X", 120), (tree.LeafCount, tree.Root.FeatureName, tree.Root.RowCount));
        Assert.Equal(0.5, ((double)tree.Root.LeftRepresentative + (double)tree.Root.RightRepresentative) / 2, 0.03);
        Assert.Equal(120, Grow(FrechetPruning.None).LeafCount);
        Assert.Equal(
            tree.PruningPath.MinBy(step => step.CrossValidationError).CrossValidationError,
            tree.PruningPath.Single(step =>
                step.LeafCount == Grow(FrechetPruning.LowestError).LeafCount
            ).CrossValidationError,
            1e-12
        );
    }

    [Fact]
    public void ThePruningPathRunsFromTheMaximalTreeToTheRootAndIsSaved()
    {
        FrechetTreeTransformer tree = Grow(FrechetPruning.LowestError);
        IReadOnlyList<FrechetPruningStep> path = Reload(tree).PruningPath;
        double[] labels = [.. Floats(_data, "Y")];

        Assert.Equivalent(tree.PruningPath, path, strict: true);
        Assert.Equal((120, 1), (path[0].LeafCount, path[^1].LeafCount));
        Assert.Equal(labels.Average(label => Math.Pow(label - labels.Average(), 2)), path[^1].TrainingError, 1e-9);
        Assert.All(path.Zip(path.Skip(1)), pair =>
            Assert.Equal(
                (pair.Second.TrainingError - pair.First.TrainingError) / (pair.First.LeafCount - pair.Second.LeafCount),
                pair.Second.Complexity,
                1e-6
            )
        );
    }

    [Fact]
    public void WalkingTheNodesByHandGivesTheScore()
    {
        FrechetTreeTransformer tree = Reload(Grow(FrechetPruning.None));
        Table fresh = Rows(seed: 4);
        float[] labels = Floats(_data, "Y");

        Assert.All(Uniform(60, 4).Zip(Uniform(60, 1004), Floats(tree.Transform(fresh))), row =>
        {
            FrechetNode node = tree.Root;
            while (!node.IsLeaf)
            {
                double value = node.FeatureName == "X" ? (float)row.First : row.Second;
                Assert.Equal(
                    node.GetTrainingRows().Average(index => (double)labels[index]),
                    (double)node.GetPrediction(),
                    1e-9
                );
                node =
                    Math.Abs(value - (double)node.RightRepresentative)
                    < Math.Abs(value - (double)node.LeftRepresentative)
                        ? node.Right
                        : node.Left;
            }

            Assert.Equal(row.Third, (float)(double)node.GetPrediction());
        });
    }

    [Theory]
    [InlineData("text", typeof(string))]
    [InlineData("curve", typeof(Curve))]
    [InlineData("shape", typeof(double[]))]
    [InlineData("custom-floats", typeof(float[]))]
    public void RepresentativesAreCopiesInTheColumnsOwnForm(string kind, Type form)
    {
        Table data = Rows(kind);
        var model = Fit(data, Y, Feature(kind));
        float[] before = Floats(model.Transform(data));
        object representative = model.GetTree(0).LeftRepresentative;

        Assert.IsType(form, representative);
        if (representative is Array array)
            Array.Clear(array);
        Assert.Equal(before, Floats(Reload(model).Transform(data)));
    }

    private FrechetTreeTransformer Grow(FrechetPruning pruning) =>
        Context
            .Regression.Trainers.FrechetTree(
                new FrechetTreeTrainer.Options
                {
                    Label = Y,
                    Features = [X, Noise],
                    Pruning = pruning,
                    Seed = 1,
                    CandidatesPerFeature = 200,
                }
            )
            .Fit(_data);
}
