using Microsoft.ML;

namespace FrechForest.ML.Tests;

/// <summary>Models of format version 1 can be explained.</summary>
public sealed class OldModelTests : ModelTest
{
    [Theory]
    [InlineData("label-gappy-curve")]
    [InlineData("label-shape")]
    [InlineData("feature-warping")]
    [InlineData("multiclass-tree-in-chain")]
    [InlineData("weighted")]
    public void ContributionsAddUp(string name)
    {
        var (model, rows) = Open(name);

        FrechetExplanation[] explanations = [.. new FrechetExplainer(model, rows).Explain(rows)];

        Assert.All(explanations, ContributionTests.AssertAddsUp);
        Assert.Contains(explanations, row => row.Contributions.Any(part => part.Size > 0));
    }

    [Fact]
    public void LeavesAreGivenAndNoveltyAsksForTheTrainingData()
    {
        var (model, rows) = Open("feature-warping");
        var forest = (FrechetForestTransformer)model;

        Assert.Equal(
            forest.NumberOfTrees,
            Scores(forest.WithOutputs(new() { Leaves = true }), rows)["Leaves"][0].Split(' ').Length
        );
        Refuses<ArgumentException>(() => forest.WithOutputs(new() { Novelty = true }), "WithNovelty");
    }

    private (ITransformer Model, IDataView Rows) Open(string name)
    {
        string stem = Path.Combine(Repository.Root, "tests", "FrechForest.ML.Tests", "Compatibility", "Models", name);
        return (
            Load(File.ReadAllBytes(stem + ".zip")),
            Context.Data.LoadFromBinary(new Bytes(File.ReadAllBytes(stem + ".idv")))
        );
    }
}
