using FrechForest.Forests;
using FrechForest.ML.Tests.Compatibility;
using FrechForest.Storage;

namespace FrechForest.ML.Tests.Saving;

/// <summary>The bit codes of a forest for scoring only.</summary>
public sealed class PackedTreeTests : ModelTest
{
    [Fact]
    public void EachCodeComesBackAtTheEndsOfItsRange()
    {
        int[] bounds = [1, 2, 3, 5, 64, 65, 10_000, 1 << 30, int.MaxValue];
        (int Value, int Bound)[] cases =
        [
            .. bounds.SelectMany(bound => new[] { 0, bound / 3, bound / 2, bound - 1 }.Select(value => (value, bound))),
        ];
        var writer = new ModelWriter();
        var bits = new BitWriter(writer);
        foreach (var (value, bound) in cases)
        {
            bits.WriteBelow(value, bound);
            bits.WriteGamma(value + 1);
            bits.WriteRice(value, 2, bound);
        }

        bits.Finish();
        var reader = new ModelReader(writer.ToChunks());
        var read = new BitReader(reader);

        Assert.All(cases, each =>
            Assert.Equal(
                (each.Value, each.Value + 1, each.Value),
                (read.ReadBelow(each.Bound), read.ReadGamma(), read.ReadRice(2, each.Bound))
            )
        );
        Assert.Equal(0, reader.Remaining);
    }

    [Fact]
    public void CodesThatNoWriterGivesAreRefused()
    {
        static BitReader Over(params byte[] bytes) => new(new ModelReader([bytes]));
        BitReader padded = Over(0b10);
        padded.ReadBool();

        Refuses<InvalidDataException>(() => Over(255, 255, 255, 255, 255).ReadGamma(), "out of range");
        Refuses<InvalidDataException>(() => Over(0b110_1).ReadRice(2, bound: 7), "out of range");
        Refuses<InvalidDataException>(() => Over(0).ReadBelow(0), "empty table");
        Refuses<InvalidDataException>(() => Over(0).ReadBits(9), "ends early");
        Assert.Throws<InvalidDataException>(padded.Finish);
    }

    /// <summary>The order of a leaf's rows decides the last bits of a mean, which float scores seldom show.</summary>
    [Theory]
    [InlineData("forest-gaps")]
    [InlineData("tree-gaps")]
    [InlineData("forest-purely-random")]
    [InlineData("forest-many-levels")]
    [InlineData("forest-no-splits")]
    public void TreesComeBackExactly(string fixture)
    {
        var whole = (FrechetTransformer)SavedModel.OfVersion2(fixture).Load();
        Forest packed = Payload.Load(Payload.Of(whole.ToScoringOnly())).Trained.Forest;

        Assert.Equal(whole.Trained.Forest.Trees.Select(Parts), packed.Trees.Select(Parts));
    }

    [Fact]
    public void EveryTruncationIsRefused()
    {
        byte[] payload = Payload.Of(Fit(Rows(count: 8), Y, X).ToScoringOnly());

        Assert.All(payload, (_, length) =>
            Refuses<InvalidDataException>(() => Payload.Load(payload[..length]), "damaged")
        );
    }

    private static long[] Parts(BaggedTree bagged) =>
        [
            bagged.Index,
            .. bagged.Tree.LeafStarts,
            .. bagged.Tree.LeafRows,
            .. bagged.Tree.Nodes.SelectMany(node =>
                new[]
                {
                    node.LeftChild,
                    node.RightChild,
                    node.Split.Feature,
                    node.Split.View,
                    node.Split.Left,
                    node.Split.Right,
                    node.Split.MissingGoesRight ? 1 : 0,
                }
            ),
        ];
}
