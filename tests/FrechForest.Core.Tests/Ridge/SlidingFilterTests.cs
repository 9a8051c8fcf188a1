using System.Runtime.Intrinsics;
using FrechForest.Numerics;
using FrechForest.Spaces;
using FrechForest.Spaces.Curves.Coordinates;
using FrechForest.Spaces.Features;

namespace FrechForest.Core.Tests.Ridge;

public sealed class SlidingFilterTests
{
    /// <summary>The plain loops add in the same order, so the bits agree, whatever the processor's width.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(19)]
    public void ResponsesAreThoseOfPlainLoops(int positions)
    {
        var random = new Random(positions);
        float[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle() - 0.5f)];
        int[] taps = [0, 3, 7];
        float[] signal = Draw(taps[^1] + positions + SlidingFilters.Overrun);
        var weights = new Matrix<float>(
            taps.Length,
            2 * SlidingFilters.Lanes,
            Draw(taps.Length * 2 * SlidingFilters.Lanes)
        );
        Vector512<float>[] Respond<TRule>()
            where TRule : struct, ITapRule =>
            SlidingFilters
                .Respond<TRule>(
                    weights,
                    SlidingFilters.Lanes,
                    taps,
                    signal,
                    positions,
                    new Vector512<float>[positions + SlidingFilters.Overrun]
                )
                .ToArray();

        for (int lane = 0; lane < SlidingFilters.Lanes; lane++)
        {
            float[] Plain(Func<float, float, float> term) =>
                [
                    .. Enumerable
                        .Range(0, positions)
                        .Select(position =>
                            Enumerable
                                .Range(0, taps.Length)
                                .Aggregate(0f, (sum, tap) =>
                                    sum + term(weights[tap, SlidingFilters.Lanes + lane], signal[taps[tap] + position])
                                )
                        ),
                ];
            float[] products = Plain((weight, value) => weight * value);
            Assert.Equal(products, Respond<ProductRule>().Select(response => response[lane]));
            Assert.Equal(
                Plain((weight, value) => Math.Abs(weight - value)),
                Respond<DistanceRule>().Select(response => response[lane])
            );
            Assert.Equal(
                (float)products.Count(response => response > 0) / positions,
                SlidingFilters.ShareAbove(Respond<ProductRule>(), default)[lane]
            );
            Assert.Equal(
                products.Average(response => Math.Max(0, response)),
                SlidingFilters.MeanExcess(Respond<ProductRule>(), default)[lane],
                1e-6
            );
        }
    }

    [Fact]
    public void EveryPieceMatchesTheOnlyCurveExactlyAndAMissingCurveHasNoPatterns()
    {
        var random = new Random(1);
        double[] times = [.. Enumerable.Range(0, 40).Select(time => (double)time)];
        var curve = new Curve(times, [.. times.Select(_ => random.NextDouble())]);
        var source = new CurveCoordinates([curve], channels: 1);
        CoordinateMap patterns = source
            .Fit(new CoordinateRequest(0, [source], Seed: 1, PlainWidth: 40, PatternWidth: 400))
            .Single(map => map.Role == CoordinateRole.Pattern);
        var coordinates = new float[patterns.Width];

        patterns.CreateWriter()([FeatureValue.Of(curve)], coordinates);
        Assert.All(coordinates[^PieceBank.BankWidth..^(PieceBank.BankWidth / 2)], distance =>
            Assert.Equal(0, distance)
        );
        patterns.CreateWriter()([FeatureValue.Of<Curve>(null)], coordinates);
        Assert.All(coordinates, coordinate => Assert.True(float.IsNaN(coordinate)));
    }
}
