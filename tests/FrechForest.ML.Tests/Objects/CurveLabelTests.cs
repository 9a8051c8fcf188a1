using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Objects;

public sealed class CurveLabelTests : ModelTest
{
    [Theory]
    [InlineData(FrechetVariance.Fast, "sum")]
    [InlineData(FrechetVariance.Exact, "sum")]
    [InlineData(FrechetVariance.Fast, "maximum")]
    [InlineData(FrechetVariance.Exact, "maximum")]
    [InlineData(FrechetVariance.Fast, "warping")]
    [InlineData(FrechetVariance.Exact, "warping")]
    [InlineData(FrechetVariance.Fast, "pointwise")]
    public void APredictionLiesInTheTimeWindowOfItsKind(FrechetVariance variance, string distance)
    {
        // Rows with X = 0 rise over the times 0 to 4; the others fall over 10 to 16.
        double[] jitter = Uniform(40);
        float[][] times =
        [
            [0, 1, 2, 3, 4],
            [10, 11, 12, 13, 14, 15, 16],
        ];
        Table data = new Table()
            .Scalars("X", jitter.Select((_, row) => row % 2))
            .Ragged(
                "T",
                jitter.Select((shift, row) => Array.ConvertAll(times[row % 2], time => time + (float)(shift / 10)))
            )
            .Ragged(
                "Y",
                jitter.Select((_, row) => Array.ConvertAll(times[row % 2], time => row % 2 == 0 ? time : 30 - time))
            );
        CurveSpace space = distance switch
        {
            "sum" => CurveSpace.FrechetSum(),
            "maximum" => CurveSpace.Frechet(),
            "warping" => CurveSpace.DynamicTimeWarping(1),
            _ => CurveSpace.Pointwise,
        };

        var model = Reload(
            Fit(data, Options(FrechetColumn.Curve("Y", "T", space), X).With(options => options.Variance = variance))
        );
        IDataView scored = model.Transform(new Table().Scalars("X", [0, 1]));

        Assert.InRange(model.OutOfBag.Error, 0, 0.01);
        Assert.All(Vectors(scored, "ScoreTimes").Zip(Vectors(scored)), (curve, kind) =>
        {
            Assert.Equal(times[kind][0], curve.First[0], 1.0);
            Assert.Equal(times[kind][^1], curve.First[^1], 1.0);
            Assert.All(
                curve
                    .First.Zip(curve.Second)
                    .Where(point => point.First >= times[kind][1] && point.First <= times[kind][^1]),
                point => Assert.Equal(kind == 0 ? point.First : 30 - point.First, point.Second, 0.15)
            );
        });
        Assert.Equal(Vectors(data, "T"), Vectors(model.OutOfBag.Predictions, "ScoreTimes"));
    }

    [Fact]
    public void TheCallerChoosesTheTimes()
    {
        Table data = new Table()
            .Scalars("X", [1, 1])
            .Vectors<float>(
                "Y",
                [
                    [0, 10, 20],
                    [2, 12, 42],
                ]
            );
        var tree = Reload(
            Context
                .Regression.Trainers.FrechetTree(Label("curve"), [X])
                .Fit(data)
                .WithOutputs(new() { TimeColumnName = "At" })
        );

        IDataView scored = tree.Transform(
            new Table()
                .Scalars("X", [1, 1])
                .Ragged<double>(
                    "At",
                    [
                        [1.5, -3, 0.5, double.NaN, 9],
                        [],
                    ]
                )
        );

        Assert.Equal(
            [
                [21, 1, 6, float.NaN, 31],
                [],
            ],
            Vectors(scored)
        );
        Assert.Equal([1.5, -3, 0.5, double.NaN, 9], scored.GetColumn<double[]>("ScoreTimes").First());
        Refuses<InvalidDataException>(
            () =>
                Vectors(
                    tree.Transform(
                        data.Ragged<float>(
                            "At",
                            [
                                [1],
                                [float.PositiveInfinity],
                            ]
                        )
                    )
                ),
            "'At', row 1 ",
            "infinite"
        );
        Refuses<ArgumentException>(() => tree.Transform(data.Only("X")), "'At' was not found");
    }

    [Theory]
    [InlineData("gappy-curve")]
    [InlineData("timed-curve")]
    [InlineData("trajectory")]
    public void OutOfBagPredictionsStandInEachLabelsOwnSlotsAndGiveItsError(string kind)
    {
        Table data = Rows(label: kind);
        FrechetOutOfBag outOfBag = Fit(
            data,
            Options(Label(kind), X).With(options => options.NumberOfTrees = 40)
        ).OutOfBag;
        FrechetMetrics metrics = Context.Regression.EvaluateFrechet(outOfBag.Predictions, Label(kind));

        Assert.Equal(
            Vectors(outOfBag.Predictions, "Y").Select(label => label.Length),
            Vectors(outOfBag.Predictions).Select(score => score.Length)
        );
        Assert.Equal(outOfBag.Error, metrics.Error, 1e-6);
        Assert.Equal(outOfBag.ExplainedVariance, metrics.ExplainedVariance, 1e-5);
    }

    [Fact]
    public void AnImageIsPredictedInItsOwnDimensions() =>
        Assert.Equal<int>(
            [3, 4],
            (
                (VectorDataViewType)
                    Reload(Fit(Rows(label: "image"), Label("image"), X)).GetOutputSchema(Rows().Schema)["Score"].Type
            ).Dimensions
        );
}
