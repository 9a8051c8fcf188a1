using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Objects;

/// <summary>FromStart, Until and After. Subjects enrol on days of their own, and come weekly for 12 visits.</summary>
public sealed class StretchTests : CurveTest
{
    private const int Subjects = 40;

    private static readonly FrechetColumn Weight = FrechetColumn.Curve("Weight", "Date").FromStart();
    private static readonly double[] Growths = Uniform(Subjects);

    public static TheoryData<string> CurveKinds =>
        ["curve", "ragged-curve", "timed-curve", "pointwise", "frechet-sum", "warping", "trajectory", "channels"];

    [Fact]
    public void StretchesGiveWhatSlicingByHandGives()
    {
        Table sliced = new Table()
            .Ragged("Early", Growths.Select(growth => Weights(growth)[..7]))
            .Ragged("EarlyDay", Growths.Select(_ => Series(7, visit => 7 * visit)))
            .Ragged("Late", Growths.Select(growth => Weights(growth)[7..10]))
            .Ragged("LateDay", Growths.Select(_ => Series(3, visit => 49 + (7 * visit))));
        FrechetColumn late = FrechetColumn.Curve("Late", "LateDay");
        FrechetColumn label = Weight.After(42).Until(63);
        var byHand = Fit(sliced, late, FrechetColumn.Curve("Early", "EarlyDay"));

        var model = Fit(Cohort(), label, Weight.Until(42));

        Assert.Equal(Scores(byHand, sliced), Scores(model, Cohort()));
        Assert.Equal(Scores(byHand, sliced), Scores(Reload(model), Cohort(visits: 7)));
        Assert.Equal(Explained(byHand, sliced, late), Explained(model, Cohort(), label));
    }

    [Theory]
    [MemberData(nameof(CurveKinds))]
    public void ChangingEveryValueAfterTheCutChangesNoPredictionAndNoSavedByte(string kind)
    {
        Table data = Rows(kind);
        bool isTimed = data.Schema.GetColumnOrNull("XTime") is not null;
        double cut = isTimed ? 0.5 : 2;
        Table changed = Rows(kind);
        foreach (string column in ((string[])["X", "X2"]).Where(name => data.Schema.GetColumnOrNull(name) is not null))
        {
            int perPoint = kind == "trajectory" ? 2 : 1;
            if (isTimed)
                changed.Ragged(
                    column,
                    data.GetColumn<double[]>(column)
                        .Zip(data.GetColumn<double[]>("XTime"), (values, times) =>
                            values.Zip(times, (value, time) => time > cut ? 1e9 : value).ToArray()
                        )
                );
            else
                changed.Add(
                    column,
                    data.Schema[column].Type,
                    Table.Buffers(
                        Vectors(data, column)
                            .Select(values =>
                                values
                                    .Select((value, slot) => slot / perPoint > cut ? float.PositiveInfinity : value)
                                    .ToArray()
                            )
                    )
                );
        }

        var model = Fit(data, Y, Feature(kind).Until(cut));

        Assert.NotEqual(Cells(data)["X"], Cells(changed)["X"]);
        Assert.Equal(Scores(model, data), Scores(model, changed));
        Assert.Equal(Payload.Of(model), Payload.Of(Fit(changed, Y, Feature(kind).Until(cut))));
    }

    [Fact]
    public void LaterVisitsLeaveNoTraceInTheModel() =>
        Assert.Equal(
            Payload.Of(Fit(Cohort(visits: 10), Weight.After(42).Until(63), Weight.Until(42))),
            Payload.Of(Fit(Cohort(visits: 12), Weight.After(42).Until(63), Weight.Until(42)))
        );

    [Fact]
    public void TheStartIsTheEarliestTimeWithOrWithoutAValue()
    {
        Table data = new Table()
            .Scalars("X", [0.0])
            .Ragged<double>(
                "Weight",
                [
                    [3, double.NaN, 2, 1],
                ]
            )
            .Ragged<double>(
                "Date",
                [
                    [130, 100, 120, 110],
                ]
            );

        IDataView rows = Fit(data, Weight.After(10), X).OutOfBag.Predictions;

        Assert.Equal([30, 20], rows.GetColumn<double[]>("Date").Single());
        Assert.Equal([3, 2], Vectors(rows, "Weight").Single());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RoundingMovesNoVisitAcrossACut(bool isFromStart)
    {
        float[] TimesOf(int row) => Kind.Floats(Series(6, visit => (isFromStart ? 1.7 * row : 0) + (0.1 * visit)));
        Table data = new Table()
            .Scalars("X", Growths)
            .Ragged("Weight", Growths.Select(growth => Weights(growth)[..6]))
            .Ragged("Date", Growths.Select((_, row) => TimesOf(row)));
        FrechetColumn curve = isFromStart ? Weight : FrechetColumn.Curve("Weight", "Date");

        IDataView scored = Fit(data, curve.After(0.1).Until(0.3), X).Transform(data);

        Assert.All(Vectors(scored, "ScoreTimes"), times => Assert.Equal([0.2f, 0.3f], times));
    }

    [Theory]
    [InlineData("curve")]
    [InlineData("gappy-curve")]
    [InlineData("ragged-curve")]
    [InlineData("timed-curve")]
    [InlineData("trajectory")]
    [InlineData("channels")]
    public void OutOfBagPredictionsEvaluateToTheOutOfBagError(string kind)
    {
        Table data = Rows(label: kind);
        double cut = data.Schema.GetColumnOrNull("YTime") is null ? 2 : 0.3;
        FrechetColumn label = Label(kind).FromStart().After(cut);
        FrechetColumn observed = kind == "channels" ? FrechetColumn.Trajectory("Y+Y2", 2).After(cut) : label;

        FrechetOutOfBag outOfBag = Fit(data, label, X).OutOfBag;

        double error = Context.Regression.EvaluateFrechet(outOfBag.Predictions, observed).Error;
        Assert.Equal(1, error / outOfBag.Error, 1e-3);
    }

    [Fact]
    public void AFixedVectorIsCutByItsSlotsAndStaysFixed()
    {
        List<string> warnings = WarningsOf(Context);
        FrechetColumn curve = FrechetColumn.Curve("Weight");
        Table data = new Table().Vectors("Weight", Growths.Select(Weights));
        Table soFar = new Table().Vectors("Weight", Growths.Select(growth => Weights(growth)[..9]));
        var model = Reload(Fit(data, curve.After(8), curve.Until(8)));

        IDataView scored = model.Transform(data);

        Assert.Equal(new VectorDataViewType(NumberDataViewType.Single, 3), scored.Schema["Score"].Type);
        Assert.All(Vectors(scored, "ScoreTimes"), times => Assert.Equal([9, 10, 11], times));
        Assert.InRange(Explained(model, data, curve.After(8)), 0.95, 1);
        Assert.Equal(Scores(model, data), Scores(Fit(data, curve.After(8), curve.Until(8)), soFar));
        Assert.Empty(warnings);
    }

    [Fact]
    public void TimesToPredictAtMayBeTheRowsOwnOrDatesOrDaysFromTheStart()
    {
        Table data = Cohort()
            .Ragged("Days", Growths.Select(_ => new double[] { 35, 49, 77 }))
            .Ragged(
                "Dates",
                Growths.Select(
                    (_, row) =>
                        ((double[])[35, 49, 77]).Select(day => DateTime.UnixEpoch.AddDays(Start(row) + day)).ToArray()
                )
            );
        var model = Fit(data, Weight.After(42), Weight.Until(42));
        IDataView At(string column) => model.WithOutputs(new() { TimeColumnName = column }).Transform(data);
        float[][] plain = Vectors(model.Transform(data));

        Assert.Equal(plain, Vectors(At("Date")));
        Assert.All(At("Date").GetColumn<double[]>("ScoreTimes"), times => Assert.Equal([49, 56, 63, 70, 77], times));
        Assert.Equal(plain.Select(score => new[] { float.NaN, score[0], score[4] }), Vectors(At("Days")));
        Assert.Equal(Vectors(At("Days")), Vectors(At("Dates")));
    }

    [Fact]
    public void RowsWithNothingInTheLabelsStretchAreSkippedAndCounted()
    {
        List<string> warnings = WarningsOf(Context);
        Table data = Cohort(row => row < 6 ? 7 : 12);
        var trainer = Context.Regression.Trainers.FrechetForest(Options(Weight.After(42), Weight.Until(42)));

        var model = trainer.Fit(data);

        Says(Assert.Single(warnings), "Skipped 6 rows", "after 42");
        Assert.Equal(Subjects - 6, model.OutOfBag.RowCount);
        Assert.Equal(
            Subjects - 6,
            Context
                .Regression.CrossValidateFrechet(data, trainer, Weight.After(42), 20)
                .Sum(fold => fold.Metrics.RowCount)
        );
    }

    [Fact]
    public void AStretchThatIsEmptyInEveryRowIsRefusedWithTheTimesOfTheData()
    {
        FrechetColumn dated = FrechetColumn.Curve("Weight", "Date");
        IDataView scored = Fit(Cohort(), Weight.After(42), Weight.Until(42)).Transform(Cohort());

        Refuses<InvalidDataException>(
            () => Fit(Cohort(), Weight.After(77), Weight.Until(42)),
            "'Weight'",
            "after 77",
            "0 to 77"
        );
        Refuses<InvalidDataException>(
            () => Fit(Cohort(), Weight.After(42), dated.Until(42)),
            "until 42",
            "from 16300 to",
            "FromStart()"
        );
        Refuses<InvalidDataException>(() => Context.Regression.EvaluateFrechet(scored, Weight.After(77)), "0 to 77");
        Refuses<InvalidDataException>(() => Fit(Rows(label: "curve"), Label("curve").After(7), X), "slots", "0 to 7");
    }

    [Fact]
    public void EvaluatingOtherTimesThanTheModelPredictsDrawsAWarning()
    {
        FrechetColumn dated = FrechetColumn.Curve("Weight", "Date");
        FrechetColumn label = Weight.After(42).Until(63);
        var model = Reload(Fit(Cohort(), label, Weight.Until(42)));
        IDataView scored = model.Transform(Cohort());
        List<string> warnings = WarningsOf(Context);
        string[] WarningsFor(IDataView data, FrechetColumn judged)
        {
            warnings.Clear();
            Context.Regression.EvaluateFrechet(data, judged);
            return [.. warnings];
        }

        Assert.Empty(WarningsFor(scored, label));
        Assert.Empty(WarningsFor(scored, label.After(49)));
        Assert.Empty(WarningsFor(model.OutOfBag.Predictions, dated));
        Says(Assert.Single(WarningsFor(scored, dated.After(42))), "'Weight'", "without FromStart()");
        Says(Assert.Single(WarningsFor(scored, Weight.After(42))), "from start, after 42, until 63");
        Says(Assert.Single(WarningsFor(scored, Weight.Until(63))), "outside the stretch");
    }

    [Fact]
    public void AStretchNeedsTimeAndMustHoldSome()
    {
        Refuses<InvalidOperationException>(() => X.Until(1), "Until", "'X'");
        Refuses<InvalidOperationException>(() => FrechetColumn.Vector("X").FromStart(), "FromStart");
        Refuses<ArgumentOutOfRangeException>(() => Weight.After(5).Until(5), "after 5");
        Refuses<ArgumentOutOfRangeException>(() => Weight.After(double.NaN));
    }

    [Fact]
    public void FeaturesOfOneColumnAreToldApartByTheirStretches()
    {
        var options = Options(Weight.After(42), Weight.Until(7), Weight.After(7).Until(42));
        var model = Fit(Cohort(), options.With(each => each.ComputeImportance = true));
        Curve later = model.GetImportanceOverTime("Weight (from start, after 7, until 42)");

        Assert.Equal(
            ["Weight (from start, until 7)", "Weight (from start, after 7, until 42)"],
            model.FeatureImportance.Select(feature => feature.Name)
        );
        Assert.Contains(model.GetTree(0).FeatureName, model.FeatureImportance.Select(feature => feature.Name));
        Assert.Equal([14, 21, 28, 35, 42], later.Times);
        Assert.Equal([0, 7], model.GetImportanceOverTime("Weight").Times);
    }

    private static double[] Weights(double growth) => Series(12, visit => 60 + (growth * visit));

    /// <summary>At all hours, and across a power of two, so that differences of dates are rounded.</summary>
    private static double Start(int row) => 16300 + (3.35 * row);

    private static Table Cohort(int visits = 12) => Cohort(_ => visits);

    private static Table Cohort(Func<int, int> visits) =>
        new Table()
            .Ragged("Weight", Growths.Select((growth, row) => Weights(growth)[..visits(row)]))
            .Ragged("Date", Growths.Select((_, row) => Series(visits(row), visit => Start(row) + (7 * visit))));
}
