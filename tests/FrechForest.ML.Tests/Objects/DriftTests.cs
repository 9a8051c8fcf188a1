using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Objects;

/// <summary>Data to score that a model would misread are warned of, once, and ordinary data are not.</summary>
public sealed class DriftTests : CurveTest
{
    private static readonly FrechetColumn Dated = FrechetColumn.Curve("Wave", "Day");

    [Theory]
    [InlineData(18700)]
    [InlineData(18321)]
    [InlineData(17000)]
    public void OtherDatesAreWarnedOfOnceWithTheRemedy(int firstDay)
    {
        List<string> warnings = WarningsOf(Context);
        var model = Fit(Visits(_ => 18300), Y, Dated);

        Floats(model.Transform(Visits(_ => firstDay)));
        Floats(model.Transform(Visits(_ => firstDay + 1)));

        Says(Assert.Single(warnings), "'Wave'", "'Day'", "18300 to 18377", "FromStart()");
    }

    [Fact]
    public void TheRemedyWorksAndDrawsNoComplaint()
    {
        List<string> warnings = WarningsOf(Context);

        var model = Fit(Visits(_ => 18300), Y, Dated.FromStart());

        Assert.InRange(Explained(model, Visits(_ => 18700, seed: 2), Y), 0.95, 1);
        Assert.Empty(warnings);
    }

    [Fact]
    public void ACutThatEmptiesRowsAtOtherDatesIsWarnedOf()
    {
        List<string> warnings = WarningsOf(Context);

        Floats(Fit(Visits(_ => 18300), Y, Dated.Until(18342)).Transform(Visits(_ => 18700)));

        Says(Assert.Single(warnings), "'Wave'", "FromStart()");
    }

    [Fact]
    public void ADistanceThatIgnoresTimeDrawsNoComplaint()
    {
        List<string> warnings = WarningsOf(Context);
        FrechetColumn warped = FrechetColumn.Curve("Wave", "Day", CurveSpace.DynamicTimeWarping());

        Assert.InRange(Explained(Fit(Visits(_ => 18300), Y, warped), Visits(_ => 18700, seed: 2), Y), 0.95, 1);
        Assert.Empty(warnings);
    }

    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public void OrdinaryDataDrawNoComplaint(string kind)
    {
        List<string> warnings = WarningsOf(Context);

        Floats(Fit(Rows(kind), Y, Feature(kind)).Transform(Rows(kind, count: 300, seed: 2)));

        Assert.Empty(warnings);
    }

    [Fact]
    public void RowsThatAreFollowedForLongerThanAnyInTrainingAreOrdinary()
    {
        static Table FollowUps(int count, int seed) =>
            new Table()
                .Scalars("Y", Uniform(count, seed))
                .Ragged("Wave", Uniform(count, seed).Select(u => Series(2 - (int)(5 * Math.Log(u)), visit => visit)));
        List<string> warnings = WarningsOf(Context);
        var (training, fresh) = (FollowUps(100, 1), FollowUps(500, 2));

        Floats(
            Fit(training, Options(Y, FrechetColumn.Curve("Wave")).With(options => options.NumberOfTrees = 50))
                .Transform(fresh)
        );

        Assert.True(Longest(fresh) > Longest(training));
        Assert.Empty(warnings);

        static int Longest(Table data) => data.GetColumn<double[]>("Wave").Max(curve => curve.Length);
    }

    [Fact]
    public void EachOtherSizeOfAFixedVectorIsWarnedOf()
    {
        static Table Sines(int size) =>
            new Table()
                .Scalars("Y", Uniform(80))
                .Vectors(
                    "Wave",
                    Uniform(80).Select(u => Series(size, slot => Math.Sin(2 * Math.PI * u * slot / size)))
                );
        List<string> warnings = WarningsOf(Context);
        var model = Fit(Sines(40), Y, FrechetColumn.Curve("Wave"));

        foreach (int size in (int[])[40, 20, 60, 20])
            Floats(model.Transform(Sines(size)));

        Assert.Collection(
            warnings,
            warning => Says(warning, "'Wave' has 20 slots", "40 in training"),
            warning => Says(warning, "'Wave' has 60 slots", "40 in training")
        );
    }

    [Fact]
    public void ALoadedModelWarnsTheContextThatLoadedItFromAnEngineToo()
    {
        var loading = new MLContext();
        var (trainingWarnings, warnings) = (WarningsOf(Context), WarningsOf(loading));
        ITransformer model = loading.Model.Load(new MemoryStream(Save(Fit(Visits(_ => 18300), Y, Dated))), out _);
        using var engine = loading.Model.CreatePredictionEngine<Visit, Forecast>(model);

        engine.Predict(new Visit { Wave = [1, 2], Day = [18300, 18307] });
        Assert.Empty(warnings);
        engine.Predict(new Visit { Wave = [1, 2], Day = [18700, 18707] });
        engine.Predict(new Visit { Wave = [1, 2], Day = [18800, 18807] });

        Says(Assert.Single(warnings), "'Wave'", "FromStart()");
        Assert.Empty(trainingWarnings);
    }

    [Fact]
    public void TimesToPredictAtThatNoLabelHadAreWarnedOf()
    {
        List<string> warnings = WarningsOf(Context);
        var model = Fit(Visits(_ => 18300), Dated, Y).WithOutputs(new() { TimeColumnName = "Day" });

        Vectors(model.Transform(Visits(_ => 18300)));
        Assert.Empty(warnings);
        Vectors(model.Transform(Visits(_ => 18700)));

        Says(Assert.Single(warnings), "'Day' asks for times from 18700", "FromStart()");
    }

    [Theory]
    [InlineData("feature-timed-curve", "FromStart()")]
    [InlineData("feature-pointwise", "FromStart()")]
    [InlineData("feature-curve", "12 slots, but had 8")]
    [InlineData("feature-trajectory", "gaps in some of its channels")]
    public void ModelsOfVersion1WarnToo(string fixture, string phrase)
    {
        string stem = Path.Combine(
            Repository.Root,
            "tests",
            "FrechForest.ML.Tests",
            "Compatibility",
            "Models",
            fixture
        );
        List<string> warnings = WarningsOf(Context);
        ITransformer model = Context.Model.Load(stem + ".zip", out _);
        Table drifted = new Table()
            .Scalars("Noise", [0.5])
            .Vectors("X", [Series(12, slot => slot == 3 ? double.NaN : slot)])
            .Vectors("XTime", [Series(12, slot => 100 + slot)]);

        Floats(model.Transform(Context.Data.LoadFromBinary(stem + ".idv")));
        Assert.Empty(warnings);
        Floats(model.Transform(drifted));

        Says(Assert.Single(warnings), "'X'", phrase);
    }

    [Theory]
    [MemberData(nameof(LabelKinds))]
    public void ALabelThatIsAlsoAFeatureIsWarnedOf(string kind)
    {
        List<string> warnings = WarningsOf(Context);

        Fit(Rows(label: kind, count: 12), Label(kind), Label(kind));

        Assert.Single(warnings, warning => warning.Contains("is also a feature", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(true, 42, false)]
    [InlineData(true, 49, true)]
    [InlineData(false, 42, true)]
    public void OnlyStretchesThatMayOverlapAreWarnedOf(bool isFromStart, double until, bool warns)
    {
        List<string> warnings = WarningsOf(Context);

        Fit(
            Visits(row => row % 30),
            Dated.FromStart().After(42),
            (isFromStart ? Dated.FromStart() : Dated).Until(until)
        );

        Assert.Equal(warns, warnings.Any(warning => warning.Contains("is also a feature", StringComparison.Ordinal)));
    }

    private static Table Visits(Func<int, double> firstDay, int seed = 1)
    {
        var random = new Random(seed);
        double[] labels = [.. Uniform(120, seed + 50).Select(u => 1 + (2 * u))];
        return new Table()
            .Scalars("Y", labels)
            .Ragged(
                "Wave",
                labels.Select(y => Series(12, k => (y * Math.Sin(Math.PI * k / 11)) + (0.1 * Normal(random))))
            )
            .Ragged("Day", labels.Select((_, row) => Series(12, k => firstDay(row) + (7 * k))));
    }

    private sealed class Visit
    {
        public double[] Wave { get; set; }

        public double[] Day { get; set; }
    }

    private sealed class Forecast
    {
        public float Score { get; set; }
    }
}
