using FrechForest.Spaces;

namespace FrechForest.ML.Tests.Saving;

public sealed class ShardTests : ModelTest
{
    [Theory]
    [InlineData("curve", "timed-curve", FrechetSplitter.RandomPairs)]
    [InlineData("frechet-sum", "frechet-sum", FrechetSplitter.TwoMeans)]
    [InlineData("text", "shape", FrechetSplitter.RandomPairs)]
    [InlineData("custom-text", "custom-doubles", FrechetSplitter.TwoMeans)]
    [InlineData("scalar", "scalar", FrechetSplitter.PurelyRandom)]
    public void SavedShardsMergeIntoTheForestOfOneRun(string feature, string label, FrechetSplitter splitter)
    {
        Table fresh = Rows(feature, count: 10, seed: 2);
        FrechetForestTransformer Shard(int first, int count) =>
            Fit(
                Rows(feature, label, 30),
                Options(Label(label), Feature(feature), Noise)
                    .With(options =>
                    {
                        (options.FirstTreeIndex, options.NumberOfTrees, options.Splitter, options.ComputeImportance) = (
                            first,
                            count,
                            splitter,
                            true
                        );
                        options.Outputs = new() { RegionLevel = 0.8, NumberOfNeighbors = 3 };
                    })
            );
        FrechetForestTransformer whole = Shard(0, 12);

        var merged = FrechetForestTransformer.Merge(
            Reload(FrechetForestTransformer.Merge(Reload(Shard(8, 4)), Shard(0, 1))),
            Reload(Shard(1, 7))
        );

        Assert.Equal(Scores(whole, fresh), Scores(merged, fresh));
        Assert.Equal(Cells(whole.OutOfBag.Predictions), Cells(merged.OutOfBag.Predictions));
        Assert.Equal(whole.OutOfBag.ErrorByTreeCount, merged.OutOfBag.ErrorByTreeCount);
        Assert.Equal(whole.OutOfBag.ExplainedVariance, merged.OutOfBag.ExplainedVariance);
        Assert.Equal(whole.FeatureImportance, merged.FeatureImportance);
        Assert.Equal(Payload.Of(whole), Payload.Of(merged));
    }

    [Fact]
    public void ARefusalSaysWhatDiffers()
    {
        static Table Data() => Rows("curve");
        FrechetForestTransformer first = Fit(Data(), Y, Feature("curve"));
        void AssertRefuses(Table data, Action<FrechetForestTrainer.Options> change, string difference) =>
            Refuses<ArgumentException>(
                () =>
                    FrechetForestTransformer.Merge(
                        first,
                        Fit(
                            data,
                            Options(Y, Feature("curve")).With(options => options.FirstTreeIndex = 20).With(change)
                        )
                    ),
                "Shards 0 and 1",
                difference
            );

        AssertRefuses(Data(), options => options.FirstTreeIndex = 19, "ranges overlap, since both hold tree 19");
        AssertRefuses(Data(), options => options.Seed = 2, "different options: Seed is 1 in one and 2 in the other");
        AssertRefuses(Data(), options => options.MaximumDepth = 3, "different options: MaximumDepth");
        AssertRefuses(Data(), options => options.ComputeImportance = true, "different options: ComputeImportance");
        AssertRefuses(Data(), options => options.Label = Noise, "different options: Label is another column");
        AssertRefuses(Data(), options => options.Features = [Feature("curve"), Noise], "different options: Features");
        AssertRefuses(
            Data(),
            options => options.Features = [FrechetColumn.Curve("X", space: CurveSpace.Frechet())],
            "different options: Label or Features differ in a space"
        );
        AssertRefuses(Data(), options => options.ExampleWeightColumnName = "Noise", "different data");
        AssertRefuses(Rows("curve", count: 59), _ => { }, "different data");
        AssertRefuses(
            Data().Vectors("X", Vectors(Data(), "X").Select((curve, row) => row == 9 ? [.. curve[..7], 0] : curve)),
            _ => { },
            "different data"
        );
        Refuses<ArgumentException>(() => FrechetForestTransformer.Merge(), "at least one shard");
    }
}
