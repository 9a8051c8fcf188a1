using FrechForest.ML.Tests.HeldOut;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Pipelines;

/// <summary>A cursor scores rows in blocks. Nothing but its speed may show that.</summary>
public sealed class BatchScoringTests : ModelTest
{
    private static readonly FrechetOutputOptions Outputs = new() { RegionLevel = 0.8, NumberOfNeighbors = 2 };

    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public void EveryKindScoresTheSameByRowAndByBlock(string kind)
    {
        var model = Fit(Rows(kind), Options(Noise, Feature(kind), Y).With(options => options.Outputs = Outputs));
        AssertSameByRowAndByBlock(model, Rows(kind, count: 150, seed: 2));
    }

    /// <summary>
    /// Many trees on few rows share their distances, and few trees on many rows measure pair by pair.
    /// </summary>
    [Theory]
    [InlineData(40, 100, 1, 48)]
    [InlineData(900, 4, 1, 48)]
    [InlineData(900, 4, 1, 13)]
    [InlineData(600, 4, 2, 37)]
    [InlineData(600, 4, 3, 5)]
    public void NoisyCurvesWithGapsScoreTheSameByRowAndByBlock(int rows, int trees, int dimensions, int points)
    {
        Table Curves(int count, int seed)
        {
            var draws = new Draws(count, seed);
            double[] ValuesOf(int row) => row % 11 == 0 ? [] : Uniform(points * dimensions, (10_000 * seed) + row);
            return new Table().Scalars("Y", draws.Uniform()).Ragged("X", draws.Of(ValuesOf));
        }

        var options = Options(Y, FrechetColumn.Trajectory("X", dimensions))
            .With(options => (options.NumberOfTrees, options.Outputs) = (trees, Outputs));
        AssertSameByRowAndByBlock(Fit(Curves(rows, 1), options), Curves(1300, 2));
    }

    [Fact]
    public void ABadRowFailsInItsTurnAndAlone()
    {
        Table data = Rows(count: 50, seed: 2)
            .Scalars("X", Uniform(50).Select((u, row) => row == 20 ? double.PositiveInfinity : u));
        data.OnRow = row => _ = row == 40 ? throw new IOException("The disk is gone.") : 0;
        IDataView scored = Fit(Rows(), Y, X).Transform(data);
        using DataViewRowCursor cursor = scored.GetRowCursor([scored.Schema["Score"]]);
        ValueGetter<float> getScore = cursor.GetGetter<float>(scored.Schema["Score"]);
        float score = 0;

        for (int row = 0; row < 40; row++)
        {
            Assert.True(cursor.MoveNext());
            if (row == 20)
                Assert.Contains(
                    "row 20",
                    Assert.Throws<InvalidDataException>(() => getScore(ref score)).Message,
                    StringComparison.Ordinal
                );
            else
                getScore(ref score);
            Assert.Equal(Uniform(50)[row == 20 ? 19 : row], score, 0.1);
        }

        Assert.Throws<IOException>(() => cursor.MoveNext());
    }

    [Fact]
    public void ASourceThatHandsOutItsOwnArraysIsLeftAsItWas()
    {
        Table data = Rows("vector");
        Dictionary<string, string[]> scored = Cells(Fit(data, Y, Feature("vector")).Transform(data));

        Assert.Equal(Cells(Rows("vector"))["X"], Cells(data)["X"]);
        Assert.Equal(Cells(data)["X"], scored["X"]);
    }

    [Fact]
    public void AStreamIsNotReadAheadSinceItsNextRowMayNotExistYet()
    {
        int produced = 0;
        IEnumerable<Reading> Live()
        {
            while (true)
                yield return new Reading { X = 0.01f * ++produced };
        }

        IDataView scored = Fit(Rows(), Y, X).Transform(Context.Data.LoadFromEnumerable(Live()));

        Assert.Equal([1, 2, 3], scored.GetColumn<float>("Score").Select(_ => produced).Take(3));
    }

    private static void AssertSameByRowAndByBlock(FrechetForestTransformer model, Table data)
    {
        Dictionary<string, string[]> byRow = Cells(model.Transform(new OfUnknownLength(data)), data.Count);
        Assert.Equal(byRow, Cells(model.Transform(data), data.Count));
        Assert.True(byRow["Score"].Distinct().Count() > 20);
    }

    private sealed class Reading
    {
        public float X { get; set; }
    }

    /// <summary>A source that may be live, and so is scored a row at a time.</summary>
    private sealed class OfUnknownLength(IDataView data) : IDataView
    {
        public bool CanShuffle => false;

        public DataViewSchema Schema => data.Schema;

        public long? GetRowCount() => null;

        public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random rand = null) =>
            data.GetRowCursor(columnsNeeded);

        public DataViewRowCursor[] GetRowCursorSet(
            IEnumerable<DataViewSchema.Column> columnsNeeded,
            int n,
            Random rand = null
        ) => [GetRowCursor(columnsNeeded)];
    }
}
