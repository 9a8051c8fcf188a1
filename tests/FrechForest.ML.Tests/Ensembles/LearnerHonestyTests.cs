using FrechForest.ML.Kinds;
using FrechForest.ML.Tests.HeldOut;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Ensembles;

/// <summary>Held-out figures, probabilities and regions of a ridge and an ensemble, against fresh rows.</summary>
public sealed class LearnerHonestyTests : LearnerTest
{
    private static readonly FrechetColumn Flag = FrechetColumn.Category("Y");

    [Theory]
    [InlineData(Learner.Ridge, "curve")]
    [InlineData(Learner.Ensemble, "scalars")]
    public void NoiseIsNotExplained(string name, string kind)
    {
        double ExplainedAt(int seed)
        {
            var draws = new Draws(40, seed);
            Table data = new Table().Vectors("X", draws.Of(_ => draws.Normal()[..16])).Scalars("Y", draws.Normal());
            return Fit(name, data, Y, Feature(kind)).OutOfBag.ExplainedVariance;
        }

        // The mean of the other rows alone has 1 − (40/39)² = −0.05.
        Assert.InRange(Enumerable.Range(0, 30).Average(ExplainedAt), -0.15, -0.03);
    }

    [Theory]
    [InlineData(Learner.Ridge, 40)]
    [InlineData(Learner.Ensemble, 120)]
    public void SubjectsAreHeldOutWhole(string name, int subjects)
    {
        var options = Options(Y, SamplingKeyTests.Features).With(options => options.NumberOfTrees = 40);
        Table data = SamplingKeyTests.Subjects(subjects, 1);

        Assert.InRange(Fit(name, data, options).OutOfBag.ExplainedVariance, 0.8, 1);
        Learner grouped = Fit(name, data, options.With(options => options.SamplingKeyColumnName = "Subject"));
        Assert.InRange(grouped.OutOfBag.ExplainedVariance, -0.3, 0.05);
        Assert.InRange(Evaluate(grouped, SamplingKeyTests.Subjects(100, 2)).ExplainedVariance, -0.2, 0.05);
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void OneSubjectHasNoHeldOutFigures(string name)
    {
        Learner learner = Fit(
            name,
            Rows().Scalars("Subject", new int[60]),
            Options(Y, X).With(options => options.SamplingKeyColumnName = "Subject")
        );

        Assert.Equal(0, learner.OutOfBag.RowCount);
        Assert.InRange(Evaluate(learner, Rows(seed: 2)).ExplainedVariance, 0.95, 1);
    }

    [Theory]
    [InlineData(300, 2400, true)]
    [InlineData(300, 2400, false)]
    [InlineData(1500, 9000, true)]
    public void ACategoryOfManyLevelsIsLearnedOrIgnored(int levels, int count, bool matters)
    {
        Table Data(int seed)
        {
            var draws = new Draws(count, seed);
            var (shares, xs, noise) = (draws.Uniform(), draws.Uniform(), draws.Normal());
            int[] level = draws.Of(row => (int)(levels * shares[row]));
            return new Table()
                .Texts("Level", level.Select(k => $"level {k}"))
                .Scalars("X", xs)
                .Scalars(
                    "Y",
                    draws.Of(row => (matters ? 37 * level[row] % 100 / 25.0 : 0) + (4 * xs[row]) + (0.4 * noise[row]))
                );
        }

        Learner ridge = Fit(Learner.Ridge, Data(1), Y, X, FrechetColumn.Category("Level"));
        double fresh = Evaluate(ridge, Data(2)).Error;

        // The noise has a variance of 0.16, and each level's effect is known from 6 or 8 rows.
        Assert.InRange(fresh, 0.15, matters ? 0.22 : 0.168);
        Assert.InRange(ridge.OutOfBag.Error / fresh, 0.93, 1.25);
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void ProbabilitiesAreCloseToTheTrueOnes(string name)
    {
        static double Chance(double x) => 1 / (1 + Math.Exp(4 - (8 * x)));
        Table data = Rows(count: 600).Scalars("Y", Uniform(600).Zip(Uniform(600, 5), (x, draw) => draw < Chance(x)));
        Learner learner = Fit(name, data, Options(Flag, X, Noise), TaskKind.Binary);

        float[] probabilities = Floats(learner.Model.Transform(Rows(count: 200, seed: 2)), "Probability");
        Assert.InRange(
            Uniform(200, 2).Zip(probabilities, (x, probability) => Math.Abs(probability - Chance(x))).Average(),
            0,
            0.04
        );
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void BalancingFindsARareClass(string name)
    {
        static Table Data(int seed) =>
            Rows(count: 1000, seed: seed)
                .Scalars(
                    "Y",
                    Uniform(1000, seed).Zip(Uniform(1000, seed + 5), (x, draw) => draw < 0.25 * Math.Pow(x, 4))
                );
        Learner learner = Fit(
            name,
            Data(1),
            Options(Flag, X, Noise).With(options => options.BalanceClasses = true),
            TaskKind.Binary
        );
        var metrics = Context.BinaryClassification.Evaluate(learner.Model.Transform(Data(2)), "Y");

        Assert.InRange(metrics.PositiveRecall, 0.65, 1);
        Assert.InRange(metrics.NegativeRecall, 0.6, 1);
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void RegionsHoldTheirShareOfFreshRows(string name)
    {
        static Table Data(int count, int seed) =>
            Rows(count: count, seed: seed)
                .Scalars(
                    "Y",
                    Uniform(count, seed)
                        .Zip(new Draws(count, seed + 9).Normal(), (x, noise) => Math.Sin(5 * x) + (0.3 * noise))
                );
        FrechetTransformer model = Fit(name, Data(600, 1), Y, X, Noise).WithOutputs(new() { RegionLevel = 0.9 });

        Assert.InRange(RegionTests.HeldShares(model.Transform(Data(2000, 2)), false).Average(), 0.86, 0.94);
    }
}
