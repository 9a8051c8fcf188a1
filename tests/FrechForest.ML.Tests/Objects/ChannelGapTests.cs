using FrechForest.Spaces;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Objects;

/// <summary>A missing value in one channel of a trajectory costs only that value.</summary>
public sealed class ChannelGapTests : CurveTest
{
    private const double NaN = double.NaN;

    public enum Gaps
    {
        None,
        Alternating,
        QIsDead,
        QIsEmpty,
        OneIsDeadInHalfTheRows,
    }

    public static TheoryData<string> Spaces => ["default", "pointwise", "frechet", "frechet-sum", "warping"];

    [Theory]
    [MemberData(nameof(Spaces))]
    public void TheValuesThatArePresentStillPredict(string space)
    {
        (Gaps Training, Gaps Scoring)[] cases =
        [
            (Gaps.Alternating, Gaps.Alternating),
            (Gaps.None, Gaps.QIsDead),
            (Gaps.None, Gaps.QIsEmpty),
            (Gaps.OneIsDeadInHalfTheRows, Gaps.OneIsDeadInHalfTheRows),
            (Gaps.QIsDead, Gaps.None),
        ];
        Assert.All(cases, gaps =>
        {
            var model = Fit(Channels(gaps.Training, seed: 1), Y, Trajectory(space));
            Table fresh = Channels(gaps.Scoring, seed: 2);

            Assert.InRange(Explained(model, fresh, Y), 0.95, 1);
            Assert.Equal(Scores(model, fresh), Scores(Reload(model), fresh));
        });
    }

    /// <summary>The label is the sum of two unrelated levels, so one channel can explain half of it.</summary>
    [Fact]
    public void ADeadChannelThatTheOthersSayNothingOfAddsNoNoise()
    {
        static Table Levels(int seed, bool isDead)
        {
            var (p, q) = (Uniform(300, seed), Uniform(300, seed + 100));
            return new Table()
                .Scalars("Y", p.Zip(q, (a, b) => a + b))
                .Vectors("P", p.Select(level => Series(6, _ => level)))
                .Vectors("Q", q.Select(level => Series(6, _ => isDead ? NaN : level)));
        }

        var model = Fit(Levels(1, isDead: false), Y, Trajectory("default"));

        Assert.InRange(Explained(model, Levels(2, isDead: true), Y), 0.42, 0.58);
    }

    [Fact]
    public void ChannelsThatShareATimeInSeparateSlotsAreJoined()
    {
        static Table Rows(Func<double, double[]> points, double[] times) =>
            new Table()
                .Scalars("Y", Uniform(30))
                .Ragged("X", Uniform(30).Select(points))
                .Ragged("Time", Uniform(30).Select(_ => times));
        Table joined = Rows(u => [u, 1 - u, 2 * u, u * u], [0, 1]);
        Table apart = Rows(u => [u, NaN, NaN, 1 - u, NaN, u * u, 2 * u, NaN], [0, 0, 1, 1]);

        var model = Fit(joined, Y, FrechetColumn.Trajectory("X", 2, "Time"));

        Assert.Equal(Scores(model, joined), Scores(model, apart));
    }

    [Fact]
    public void AGapInALabelTakesNoPartInTheMean()
    {
        double[][] labels =
        [
            [1, 10, 90, NaN, 3, 30],
            [NaN, 20, -40, 70, 5, NaN],
            [7, NaN, 10, NaN, NaN, NaN],
        ];
        Table data = new Table().Scalars("X", new double[3]).Vectors("Y", labels);

        var options = new FrechetTreeTrainer.Options { Label = FrechetColumn.Trajectory("Y", 2), Features = [X] };
        var model = Context.Regression.Trainers.FrechetTree(options).Fit(data);

        Assert.Equal([4, 15, 20, 70, 4, 30], Vectors(model.Transform(data))[0]);
    }

    [Theory]
    [InlineData("pointwise", (1 + 4 + 9) * 2 / 3.0)]
    [InlineData("warping", 1 + 4 + 9)]
    [InlineData("frechet", 9)]
    public void AGapInALabelTakesNoPartInTheLoss(string space, double expected)
    {
        Table scored = new Table()
            .Vectors<double>(
                "Y",
                [
                    [1, NaN, NaN, 102, 203, NaN],
                ]
            )
            .Vectors<float>(
                "Score",
                [
                    [0, -50, 100, 100, 200, 900],
                ]
            );

        var metrics = Context.Regression.EvaluateFrechet(scored, FrechetColumn.Trajectory("Y", 2, space: Space(space)));

        Assert.Equal(expected, metrics.Error, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void ALabelWithGapsIsLearnedInEveryChannel(string space)
    {
        Assert.All([Gaps.Alternating, Gaps.OneIsDeadInHalfTheRows], gaps =>
        {
            var outputs = new FrechetOutputOptions { RegionLevel = 0.9 };
            var model = Fit(Channels(gaps, seed: 1), Trajectory(space), Y).WithOutputs(outputs);
            Table fresh = Channels(Gaps.None, seed: 2);
            double withoutGaps = Explained(Fit(Channels(Gaps.None, 1), Trajectory(space), Y), fresh, Trajectory(space));

            Assert.InRange(Explained(model, fresh, Trajectory(space)), withoutGaps - 0.1, 1);
            Assert.Equal(150, model.OutOfBag.RowCount);
            Assert.DoesNotContain(float.NaN, Vectors(model.Transform(fresh), "LowerBound").SelectMany(row => row));
            Assert.Equal(Scores(model, fresh), Scores(Reload(model), fresh));
        });
    }

    [Theory]
    [InlineData("pointwise")]
    [InlineData("warping")]
    public void AChannelThatOneRowAloneHasIsNotInItsOwnHeldOutPrediction(string space)
    {
        double[] us = Uniform(20);
        Table data = new Table()
            .Scalars("X", us)
            .Vectors("Y", us.Select((u, row) => new[] { u, row == 0 ? 5 : NaN, 2 * u, row == 0 ? 6 : NaN }));

        var model = Fit(data, FrechetColumn.Trajectory("Y", 2, space: Space(space)), X);

        Assert.Equal([false, true, false, true], Vectors(model.OutOfBag.Predictions)[0].Select(float.IsNaN));
        Assert.Equal(
            [(float)us[1], float.NaN, (float)(2 * us[1]), float.NaN],
            Vectors(model.OutOfBag.Predictions, "Y")[1]
        );
        Assert.Equal(6, Vectors(model.Transform(data))[0][3], 1e-4);
    }

    internal static Table Channels(Gaps gaps, int seed)
    {
        var random = new Random(seed);
        double[] labels = Uniform(150, seed + 50);
        double[] Channel(int row, int channel)
        {
            bool isDead =
                (gaps == Gaps.QIsDead && channel == 1) || (gaps == Gaps.OneIsDeadInHalfTheRows && row % 4 == channel);
            return Series(gaps == Gaps.QIsEmpty && channel == 1 ? 0 : 30, time =>
                isDead || (gaps == Gaps.Alternating && time % 2 == channel)
                    ? NaN
                    : (labels[row] * (channel == 0 ? Math.Sin(time / 5.0) : time / 30.0)) + (0.05 * Normal(random))
            );
        }

        return new Table()
            .Scalars("Y", labels)
            .Ragged("P", labels.Select((_, row) => Channel(row, 0)))
            .Ragged("Q", labels.Select((_, row) => Channel(row, 1)));
    }

    private static FrechetColumn Trajectory(string space) => FrechetColumn.Trajectory(["P", "Q"], space: Space(space));

    private static CurveSpace Space(string name) =>
        name switch
        {
            "pointwise" => CurveSpace.Pointwise,
            "frechet" => CurveSpace.Frechet(),
            "frechet-sum" => CurveSpace.FrechetSum(),
            "warping" => CurveSpace.DynamicTimeWarping(),
            _ => null,
        };
}
