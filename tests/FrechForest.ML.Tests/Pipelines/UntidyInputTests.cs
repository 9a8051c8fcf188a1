using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Pipelines;

/// <summary>Input that is unsorted, sparse or incomplete, and is read for what it means.</summary>
public sealed class UntidyInputTests : ModelTest
{
    [Fact]
    public void UnsortedAndRepeatedTimesMeanTheTidyCurve()
    {
        double[] us = Uniform(30);
        Table Curves(float[] times, Func<float, float[]> values) =>
            Rows(count: 30).Ragged("X", us.Select(u => values((int)(64 * u)))).Ragged("T", us.Select(_ => times));
        Table averaged = Curves([0, 1, 2], u => [u, 2 * u, 5]),
            sorted = Curves([0, 1, 1, 2], u => [u, (2 * u) - 1, (2 * u) + 1, 5]);
        Table untidy = Curves([2, 1, 0, 1, float.NaN, 3], u => [5, (2 * u) - 1, u, (2 * u) + 1, 99, float.NaN]);
        float[] Predict(Table data, CurveSpace space) =>
            Floats(Reload(Fit(data, Y, FrechetColumn.Curve("X", "T", space))).Transform(data));

        // Only a comparison time by time needs one value for a time.
        Assert.Equal(Predict(averaged, CurveSpace.Pointwise), Predict(untidy, CurveSpace.Pointwise));
        Assert.All([null, CurveSpace.Pointwise, CurveSpace.FrechetSum()], space =>
            Assert.Equal(Predict(sorted, space), Predict(untidy, space))
        );
    }

    [Fact]
    public void ALabelWithRepeatedTimesIsPredictedWithItsBand() =>
        Assert.All([CurveSpace.Pointwise, CurveSpace.Frechet(), CurveSpace.FrechetSum()], space =>
        {
            Table data = Rows()
                .Ragged("Y", Uniform(60).Select(u => Kind.Wave(u, 4)))
                .Ragged("T", Uniform(60, 3).Select(shift => new[] { 2 + shift, 1, 0, 1 }));
            var model = Reload(
                Fit(
                    data,
                    Options(FrechetColumn.Curve("Y", "T", space), X)
                        .With(options => options.Outputs = new() { RegionLevel = 0.9 })
                )
            );

            Assert.InRange(model.OutOfBag.ExplainedVariance, 0.85, 1);
            Assert.All(
                Vectors(model.OutOfBag.Predictions, "UpperBound").Zip(Vectors(model.OutOfBag.Predictions)),
                row =>
                    Assert.Equal([true, true, true, true], row.First.Zip(row.Second, (upper, score) => upper > score))
            );
        });

    [Fact]
    public void ACurveOfOnePointIsAFeatureAndALabel() =>
        Assert.All([null, CurveSpace.Pointwise, CurveSpace.Frechet(), CurveSpace.DynamicTimeWarping(1)], space =>
        {
            float[][] points = [.. Uniform(40).Select(u => new[] { (float)u })];
            var model = Fit(
                new Table().Ragged("X", points).Ragged("Y", points),
                FrechetColumn.Curve("Y", space: space),
                FrechetColumn.Curve("X", space: space)
            );
            Assert.InRange(Reload(model).OutOfBag.ExplainedVariance, 0.9, 1);
        });

    [Fact]
    public void SparseVectorsEqualDenseOnes()
    {
        float[][] dense = [.. Uniform(40).Select(u => u < 0.2 ? new float[4] : [0, (float)u, 0, 1])];
        Table full = new Table().Vectors("X", dense).Vectors("Y", dense),
            sparse = new();
        VBuffer<float>[] buffers =
        [
            .. dense.Select(row =>
                row[3] == 0 ? new VBuffer<float>(4, 0, null, null) : new VBuffer<float>(4, 2, [row[1], 1, 9], [1, 3, 0])
            ),
        ];
        sparse.Add("X", full.Schema["X"].Type, buffers).Add("Y", full.Schema["Y"].Type, buffers);

        Assert.All(["curve", "vector", "scalars"], kind =>
            Assert.Equal(
                Scores(Fit(full, Label("curve"), Feature(kind)), full),
                Scores(Fit(sparse, Label("curve"), Feature(kind)), sparse)
            )
        );
    }

    [Fact]
    public void AnUnseenLevelTakesTheBranchOfAMissingOne()
    {
        float[] scores = Floats(
            Reload(Fit(Rows("text"), Y, Feature("text")))
                .Transform(new Table().Texts("X", ["", "unseen", "also unseen"]))
        );

        Assert.InRange(scores[0], 0, 1);
        Assert.Single(scores.Distinct());
    }

    [Theory]
    [InlineData("ragged-curve")]
    [InlineData("warping")]
    [InlineData("vector")]
    [InlineData("shape")]
    [InlineData("custom-floats")]
    public void BeingMissingIsLearnedFrom(string kind)
    {
        Table data = Rows(kind);
        data.Ragged(
                "X",
                Vectors(data, "X")
                    .Select(
                        (cell, row) =>
                            row % 6 == 0 ? []
                            : row % 6 == 3 ? Array.ConvertAll(cell, _ => float.NaN)
                            : cell
                    )
            )
            .Scalars("Y", Enumerable.Range(0, 60).Select(row => row % 3 == 0 ? 5f : 1f));

        Assert.Equal(Floats(data, "Y"), Floats(Reload(Fit(data, Y, Feature(kind))).Transform(data)));
    }

    [Fact]
    public void AMissingPointOfALabelIsNotAZero()
    {
        Table data = new Table()
            .Scalars("X", [1, 1, 1])
            .Vectors<float>(
                "Y",
                [
                    [4, float.NaN],
                    [6, 10],
                    [float.NaN, 20],
                ]
            );

        Assert.All(["curve", "vector"], kind =>
            Assert.Equal(
                [5f, 15f],
                Vectors(Context.Regression.Trainers.FrechetTree(Label(kind), [X]).Fit(data).Transform(data))[0]
            )
        );
    }

    [Fact]
    public void ASampleMayBePaddedOrOfAnotherSize()
    {
        var model = Fit(
            new Table()
                .Vectors<float>(
                    "X",
                    [
                        .. Enumerable
                            .Repeat<float[][]>(
                                [
                                    [0, 1, 2, float.NaN],
                                    [5, 6, 7, 8],
                                ],
                                10
                            )
                            .SelectMany(pair => pair),
                    ]
                )
                .Scalars("Y", Enumerable.Range(0, 20).Select(row => row % 2)),
            Y,
            Feature("samples")
        );

        Assert.Equal(
            [0f, 1f],
            Floats(
                model.Transform(
                    new Table().Vectors<float>(
                        "X",
                        [
                            [1, 2],
                            [6, 7],
                        ]
                    )
                )
            )
        );
    }
}
