using Microsoft.ML;
using Microsoft.ML.Data;
using Xunit.Abstractions;

namespace FrechForest.ML.Tests.Objects;

public sealed class ExplanationTests(ITestOutputHelper output) : ModelTest
{
    [Theory]
    [InlineData(1)]
    [InlineData(70)]
    public void NeighborWeightsReproduceThePrediction(int leafSize)
    {
        // Row 0 is skipped, so a neighbour's number is its place in the data and not among the rows used.
        Table data = Rows(label: "vector", count: 200)
            .Scalars("W", Uniform(200, 5).Select((weight, row) => row == 0 ? 0 : weight));
        var model = Fit(
            data,
            Options(Label("vector"), X, Noise)
                .With(options =>
                    (options.ExampleWeightColumnName, options.MinimumExampleCountPerLeaf) = ("W", leafSize)
                )
        );
        float[][] labels = Vectors(data, "Y");
        IDataView all = model.WithOutputs(new() { NumberOfNeighbors = 200 }).Transform(Rows(count: 10, seed: 2));
        IDataView top = model.WithOutputs(new() { NumberOfNeighbors = 2 }).Transform(Rows(count: 10, seed: 2));

        Assert.All(all.GetColumn<int[]>("NeighborRows").Zip(Vectors(all, "NeighborWeights"), Vectors(all)), row =>
        {
            Assert.Equal(1, row.Second.Sum(), 1e-5);
            Assert.Equal(row.Second.OrderDescending(), row.Second);
            Assert.All(row.Third, (score, slot) =>
                Assert.Equal(
                    row.First.Zip(row.Second, (neighbor, weight) => weight * labels[neighbor][slot]).Sum(),
                    score,
                    1e-5
                )
            );
        });
        Assert.Equal(Vectors(all, "NeighborWeights").Select(weights => weights[..2]), Vectors(top, "NeighborWeights"));
    }

    [Theory]
    [InlineData("interval")]
    [InlineData("vector ball")]
    [InlineData("sphere ball")]
    [InlineData("curve ball")]
    [InlineData("band")]
    [InlineData("irregular band")]
    public void NinetyPercentRegionsCoverAboutNinetyPercentOfNewRows(string region)
    {
        FrechetColumn label = region switch
        {
            "interval" => Y,
            "vector ball" => FrechetColumn.Vector("Y"),
            "sphere ball" => FrechetColumn.Direction("Y"),
            _ => FrechetColumn.Curve("Y", region == "irregular band" ? "T" : null),
        };
        var outputs = new FrechetOutputOptions
        {
            RegionLevel = 0.9,
            TimeColumnName = region == "irregular band" ? "T" : null,
        };

        double coverage = Enumerable
            .Range(0, 12)
            .Average(repetition =>
            {
                var model = Fit(
                    Simulate(region, 150, repetition),
                    Options(label, X, Noise)
                        .With(options =>
                            (options.NumberOfTrees, options.Seed, options.Outputs) = (60, repetition, outputs)
                        )
                );
                return Covered(region, Context.Data.Cache(model.Transform(Simulate(region, 150, 100 + repetition))))
                    .Average(covered => covered ? 1.0 : 0);
            });

        output.WriteLine($"{region}: {coverage:P1}");
        Assert.InRange(coverage, 0.87, 0.94);
    }

    [Fact]
    public void TheRadiusIsTheConformalQuantileOfTheOutOfBagDistances()
    {
        IDataView heldOut = Fit(
            Rows(count: 59),
            Options(Y, X, Noise)
                .With(options => (options.NumberOfTrees, options.Outputs) = (40, new() { RegionLevel = 0.9 }))
        ).OutOfBag.Predictions;
        float[] distances =
        [
            .. Floats(heldOut).Zip(Floats(heldOut, "Y"), (score, label) => Math.Abs(score - label)).Order(),
        ];

        Assert.Equal(distances[53], Floats(heldOut, "Radius")[0], 1e-6);
    }

    [Theory]
    [InlineData("scalar")]
    [InlineData("curve")]
    [InlineData("covariance")]
    [InlineData("frechet")]
    [InlineData("shape")]
    [InlineData("custom-text")]
    public void LabelsThatNoFeatureExplainsAreNotExplainedOutOfBag(string kind)
    {
        var model = Fit(
            Rows(label: kind, count: 80),
            Options(Label(kind), Noise).With(options => options.MinimumExampleCountPerLeaf = 1)
        );
        Assert.InRange(model.OutOfBag.ExplainedVariance, -2, 0);
    }

    [Theory]
    [InlineData("vector", false)]
    [InlineData("curve", false)]
    [InlineData("vector", true)]
    [InlineData("curve", true)]
    public void ChangingALabelLeavesItsOwnOutOfBagPredictionAlone(string kind, bool aloneObservesASlot)
    {
        float[] OwnPrediction(float value)
        {
            Table data = Rows()
                .Vectors(
                    "Y",
                    Uniform(60)
                        .Select(
                            (u, row) =>
                                row == 0
                                    ? [value, value, value]
                                    : new[] { (float)u, (float)(u * u), aloneObservesASlot ? float.NaN : 1 }
                        )
                );
            return Vectors(Fit(data, Label(kind), X, Noise).OutOfBag.Predictions)[0];
        }

        Assert.All(OwnPrediction(0).Zip(OwnPrediction(1000)), slot => Assert.Equal(slot.First, slot.Second, 1e-4));
    }

    private static Table Simulate(string region, int count, int seed)
    {
        var random = new Random(seed);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        double[] us = Uniform(count, seed + 500);
        double[][] times =
        [
            .. us.Select(_ =>
                Enumerable
                    .Range(0, region.Contains("band") || region == "curve ball" ? 8 : 3)
                    .Select(point => (point + (region == "irregular band" ? random.NextDouble() : 0)) / 8)
                    .ToArray()
            ),
        ];
        float[][] labels =
        [
            .. us.Zip(times, (u, slots) =>
                Kind.Floats(Array.ConvertAll(slots, time => 1 + Kind.WaveAt(u, time) + ((0.2 + time) * Normal())))
            ),
        ];
        Table table = new Table().Scalars("X", us).Scalars("Noise", Uniform(count, seed + 900)).Ragged("T", times);
        return region == "interval" ? table.Scalars("Y", labels.Select(label => label[2])) : table.Vectors("Y", labels);
    }

    private static IEnumerable<bool> Covered(string region, IDataView scored)
    {
        if (region.EndsWith("ball", StringComparison.Ordinal))
            return Vectors(scored, "Y")
                .Zip(Vectors(scored), Floats(scored, "Radius"))
                .Select(row => Distance(region, row.First, row.Second) <= row.Third);
        IEnumerable<float> Points(string column) =>
            region == "interval" ? Floats(scored, column) : Vectors(scored, column).SelectMany(curve => curve);
        return Points("LowerBound")
            .Zip(Points("Y"), Points("UpperBound"))
            .Select(point => point.First <= point.Second && point.Second <= point.Third);
    }

    private static double Distance(string region, float[] a, float[] b)
    {
        static double Dot(float[] x, float[] y) => x.Zip(y, (p, q) => (double)p * q).Sum();
        double squares = Dot(a, a) + Dot(b, b) - (2 * Dot(a, b));
        return region == "sphere ball"
            ? Math.Acos(Math.Min(1, Dot(a, b) / Math.Sqrt(Dot(a, a) * Dot(b, b))))
            : Math.Sqrt(region == "curve ball" ? squares / a.Length : squares);
    }
}
