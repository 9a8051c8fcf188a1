using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.Spaces;
using FrechForest.Spaces.Curves.Views;
using FrechForest.Spaces.Features;
using FrechForest.Trees;
using static FrechForest.Core.Tests.Trees.Growing;

namespace FrechForest.Core.Tests.Trees;

public class BlockLeavesTests
{
    /// <summary>Pairs of threads share their rows in a forest of many trees, and never in one of few.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(150)]
    public void AnyNumberOfThreadsFindsTheLeavesOfSingleRows(int trees)
    {
        TrainingSet data = Data(Labels(Uniform(200, seed: 0)), MultiViewCurveFeature.Fit(Curves(200, seed: 1), 1));
        var settings = new ForestSettings(new TreeSettings(), true, false);
        Forest forest = ForestAssembly.FromTraining(data, Bag(data, trees), settings, OneThread);
        var single = new ForestScorer(forest);
        BlockLeaves block = BlockLeaves.TryCreate(forest);
        var leaves = new int[trees];

        // One block is used again, with more rows and with fewer.
        foreach (var (count, threads) in new[] { (50, 1), (101, 2), (333, 3), (99, 4), (17, 2) })
        {
            FeatureValue[][] rows = [.. Curves(count, seed: count).Select(curve => new[] { FeatureValue.Of(curve) })];
            block.Find(rows, threads);
            for (int row = 0; row < count; row++)
            {
                single.FindLeaves(rows[row]);
                block.CopyTo(row, leaves);
                Assert.Equal(single.Leaves.ToArray(), leaves);
            }
        }
    }

    private static Curve[] Curves(int count, int seed)
    {
        float[] times = [.. Enumerable.Range(0, 10).Select(time => (float)time)];
        return
        [
            .. Uniform(count * times.Length, seed)
                .Chunk(times.Length)
                .Select(
                    (values, row) => row % 13 == 0 ? null : new Curve(times, [.. values.Select(value => (float)value)])
                ),
        ];
    }
}
