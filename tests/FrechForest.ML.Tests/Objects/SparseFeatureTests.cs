using FrechForest.ML.Kinds.Scalars;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Objects;

/// <summary>
/// Long vectors that are mostly zeros. Slots 5 and 9 raise and lower the label, and the rest are noise.
/// </summary>
public sealed class SparseFeatureTests : ModelTest
{
    private const int Slots = 2000;

    private static readonly FrechetColumn Words = FrechetColumn.Scalars("X");

    [Fact]
    public void EachSlotIsAFeatureWithItsOwnImportance()
    {
        var model = Reload(Fit(Texts(600), Options(Y, Words, Noise).With(options => options.ComputeImportance = true)));
        Table fresh = Texts(300, seed: 2);

        Assert.InRange(Context.Regression.Evaluate(model.Transform(fresh), "Y").RSquared, 0.9, 1);
        Assert.Equal(
            [.. Enumerable.Range(0, Slots).Select(slot => $"X[{slot}]"), "Noise"],
            model.FeatureImportance.Select(feature => feature.Name)
        );

        // Permuting a slot of share p and effect e raises the squared error by 2·p·(1 − p)·e².
        Assert.Equal(2 * 0.21 * 4, model.FeatureImportance[5].Importance, 0.25);
        Assert.Equal(2 * 0.21, model.FeatureImportance[9].Importance, 0.1);
        Assert.Equal(2, model.FeatureImportance.Count(feature => feature.Importance > 0.02));
    }

    [Fact]
    public void ANodeNamesItsSlotAndGivesNumbers()
    {
        FrechetNode root = Context.Regression.Trainers.FrechetTree(Y, [Words]).Fit(Texts(300)).Root;

        Assert.Equal(("X[5]", 0.0, 1.0), (root.FeatureName, root.LeftRepresentative, root.RightRepresentative));
    }

    [Fact]
    public void TheValuesDecideTheModelAndNotHowTheyAreStored()
    {
        Table sparse = Texts(100);
        Table dense = Texts(100).Vectors("X", Vectors(sparse, "X"));

        Assert.Equal(Payload.Of(Fit(sparse, Y, Words)), Payload.Of(Fit(dense, Y, Words)));
    }

    [Fact]
    public void ALongDenseVectorIsLearnedAsSeparateColumnsAre()
    {
        double[][] columns = [.. Enumerable.Range(0, WideScalarsBinding.FewestSlots).Select(seed => Uniform(40, seed))];
        columns[3] = Array.ConvertAll(columns[3], value => value < 0.3 ? double.NaN : Math.Round(value));
        Table data = new Table()
            .Scalars("Y", columns[0])
            .Vectors("X", Enumerable.Range(0, 40).Select(row => Array.ConvertAll(columns, column => column[row])));
        FrechetColumn[] separate = [.. columns.Select((_, slot) => FrechetColumn.Scalar($"X{slot}"))];
        for (int slot = 0; slot < columns.Length; slot++)
            data.Scalars($"X{slot}", columns[slot]);

        Assert.Equal(Scores(Fit(data, Y, separate), data), Scores(Fit(data, Y, Words), data));
    }

    /// <summary>
    /// With one draw a root takes any of about 1,400 slots that vary, and with all it takes the best.
    /// </summary>
    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(700, 12, 28)]
    [InlineData(Slots + 1, 40, 40)]
    public void FeaturesPerSplitCountsSlots(int mtry, int least, int most)
    {
        var model = Fit(
            Texts(600),
            Options(Y, Words, Noise)
                .With(options =>
                    (options.FeaturesPerSplit, options.MaximumDepth, options.NumberOfTrees) = (mtry, 1, 40)
                )
        );

        Assert.InRange(Enumerable.Range(0, 40).Count(tree => model.GetTree(tree).FeatureName == "X[5]"), least, most);
    }

    [Theory]
    [InlineData(FrechetSplitter.RandomPairs)]
    [InlineData(FrechetSplitter.TwoMeans)]
    [InlineData(FrechetSplitter.PurelyRandom)]
    public void NewRowsAreRoutedAsTrainingRowsWereWithGapsAndNegativeValues(FrechetSplitter splitter)
    {
        var random = new Random(1);
        float Draw() =>
            random.Next(20) > 0 ? 0
            : random.Next(4) == 0 ? float.NaN
            : random.Next(-3, 4);
        float[] Row(int row) => [.. Enumerable.Range(0, 70).Select(_ => row % 9 == 0 ? float.NaN : Draw())];
        Table data = new Table().Vectors("X", Enumerable.Range(0, 80).Select(Row)).Scalars("Y", Uniform(80));
        var options = new FrechetTreeTrainer.Options
        {
            Label = Y,
            Features = [Words],
            Splitter = splitter,
            Pruning = FrechetPruning.None,
            Outputs = new() { NumberOfNeighbors = 80 },
        };

        var tree = Reload(Context.Regression.Trainers.FrechetTree(options).Fit(data));

        Assert.InRange(tree.LeafCount, 20, 80);
        Assert.All(Scores(tree, data)["NeighborRows"], (mates, row) => Assert.Contains($"{row}", mates.Split(' ')));
    }

    [Fact]
    public void AGapInOneSlotCanBeLearnedFrom()
    {
        double[] us = Uniform(200);
        float[] Row(double u) => [.. Enumerable.Range(0, 100).Select(slot => slot == 7 && u > 0.5 ? float.NaN : 0)];
        Table data = new Table().Vectors("X", us.Select(Row)).Scalars("Y", us.Select(u => Math.Round(u)));

        Assert.Equal(0, Fit(data, Y, Words).OutOfBag.Error, 1e-12);
    }

    [Fact]
    public void ABadValueIsRefusedWithItsSlot()
    {
        var row = new VBuffer<float>(Slots, 1, [float.PositiveInfinity], [1234]);
        Table data = Texts(1).Add("X", new VectorDataViewType(NumberDataViewType.Single, Slots), new[] { row });

        Refuses<InvalidDataException>(() => Fit(data, Y, Words), "'X'", "slot 1234", "infinite");
    }

    [Fact]
    public void SavedShardsMergeIntoTheForestOfOneRun()
    {
        FrechetForestTransformer Shard(int first, int count) =>
            Fit(
                Texts(100),
                Options(Y, Words)
                    .With(options =>
                        (options.FirstTreeIndex, options.NumberOfTrees, options.ComputeImportance) = (
                            first,
                            count,
                            true
                        )
                    )
            );

        var merged = FrechetForestTransformer.Merge(Reload(Shard(3, 5)), Reload(Shard(0, 3)));

        Assert.Equal(Payload.Of(Shard(0, 8)), Payload.Of(merged));
    }

    /// <summary>Made dense, the rows alone would take 200 MB.</summary>
    [Fact]
    public Task HashedLevelsCostWhatIsPresent() => Capped(40, () =>
        {
            double[] us = Uniform(400);
            Table data = new Table()
                .Texts("Level", us.Select(u => $"level {(int)(20 * u)}"))
                .Scalars("Y", us.Select(u => (float)u));
            IDataView hashed = Context
                .Transforms.Categorical.OneHotHashEncoding("X", "Level")
                .Fit(data)
                .Transform(data);

            IDataView scored = Reload(Fit(hashed, Y, Words)).Transform(hashed);

            Assert.InRange(Context.Regression.Evaluate(scored, "Y").RSquared, 0.98, 1);
        });

    /// <summary>Made dense, the rows alone would take 8 GB.</summary>
    [Fact]
    public Task ALargeTableCostsWhatIsPresent() => Capped(150, () =>
        {
            Table data = Texts(20_000, slots: 50_000);

            var model = Fit(data, Options(Y, Words).With(options => options.NumberOfTrees = 2));

            Assert.InRange(Context.Regression.Evaluate(Reload(model).Transform(data), "Y").RSquared, 0.95, 1);
        });

    internal static Table Texts(int count, int seed = 1, int slots = Slots)
    {
        var random = new Random(seed);
        VBuffer<float> Draw(int row)
        {
            IEnumerable<int> telling = ((int[])[5, 9]).Where(_ => random.NextDouble() < 0.3);
            int[] words = [.. telling.Union(Enumerable.Range(0, 6).Select(_ => random.Next(10, slots))).Order()];
            return new VBuffer<float>(slots, words.Length, [.. words.Select(_ => 1f)], words);
        }

        VBuffer<float>[] rows = [.. Enumerable.Range(0, count).Select(Draw)];
        float LabelOf(VBuffer<float> row) =>
            (2 * row.GetItemOrDefault(5)) - row.GetItemOrDefault(9) + (0.2f * random.NextSingle());
        return new Table()
            .Add("X", new VectorDataViewType(NumberDataViewType.Single, slots), rows)
            .Scalars("Y", rows.Select(LabelOf))
            .Scalars("Noise", Uniform(count, seed + 1000));
    }
}
