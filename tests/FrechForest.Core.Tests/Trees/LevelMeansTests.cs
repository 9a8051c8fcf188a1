using FrechForest.Runtime;
using FrechForest.Spaces.Categories;
using FrechForest.Spaces.Features;
using FrechForest.Storage;
using static FrechForest.Core.Tests.Trees.Growing;

namespace FrechForest.Core.Tests.Trees;

public sealed class LevelMeansTests
{
    private const int Levels = 40;
    private const int RowsEach = 10;

    private static readonly int[] LevelOf = [.. Enumerable.Range(0, Levels * RowsEach).Select(row => row / RowsEach)];
    private static readonly double[] Effects = Uniform(Levels, 1);
    private static readonly double[] Ones = Array.ConvertAll(LevelOf, _ => 1.0);

    /// <summary>With no noise the least prior wins, a quarter of a row.</summary>
    [Fact]
    public void AMeanIsTheWeightedMeanOfItsDrawnRowsShrunkToTheOverallOne()
    {
        double[] weights = [.. LevelOf.Select((_, row) => (double)(row % 3))];
        double[] labels =
        [
            .. LevelOf.Select((level, row) => weights[row] == 0 ? 1e6 : Effects[level] + (row % 2 * 0.01)),
        ];
        int[] drawn = [.. Enumerable.Range(0, labels.Length).Where(row => weights[row] > 0)];
        double overall = drawn.Sum(row => weights[row] * labels[row]) / weights.Sum();
        double prior = 0.25 * drawn.Average(row => weights[row]);

        LevelMeans means = Learn(labels, weights);

        Assert.All(drawn.GroupBy(row => LevelOf[row]), rows =>
            Assert.Equal(
                rows.Sum(row => weights[row] * (labels[row] - overall)) / (rows.Sum(row => weights[row]) + prior),
                means[rows.Key][0],
                1e-6
            )
        );
    }

    [Fact]
    public void RowsOfOneSubjectTellEachOtherNothing()
    {
        double[] labels = Array.ConvertAll(LevelOf, level => Effects[level]);

        Assert.NotNull(Learn(labels, Ones));
        Assert.Null(Learn(labels, Ones, groups: LevelOf));
    }

    [Fact]
    public void SharedMeansAreSavedOnceAndMustFitTheLevels()
    {
        LevelMeans means = Learn(Array.ConvertAll(LevelOf, level => Effects[level]), Ones);
        Level[] plain = [.. Enumerable.Range(0, Levels).Select(number => new Level(number))];
        var (writer, codec) = (new ModelWriter(), new LevelCodec(plain));
        writer.WriteList([new Level(3, means), plain[7], new Level(5, means)], level => codec.Write(writer, level));
        Level[] Read(Level[] known)
        {
            var (reader, fresh) = (new ModelReader(writer.ToChunks()), new LevelCodec(known));
            return reader.ReadList(() => fresh.Read(reader));
        }

        Level[] read = Read(plain);

        Assert.Equal([new Level(3, read[0].Means), plain[7], new Level(5, read[0].Means)], read);
        Assert.Equal(means[9][0], read[0].Means[9][0]);
        Assert.Throws<InvalidDataException>(() => Read([.. plain, new Level(Levels)]));
    }

    private static LevelMeans Learn(double[] labels, double[] weights, int[] groups = null) =>
        new LevelEncoder([.. Enumerable.Range(0, labels.Length).Chunk(RowsEach)], labels.Length).Learn(
            new TreeSample(Array.ConvertAll(labels, label => new[] { label }), weights, groups),
            RandomStream.For(1, 0)
        );
}
