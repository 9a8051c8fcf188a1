using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Survival;

public sealed class SurvivalInputTests : SurvivalTest
{
    [Theory]
    [InlineData(-2, 1, "the time -2 is negative")]
    [InlineData(double.PositiveInfinity, 0, "the time is infinite")]
    [InlineData(2, -1, "the event code -1 in column 'Event' is unknown")]
    [InlineData(2, 0.5, "the event code 0.5 in column 'Event' is unknown")]
    [InlineData(2, 99, "the event code 99 in column 'Event' is unknown")]
    public void ABadOutcomeIsRefusedWithItsRow(double time, double code, string cause) =>
        Refuses<InvalidDataException>(
            () => Fit(Alike([1, time], [1, code]), Outcome.After(0.5), X),
            "'Time', row 1",
            cause
        );

    [Fact]
    public void DataWithNoEventIsRefused()
    {
        Table data = Alike([1f, 2, 3], [true, false, false]).Scalars("Weight", [0f, 1, 1]);

        Refuses<InvalidDataException>(() => Fit(Alike([1f, 2], [0, 0]), Outcome, X), "'Event' has no event");
        Refuses<InvalidDataException>(
            () => Fit(data, Outcome.After(1), X),
            "no event in the label's stretch (after 1)"
        );
        Refuses<InvalidDataException>(() => Fit(data, Outcome.Until(0.5), X), "no event", "until 0.5");
        Refuses<InvalidDataException>(() => Pooled(data, Outcome, weights: "Weight"), "no event");
        Refuses<InvalidDataException>(
            () => Fit(data, Outcome.After(3), X),
            "no row is still at risk after the landmark 3"
        );
    }

    [Fact]
    public void ColumnsAndOptionsThatDoNotFitAreRefused()
    {
        Table data = Cohort(20)
            .Texts("Text", Enumerable.Repeat("dead", 20))
            .Add("Date", DateTimeDataViewType.Instance, new DateTime[20]);
        FrechetForestTransformer model = Fit(data, Outcome, X);

        Refuses<ArgumentException>(
            () => Fit(data, FrechetColumn.Survival("Time", "Text"), X),
            "'Text' must be a bool or a number"
        );
        Refuses<ArgumentException>(
            () => Fit(data, FrechetColumn.Survival("Date", "Event"), X),
            "'Date' must be a number or a duration"
        );
        Refuses<ArgumentException>(() => FrechetColumn.Survival("Time", "Time"), "a column each");
        Refuses<ArgumentException>(() => Fit(data, Outcome.FromStart(), X), "FromStart does not apply");
        Refuses<ArgumentException>(() => Fit(data, X, Outcome), "not a feature");
        Refuses<ArgumentException>(
            () => Fit(data, Options(Outcome, X).With(options => options.Outputs = new() { RegionLevel = 0.9 })),
            "RegionLevel",
            "time to an event"
        );
        Refuses<ArgumentException>(() => model.WithOutputs(new() { RegionLevel = 0.9 }), "RegionLevel");
        Refuses<ArgumentException>(() => model.WithOutputs(new() { QuantileLevels = [0.5] }), "QuantileLevels");
        Refuses<ArgumentException>(
            () => model.WithOutputs(new() { CalibrateProbabilities = true }),
            "CalibrateProbabilities"
        );
        Refuses<ArgumentException>(() => model.WithOutputs(new() { DecisionThreshold = 0.3 }), "DecisionThreshold");
        Refuses<ArgumentException>(() => model.WithOutputs(new() { FixedWidth = true }), "FixedWidth");
    }

    [Theory]
    [InlineData(double.PositiveInfinity, true)]
    [InlineData(1.5, true)]
    [InlineData(1, false)]
    public void ACurveThatRunsPastTheLandmarkIsWarnedOf(double until, bool leaks)
    {
        List<string> warnings = Warnings();
        Table data = Cohort(40).Vectors("Marker", Uniform(40).Select(u => new[] { u, u, u }));

        Fit(data, Outcome.After(1), X, FrechetColumn.Curve("Marker").Until(until));

        Assert.Equal(
            leaks,
            warnings.Exists(warning => warning.Contains("'Marker' can run past it", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData(0, 1, 2, null)]
    [InlineData(1, 2, 2, "only the codes 1, 2.")]
    [InlineData(0, 1, 9, "only the codes 0, 1, 9.")]
    [InlineData(0, 1, double.NaN, "Skipped 1 rows with no label")]
    public void DoubtfulCodesAreWarnedOf(double first, double second, double third, string? warning)
    {
        List<string> warnings = Warnings();

        Pooled(Alike([1f, 2, 3], [first, second, third]), Outcome);

        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, logged => Assert.Contains(warning, logged, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(5, 0)]
    [InlineData(0, 1e-30)]
    [InlineData(0, 1e36)]
    public void TiedOrExtremeTimesGiveFiniteFigures(double first, double step)
    {
        Table data = Cohort(30).Scalars("Time", Enumerable.Range(0, 30).Select(row => first + (row * step)));

        FrechetForestTransformer model = Fit(data, Outcome, X);

        Assert.InRange(model.OutOfBag.Error, 0, 1);
        Assert.InRange(Context.Regression.EvaluateFrechet(model.Transform(data), Outcome).Error, 0, 1);
        Assert.All(Floats(model.Transform(data)), score => Assert.InRange(score, 0, 1));
    }
}
