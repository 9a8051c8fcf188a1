using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests;

/// <summary>The columns <c>Novelty</c> and <c>Leaves</c>.</summary>
public sealed class NoveltyTests : ModelTest
{
    private static readonly FrechetOutputOptions Both = new() { Novelty = true, Leaves = true };

    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public void FreshRowsOfEveryKindAreAboutUniformAndALoadedModelAgrees(string kind)
    {
        var model = Fit(Rows(kind, count: 200), Y, Feature(kind), Noise).WithOutputs(Both);
        Table fresh = Rows(kind, count: 200, seed: 7);

        // Two samples of 200 from one distribution are this far apart once in a thousand times.
        Assert.InRange(DistanceFromUniform(Novelty(model, fresh)), 0, 0.195);
        Assert.Equal(Scores(model, fresh), Scores(Reload(model), fresh));
    }

    [Fact]
    public void FarRowsAndOddCombinationsStandOutAmongNoise()
    {
        // Slots 0 and 1 nearly agree, and the other 18 are independent.
        static double[][] Draw(int count, int seed)
        {
            double[][] rows = [.. Additive.Draw(20 * count, seed, 0).Chunk(20)];
            Array.ForEach(rows, row => row[1] = row[0] + (0.1 * row[1]));
            return rows;
        }

        static Table Of(IEnumerable<double[]> rows) =>
            new Table().Vectors("X", rows).Scalars("Y", rows.Select(row => row[5]));
        var model = Fit(Of(Draw(1500, 1)), Y, FrechetColumn.Scalars("X")).WithOutputs(Both);
        float[] Changed(Action<double[]> change)
        {
            double[][] rows = Draw(100, 3);
            Array.ForEach(rows, change);
            return Novelty(model, Of(rows));
        }

        float[] fresh = Novelty(model, Of(Draw(1000, 2)));

        Assert.InRange(DistanceFromUniform(fresh), 0, 0.08);
        Assert.InRange(fresh.Count(novelty => novelty > 0.95), 25, 75);
        Assert.InRange(Changed(row => row[7] = 1.5).Min(), 0.99, 1);
        Assert.InRange(Changed(row => row[7] = 1e25).Min(), 0.99, 1);
        Assert.InRange(Changed(row => row[7] = double.NaN).Min(), 0.99, 1);
        Assert.InRange(Changed(row => row[1] = (row[0] + 0.5) % 1).Min(), 0.99, 1);
    }

    [Fact]
    public void AnEmptyRegionBetweenTheRowsStandsOut()
    {
        // The rows lie on a ring, whose middle is near the mean, and within every range.
        double[] angles = [.. Additive.Draw(300, 1, 0).Select(u => 2 * Math.PI * u)];
        Table ring = new Table()
            .Scalars("X", angles.Select(Math.Cos))
            .Scalars("Noise", angles.Select(Math.Sin))
            .Scalars("Y", angles);
        var model = Fit(ring, Y, X, Noise).WithOutputs(Both);

        Assert.InRange(
            Novelty(model, new Table().Scalars("X", [0.0, 0.3]).Scalars("Noise", [0.0, -0.3])).Min(),
            0.99,
            1
        );
    }

    [Fact]
    public void RowsOfOneSubjectAreHeldOutTogether()
    {
        static Table Visits(int seed)
        {
            double[][] subjects = [.. Additive.Draw(5 * 150, seed, 0).Chunk(5)];
            int[] subjectOf = [.. Enumerable.Range(0, 900).Select(row => row / 6)];
            return new Table()
                .Vectors("X", subjectOf.Select(subject => subjects[subject]))
                .Scalars("Subject", subjectOf)
                .Scalars("Y", subjectOf.Select(subject => subjects[subject][0]));
        }

        double Distance(string key)
        {
            var options = Options(Y, FrechetColumn.Scalars("X"))
                .With(own => (own.SamplingKeyColumnName, own.Outputs) = (key, Both));
            return DistanceFromUniform(Novelty(Reload(Fit(Visits(1), options)), Visits(2)));
        }

        Assert.InRange(Distance("Subject"), 0, 0.2);
        Assert.InRange(Distance(null), 0.4, 1);
    }

    [Fact]
    public void ManyRareLevelsDoNotMakeEveryFreshRowNovel()
    {
        static Table Levels(int seed) =>
            Rows(count: 600, seed: seed).Texts("X", Additive.Draw(600, seed, 0).Select(u => $"{(int)(800 * u)}"));
        var model = Fit(Levels(1), Y, Feature("text"), Noise).WithOutputs(Both);

        Assert.InRange(Novelty(model, Levels(2)).Count(novelty => novelty > 0.9), 15, 90);
    }

    [Fact]
    public void AModelSavedWithoutTheScoreHoldsNoRowsForItAndTakesThemFromItsData()
    {
        Table data = Rows("curve").Scalars("Y", Uniform(60).Select((u, row) => row == 3 ? double.NaN : u));
        FrechetForestTransformer trained = Fit(data, Y, Feature("curve"), Noise),
            loaded = Reload(trained);
        Table fresh = Rows("curve", seed: 2);

        FrechetForestTransformer mended = loaded.WithNovelty(data.Only("X", "Noise"));

        Assert.Equal(Scores(trained.WithOutputs(Both), fresh), Scores(Reload(mended).WithOutputs(Both), fresh));
        Assert.True(Save(trained).Length < Save(mended).Length);
        Refuses<ArgumentException>(() => loaded.WithOutputs(Both), "WithNovelty");
        Refuses<ArgumentException>(() => loaded.WithNovelty(Rows("curve", count: 59)), "59 rows", "had 60");
        Refuses<ArgumentException>(() => Fit(Rows(count: 1), Y, X).WithOutputs(Both), "at least two rows");
    }

    [Fact]
    public void LeavesAreThoseOfTheTreesFromLeftToRight()
    {
        Table data = Rows();
        var model = Fit(data, Y, X, Noise).WithOutputs(new() { Leaves = true });
        static IEnumerable<FrechetNode> LeavesOf(FrechetNode node) =>
            node.IsLeaf ? [node] : LeavesOf(node.Left).Concat(LeavesOf(node.Right));

        int[][] leaves = [.. model.Transform(data).GetColumn<int[]>("Leaves")];

        foreach (int tree in Enumerable.Range(0, model.NumberOfTrees))
        {
            foreach (var (number, leaf) in LeavesOf(model.GetTree(tree)).Index())
                Assert.All(leaf.GetTrainingRows(), row => Assert.Equal(number, leaves[row][tree]));
        }
    }

    [Fact]
    public void TheEstimatorAnnouncesThePrefixedColumns()
    {
        Table data = Rows();
        var trainer = Context.Regression.Trainers.FrechetForest(
            Options(Y, X).With(options => options.Outputs = Both with { ColumnPrefix = "My" })
        );

        // A later stage checks its input against the announced schema.
        var model = trainer
            .Append(Context.Transforms.Conversion.ConvertType("Floats", "MyLeaves"))
            .Append(Context.Transforms.Concatenate("All", "Floats", "MyNovelty"))
            .Fit(data);

        Assert.Equal(21, ((VectorDataViewType)model.GetOutputSchema(data.Schema)["All"].Type).Size);
        Assert.Equal(["Score"], Scores(Fit(data, Y, X), data).Keys);
    }

    private static float[] Novelty(FrechetForestTransformer model, IDataView data) =>
        Floats(model.Transform(data), "Novelty");

    /// <summary>Kolmogorov's statistic.</summary>
    private static double DistanceFromUniform(float[] values) =>
        values.Order().Select((value, rank) => Math.Abs(value - ((rank + 0.5) / values.Length))).Max();
}
