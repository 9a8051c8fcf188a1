using FrechForest.Spaces;

namespace FrechForest.ML.Tests.Objects;

public sealed class ImportanceOverTimeTests : CurveTest
{
    private static readonly FrechetColumn Wave = FrechetColumn.Curve("Wave", "Hour");

    [Theory]
    [InlineData(4)]
    [InlineData(17)]
    [InlineData(32)]
    public void ItPeaksWhereTheSignalIs(int firstSlot)
    {
        Curve importance = Fit(Bump(firstSlot), Y, Wave).GetImportanceOverTime("Wave");

        Assert.InRange(
            importance.Times.Zip(importance.Values).MaxBy(point => point.Second).First,
            HourOf(firstSlot),
            HourOf(firstSlot + 3)
        );
        Assert.InRange(importance.ValueAt(HourOf((firstSlot + 20) % 40)), 0, importance.Values.Max() / 3);
        Assert.InRange(importance.Values.Sum(), double.Epsilon, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void NoiseThatTheTreesSplitOnGetsNextToNoCredit(int seed)
    {
        var random = new Random(seed);
        double[][] curves = [.. Enumerable.Range(0, 500).Select(_ => Series(60, _ => Normal(random)))];
        Table data = new Table()
            .Vectors("Wave", curves)
            .Scalars("Y", curves.Select(curve => curve[45..55].Sum() + Normal(random)));

        var model = Fit(data, Options(Y, FrechetColumn.Curve("Wave")).With(options => options.NumberOfTrees = 250));

        double[] shares = [.. model.GetImportanceOverTime("Wave").Values];
        Assert.InRange(shares[45..55].Sum() / shares.Sum(), 0.8, 1);
        Assert.InRange(shares[10..20].Sum() / shares.Sum(), 0, 0.02);
    }

    /// <summary>One split on the step explains all of the label, in training and on held-out rows alike.</summary>
    [Fact]
    public void NoTimeGainsMoreThanTheLabelHasToExplain()
    {
        bool[] isHigh = [.. Uniform(1000).Select(u => u > 0.5)];
        Table data = new Table()
            .Scalars("Y", isHigh.Select(high => high ? 1.0 : 0))
            .Vectors("Wave", isHigh.Select(high => new[] { 0, 0, high ? 1.0 : 0, 0, 0 }));
        var model = Fit(data, Y, FrechetColumn.Curve("Wave"));
        int onWindows = Enumerable
            .Range(0, 20)
            .Count(tree => model.GetTree(tree).Comparison.Contains("from", StringComparison.Ordinal));

        Curve importance = model.GetImportanceOverTime("Wave");

        Assert.InRange(importance.Values.Sum(), 0.6 * onWindows / 20, 1.01 * onWindows / 20);
        Assert.InRange(onWindows, 5, 20);
    }

    /// <summary>The rows of a subject agree in their curves and labels, which says nothing of other subjects.</summary>
    [Fact]
    public void WhatOnlyRecognisesASubjectGetsNextToNoCredit()
    {
        int[] subjects = [.. Enumerable.Range(0, 480).Select(row => row / 8)];
        Table data = new Table()
            .Scalars("Subject", subjects)
            .Vectors("Wave", subjects.Select(subject => Uniform(20, 100 + (subject * subject))))
            .Scalars("Y", subjects.Select(subject => Uniform(60)[subject]));
        double Credit(string key) =>
            Fit(
                    data,
                    Options(Y, FrechetColumn.Curve("Wave"))
                        .With(options => (options.SamplingKeyColumnName, options.NumberOfTrees) = (key, 100))
                )
                .GetImportanceOverTime("Wave")
                .Values.Sum();

        Assert.InRange(Credit("Subject"), 0, Credit(null) / 8);
    }

    [Fact]
    public void SavingAndMergingLeaveItAsItWas()
    {
        FrechetForestTransformer Trees(int first, int count) =>
            Fit(
                Bump(17),
                Options(Y, Wave).With(options => (options.FirstTreeIndex, options.NumberOfTrees) = (first, count))
            );

        var merged = FrechetForestTransformer.Merge(Reload(Trees(0, 8)), Reload(Trees(8, 12)));

        Assert.Equal(Trees(0, 20).GetImportanceOverTime("Wave").Values, merged.GetImportanceOverTime("Wave").Values);
    }

    [Fact]
    public void WithoutOutOfBagRowsItSaysThatItCreditsNoise()
    {
        List<string> warnings = WarningsOf(Context);

        Fit(Bump(17), Options(Y, Wave).With(options => options.ComputeOutOfBag = false)).GetImportanceOverTime("Wave");

        Says(Assert.Single(warnings), "'Wave'", "ComputeOutOfBag");
    }

    [Fact]
    public void ItFindsTheCurveAmongOtherFeaturesOfItsColumn()
    {
        Curve importance = Fit(
                Bump(17),
                Y,
                FrechetColumn.Vector("Wave"),
                FrechetColumn.Curve("Wave", space: CurveSpace.Pointwise),
                Wave
            )
            .GetImportanceOverTime("Wave");

        Assert.InRange(
            importance.Times.Zip(importance.Values).MaxBy(point => point.Second).First,
            HourOf(17),
            HourOf(20)
        );
    }

    [Theory]
    [InlineData("Wave")]
    [InlineData("Absent")]
    public void OtherFeaturesAreRefused(string name) =>
        Refuses<ArgumentException>(
            () => Fit(Bump(4), Y, FrechetColumn.Vector("Wave")).GetImportanceOverTime(name),
            $"'{name}' is not a curve feature"
        );

    private static double HourOf(int slot) => 100 + (2 * slot);

    /// <summary>Forty slots of noise, to four of which the label is added.</summary>
    private static Table Bump(int firstSlot)
    {
        double[] labels = Uniform(200);
        var random = new Random(77);
        return new Table()
            .Scalars("Y", labels)
            .Vectors("Hour", labels.Select(_ => Enumerable.Range(0, 40).Select(HourOf).ToArray()))
            .Vectors(
                "Wave",
                labels.Select(label =>
                    Enumerable
                        .Range(0, 40)
                        .Select(slot => random.NextDouble() + (slot >= firstSlot && slot < firstSlot + 4 ? label : 0))
                        .ToArray()
                )
            );
    }
}
