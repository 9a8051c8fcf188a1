using FrechForest.Spaces;
using FrechForest.Spaces.Custom;
using FrechForest.Storage;
using FrechForest.UserSpaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Objects;

public sealed class CustomSpaceTests : ModelTest
{
    [Theory]
    [InlineData("Leaves")]
    [InlineData("NeighborRows")]
    public void ABadAnswerToTreesWithoutAShareNamesItsRow(string column)
    {
        var space = new Scripted();
        Table data = Rows("custom-floats");
        var options = Options(Y, FrechetColumn.Custom("X", space))
            .With(options => options.Outputs = new() { Leaves = true, NumberOfNeighbors = 1 });
        var ensemble = Learner.Of(Learner.Trainer(Context, Learner.Ensemble, options).Fit(data));
        IDataView scored = ensemble.Model.Transform(data);
        using DataViewRowCursor cursor = scored.GetRowCursor(scored.Schema);
        var (score, cell) = (0f, default(VBuffer<int>));
        cursor.MoveNext();
        cursor.GetGetter<float>(scored.Schema["Score"])(ref score);
        space.Answer = (_, _) => -1;

        var refusal = Assert.Throws<InvalidDataException>(() =>
            cursor.GetGetter<VBuffer<int>>(scored.Schema[column])(ref cell)
        );

        Assert.Equal(0, ensemble.Blend.Forest);
        Assert.StartsWith("Column 'X', row 0", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ADistanceAlonePredictsTheMedoid()
    {
        Table data = new Table().Scalars("X", [1, 1, 1]).Texts("Y", ["aaaa", "aabb", "bbbb"]);
        Assert.Equal(
            "aabb",
            Context
                .Regression.Trainers.FrechetTree(Label("custom-text"), [X])
                .Fit(data)
                .Transform(data)
                .GetColumn<string>("Score")
                .First()
        );
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(-1)]
    [InlineData(1e39)]
    public void AnImpossibleDistanceIsNamedByColumnAndRow(double answer)
    {
        var space = new Scripted { Answer = (a, b) => a == 99 || b == 99 ? answer : Math.Abs(a - b) };
        FrechetColumn column = FrechetColumn.Custom("X", space);
        Table spoiled = Rows(count: 8).Scalars("X", [99f, 1, 2, 3, 4, 5, 6, 7]);

        Refuses<InvalidDataException>(() => Fit(spoiled, Y, column), "Column 'X', row 0 ", "distance of Scripted");
        Refuses<InvalidDataException>(() => Fit(spoiled, column, Y), "Column 'X', row 0 ", "distance of Scripted");
        Refuses<InvalidDataException>(
            () => Floats(Fit(Rows(), Y, column).Transform(spoiled)),
            "Column 'X', row 0 ",
            "distance of Scripted"
        );
    }

    [Fact]
    public void AnImpossibleDistanceIsExplainedAfterTrainingToo()
    {
        var space = new Scripted();
        var model = Fit(Rows(), FrechetColumn.Custom("Y", space), X);
        space.Answer = (_, _) => double.NaN;

        Assert.All<Func<object>>(
            [
                () => model.OutOfBag.ErrorByTreeCount,
                () => Vectors(model.OutOfBag.Predictions),
                () => model.GetTree(0).GetPrediction(),
                () => FrechetForestTransformer.Merge(model).OutOfBag.Error,
                () => Vectors(model.Transform(Rows())),
            ],
            use => Refuses<InvalidDataException>(use, "Column 'Y', row ", "distance of Scripted")
        );
    }

    [Fact]
    public void AUsersExceptionComesOutAsItself()
    {
        var (space, mine) = (new Scripted(), new DivideByZeroException());
        var model = Fit(Rows(), Y, FrechetColumn.Custom("X", space));
        space.Answer = (_, _) => throw mine;

        Assert.All<Func<object>>(
            [
                () =>
                    Fit(
                        Rows(),
                        Options(Y, FrechetColumn.Custom("X", space)).With(options => options.NumberOfThreads = 4)
                    ),
                () =>
                    Fit(
                        Rows(),
                        Options(FrechetColumn.Custom("Y", space), X).With(options => options.NumberOfThreads = 4)
                    ),
                () => Context.Regression.Trainers.FrechetTree(Y, [FrechetColumn.Custom("X", space)]).Fit(Rows()),
                () => Fit(Rows(), Options(Y, X).With(options => options.Progress = new Told(_ => throw mine))),
                () => Floats(model.Transform(Rows())),
            ],
            use => Assert.Same(mine, Assert.Throws<DivideByZeroException>(use))
        );
    }

    [Fact]
    public void ASpaceThatWouldNotComeBackTheSameIsNotSaved()
    {
        var hidden = new Scripted { Answer = (a, b) => Math.Sqrt(Math.Abs(a - b)) };

        Refuses<InvalidOperationException>(
            () => Save(Fit(Rows(), Y, FrechetColumn.Custom("X", hidden))),
            "Scripted",
            "Make all its settings public"
        );
        Refuses<InvalidOperationException>(
            () => Save(Fit(Rows(), Y, FrechetColumn.Custom("X", new Unbuildable(2)))),
            "Unbuildable",
            "could not be loaded again"
        );
        Refuses<InvalidOperationException>(
            () => Fit(Rows(), Y, FrechetColumn.Custom("X", new Unwritable())),
            "Unwritable",
            "JsonIgnore"
        );
        Refuses<ArgumentException>(() => FrechetColumn.Custom("X", new Unmarked()), "[FrechetSpace]");
    }

    [Theory]
    [InlineData(
        "FrechForest.ML.Tests",
        "FrechForest.ML.Tests.Objects.CustomSpaceTests+Unmarked",
        "{}",
        "marked with [FrechetSpace]"
    )]
    [InlineData("System.Private.CoreLib", "System.Text.StringBuilder", "{}", "marked with [FrechetSpace]")]
    [InlineData("FrechForest.UserSpaces", "FrechForest.UserSpaces.Mismatches", "{}", "not an IMetricSpace<Single[]>")]
    [InlineData("FrechForest.UserSpaces", "FrechForest.UserSpaces.Minkowski[]", "{}", "not a plain name")]
    [InlineData("../FrechForest.UserSpaces", "FrechForest.UserSpaces.Minkowski", "{}", "not a plain name")]
    [InlineData("Elsewhere", "Elsewhere.Space", "{}", "Reference the assembly Elsewhere")]
    [InlineData("FrechForest.UserSpaces", "FrechForest.UserSpaces.Minkowski", "{\"Power\":[]}", "cannot be rebuilt")]
    public void AFileConstructsOnlyMarkedSpaces(string assembly, string type, string settings, string cause)
    {
        var writer = new ModelWriter();
        Array.ForEach([assembly, type, settings], writer.WriteText);

        Assert.Null(
            Refuses<InvalidDataException>(
                () => CustomSpaceCodec.Read<float[]>(new ModelReader(writer.ToChunks())),
                cause
            ).InnerException
        );
    }

    [Fact]
    public void ASpacesSettingsAreSaved() =>
        Assert.Equal(1.5, Assert.IsType<Minkowski>(CustomSpaceCodec.RoundTrip(new Minkowski(1.5))).Power);

    private class Unmarked : IMetricSpace<float[]>
    {
        public double Distance(float[] a, float[] b) => Math.Abs(a[0] - b[0]);
    }

    [FrechetSpace]
    private sealed class Unbuildable(int unused) : Unmarked
    {
        public int Twice => 2 * unused;
    }

    [FrechetSpace]
    private sealed class Unwritable : Unmarked
    {
        public Func<double, double> Shape { get; } = Math.Sqrt;
    }
}
