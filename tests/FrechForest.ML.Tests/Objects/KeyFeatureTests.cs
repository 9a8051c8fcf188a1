using Microsoft.ML;

namespace FrechForest.ML.Tests.Objects;

public sealed class KeyFeatureTests : ModelTest
{
    private static readonly string[] Sites = ["Oslo", "Lima", "Pune"];

    [Fact]
    public void KeysThatWereMappedSeparatelyAndTextAreMatchedByValue()
    {
        FrechetTreeTransformer tree = Reload(Tree(Mapped(new Table().Texts("X", Rounds(Sites)))));
        Table scoring = new Table().Texts("X", ["Pune", "Oslo", "Lima"]);

        Assert.Equal([30, 10, 20], Floats(tree.Transform(Mapped(scoring))));
        Assert.Equal([30, 10, 20], Floats(tree.Transform(scoring)));
    }

    [Fact]
    public void KeysOfNumbersAreMatchedByValue() =>
        Assert.Equal(
            [30, 10, 20],
            Floats(
                Tree(Mapped(new Table().Scalars("X", Rounds([7, 0, 5]))))
                    .Transform(Mapped(new Table().Scalars("X", [5, 7, 0])))
            )
        );

    [Fact]
    public void AnUnseenValueIsMissingWhateverItsNumber()
    {
        FrechetTreeTransformer tree = Tree(Mapped(new Table().Texts("X", Rounds(Sites))));
        float[] scores = Floats(tree.Transform(Mapped(new Table().Texts("X", ["Rome", "Bern", "Kyiv", ""]))));

        Assert.All(scores, score => Assert.Equal(scores[^1], score));
    }

    [Fact]
    public void NodesShowTheValues()
    {
        FrechetNode root = Tree(Mapped(new Table().Texts("X", Rounds(Sites)))).Root;

        Assert.Contains(root.LeftRepresentative, Sites);
        Assert.Contains(root.RightRepresentative, Sites);
    }

    [Fact]
    public void BareNumbersCannotStandForKeysThatHadValues() =>
        Refuses<ArgumentException>(
            () => Tree(Mapped(new Table().Texts("X", Rounds(Sites)))).Transform(new Table().Keys("X", 3, [1])),
            "'X' must be text or a key with KeyValues"
        );

    [Fact]
    public void KeysThatHadNoValuesAreMatchedByNumber() =>
        Assert.Equal(
            [10, 20],
            Floats(
                Tree(new Table().Keys("X", 3, Rounds([1u, 2u, 3u])).Scalars("Y", Rounds([10f, 20, 30])))
                    .Transform(Mapped(new Table().Texts("X", ["b", "a"])))
            )
        );

    [Fact]
    public Task TheSparseValuesOfAHashedKeyStaySparse() => Capped(50, () =>
        {
            Table data = new Table().Texts("X", Rounds(Sites)).Scalars("Y", Rounds([10f, 20, 30]));
            IDataView hashed = Context
                .Transforms.Conversion.Hash("X", numberOfBits: 28, maximumNumberOfInverts: 1)
                .Fit(data)
                .Transform(data);

            Assert.Equal(Floats(data, "Y"), Floats(Tree(hashed).Transform(hashed)));
        });

    private static IEnumerable<T> Rounds<T>(T[] values) => Enumerable.Range(0, 30).Select(row => values[row % 3]);

    /// <summary>Keys in order of appearance, and the labels 10, 20, 30 in turn.</summary>
    private IDataView Mapped(Table table)
    {
        table.Scalars("Y", Rounds([10f, 20, 30]).Take(table.Count));
        return Context.Transforms.Conversion.MapValueToKey("X").Fit(table).Transform(table);
    }

    private FrechetTreeTransformer Tree(IDataView data) =>
        Context
            .Regression.Trainers.FrechetTree(
                new FrechetTreeTrainer.Options
                {
                    Label = Y,
                    Features = [FrechetColumn.Category("X")],
                    Pruning = FrechetPruning.None,
                    NumberOfThreads = 1,
                }
            )
            .Fit(data);
}
