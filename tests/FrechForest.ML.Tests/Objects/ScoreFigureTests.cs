using FrechForest.Spaces;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Objects;

/// <summary>Held-out figures describe the score that is given out, even where that is not the mean itself.</summary>
public sealed class ScoreFigureTests : ModelTest
{
    private const int Series = 12;

    /// <summary>
    /// Under an elastic distance, curves with times of their own are scored at the mean's times, and measured there,
    /// while the out-of-bag view resamples them to stand beside the labels.
    /// </summary>
    public static TheoryData<string> KindsScoredAsHeldOut =>
        [
            .. Kind
                .All.Where(kind => kind is { IsLabel: true, Name: not ("frechet-sum" or "warping") })
                .Select(kind => kind.Name),
        ];

    /// <summary>With only noise to go by, a prediction averages labels that lie far apart.</summary>
    [Theory]
    [MemberData(nameof(KindsScoredAsHeldOut))]
    public void OutOfBagFiguresAreThoseOfTheOutOfBagScores(string kind) =>
        AssertFiguresAgree(Fit(Rows(label: kind), Label(kind), Noise), Label(kind));

    [Theory]
    [InlineData(CovarianceMetric.LogEuclidean)]
    [InlineData(CovarianceMetric.AffineInvariant)]
    public void ARegionIsCalibratedOnTheCorrelationsThatAreGivenOut(CovarianceMetric metric)
    {
        double[] strengths = Uniform(59);
        var random = new Random(42);
        Table data = new Table()
            .Scalars("X", strengths)
            .Vectors("Y", strengths.Select(strength => Cosines(strength, random)));
        var label = FrechetColumn.Covariance("Y", metric, MatrixLayout.CorrelationUpperTriangle);
        var model = Reload(
            Fit(
                data,
                Options(label, X).With(options => options.Outputs = new() { RegionLevel = 0.9, FixedWidth = true })
            )
        );
        float[][] labels = Vectors(data, "Y");
        double DistanceOf(float[] score, int row) =>
            Math.Sqrt(
                Context
                    .Regression.EvaluateFrechet(
                        new Table().Vectors("Y", [labels[row]]).Vectors("Score", [score]),
                        label
                    )
                    .Error
            );

        double[] distances = [.. Vectors(model.OutOfBag.Predictions).Select(DistanceOf).Order()];

        AssertFiguresAgree(model, label);

        // The conformal quantile of 59 is the 54th.
        Assert.Equal(distances[53], Floats(model.Transform(data), "Radius")[0], 1e-4);
    }

    [Fact]
    public void HistogramsWithEmptyBinsAndLargeSamplesAgreeToo()
    {
        double[] us = Uniform(40);
        Table data = Rows(count: 40)
            .Vectors("Bins", us.Select(u => new[] { u < 0.5 ? 3 : 0, 0, u, u < 0.3 ? 0 : 2.0 }))
            .Vectors(
                "Sample",
                us.Select((u, row) => Array.ConvertAll(Uniform(1500, row), value => u / (value + 0.01)))
            );
        var bins = FrechetColumn.Distribution("Bins", DistributionLayout.Histogram([0, 1, 5, 6, 20]));
        var sample = FrechetColumn.Distribution("Sample");

        AssertFiguresAgree(Fit(data, bins, Noise), bins);
        AssertFiguresAgree(Fit(data, sample, Noise), sample);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CurvesWithRepeatedAndUnsortedTimesAgreeToo(bool isElastic)
    {
        Table data = Rows(count: 40)
            .Ragged("Y", Enumerable.Range(0, 40).Select(row => (double[])[.. Uniform(4, row), double.NaN]))
            .Ragged("Time", Enumerable.Range(0, 40).Select(row => new double[] { 3, 1, 1, 4, 2 }));
        var label = FrechetColumn.Curve("Y", "Time", isElastic ? CurveSpace.FrechetSum(0.1) : null);

        AssertFiguresAgree(Fit(data, label, Noise), label);
    }

    /// <summary>The cosines between series of 15 values, each of which leans on the one before.</summary>
    private static float[] Cosines(double strength, Random random)
    {
        var series = new double[Series][];
        for (int k = 0; k < Series; k++)
        {
            double[] before = k == 0 ? new double[15] : series[k - 1];
            series[k] = Array.ConvertAll(before, value => Normal.Sample(random, strength * value, 1));
        }

        return
        [
            .. from row in Enumerable.Range(0, Series)
            from column in Enumerable.Range(row + 1, Series - row - 1)
            select (float)(1 - Distance.Cosine(series[row], series[column])),
        ];
    }

    private void AssertFiguresAgree(FrechetForestTransformer model, FrechetColumn label)
    {
        FrechetMetrics metrics = Context.Regression.EvaluateFrechet(model.OutOfBag.Predictions, label);

        Assert.Equal(1, model.OutOfBag.Error / metrics.Error, 1e-5);
        Assert.Equal(model.OutOfBag.Error, model.OutOfBag.ErrorByTreeCount[^1].Error);
    }
}
