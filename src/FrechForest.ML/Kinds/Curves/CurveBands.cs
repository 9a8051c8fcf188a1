using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.Spaces;
using FrechForest.Spaces.Curves;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>How far labels lie from their predictions over time, for a row whose error scale is one.</summary>
/// <param name="HalfWidth">Of the band of a region; null without one.</param>
/// <param name="QuantileOffsets">For each level, the quantile of label minus prediction.</param>
internal sealed record CurveBands(Curve? HalfWidth, Curve[] QuantileOffsets) : LabelCalibration
{
    /// <summary>Neighbouring times are pooled until a quantile rests on this many residuals.</summary>
    private const int FewestResiduals = 60;

    private const int MostBandPoints = 10_000;

    // A whole-curve band follows this quantile of the errors, which few rows fix better than an extreme one.
    private const double ProfileLevel = 0.8;

    /// <param name="residuals">Label minus held-out prediction, over the row's error scale. NaN is a gap.</param>
    /// <param name="heldOut">The weights and groups of the rows.</param>
    /// <param name="outputs">What to fit.</param>
    public static CurveBands Fit(
        (int Row, Curve Residuals)[] residuals,
        HeldOutRows heldOut,
        FrechetOutputOptions outputs
    )
    {
        Residual[][] pools = PoolByTime(residuals);
        Curve[] offsets = [];
        if (outputs.QuantileLevels.Count > 0)
            offsets = OverTime(
                pools,
                heldOut,
                value => value,
                sample => [.. outputs.QuantileLevels.Select(sample.Quantile)]
            );
        if (outputs.RegionLevel is not double level)
            return new CurveBands(null, offsets);

        Curve halfWidth = OverTime(pools, heldOut, Math.Abs, sample =>
            [sample.UpperBound(outputs.WholeCurveBand ? ProfileLevel : level)]
        )[0];
        return new CurveBands(
            outputs.WholeCurveBand ? WidenToHoldWholeCurves(halfWidth, residuals, heldOut, level) : halfWidth,
            offsets
        );
    }

    public static CurveBands Load(ModelReader reader, FrechetOutputOptions outputs, int dimensions)
    {
        var codec = new CurveCodec(dimensions);
        return new CurveBands(
            outputs.RegionLevel is null ? null : codec.Read(reader),
            [.. outputs.QuantileLevels.Select(_ => codec.Read(reader))]
        );
    }

    public override void Save(ModelWriter writer)
    {
        Curve[] curves = HalfWidth is null ? QuantileOffsets : [HalfWidth, .. QuantileOffsets];
        var codec = new CurveCodec(curves[0].Dimensions);
        Array.ForEach(curves, curve => codec.Write(writer, curve));
    }

    private static Residual[][] PoolByTime((int Row, Curve Residuals)[] curves)
    {
        Residual[] points =
        [
            .. from entry in curves
            from point in Enumerable.Range(0, entry.Residuals.Count)
            orderby entry.Residuals.TimeArray[point]
            select new Residual(entry.Row, entry.Residuals, point),
        ];

        // With few rows a time that all of them share still stands alone, since errors differ more over time than by
        // chance.
        int mostPools = Math.Min(MostBandPoints, Limits.Slots / curves[0].Residuals.Dimensions / 2);
        int fewest = Math.Max(Math.Clamp(curves.Length / 2, 20, FewestResiduals), points.Length / mostPools);
        var pools = new List<Residual[]>();
        for (int start = 0, end; start < points.Length; start = end)
        {
            end = Math.Min(points.Length, start + fewest);
            while (end < points.Length && (points[end].Time == points[end - 1].Time || points.Length - end < fewest))
                end++;
            pools.Add(points[start..end]);
        }

        return [.. pools];
    }

    /// <summary>A curve for each of the statistics of a pool's residuals.</summary>
    private static Curve[] OverTime(
        Residual[][] pools,
        HeldOutRows heldOut,
        Func<double, double> transform,
        Func<ConformalSample, double[]> statistics
    )
    {
        int dimensions = pools[0][0].Curve.Dimensions;
        double[]? StatisticsOf(IEnumerable<Residual> residuals, int dimension)
        {
            (int Row, double Value)[] values =
            [
                .. residuals
                    .Select(residual => (residual.Row, Value: transform(residual[dimension])))
                    .Where(entry => !double.IsNaN(entry.Value)),
            ];
            return values.Length == 0 ? null : statistics(heldOut.SampleOf(values));
        }

        // A channel that no row has at some times takes its errors at all the others, and one that is dead has none.
        var atAllTimes = new double[]?[dimensions];
        double[] ofNoError = statistics(heldOut.SampleOf([(pools[0][0].Row, 0)]));
        double[][] cells =
        [
            .. from pool in pools
            from dimension in Enumerable.Range(0, dimensions)
            select StatisticsOf(pool, dimension)
                ?? (atAllTimes[dimension] ??= StatisticsOf(pools.SelectMany(other => other), dimension) ?? ofNoError),
        ];
        double[] times = Array.ConvertAll(pools, pool => pool[pool.Length / 2].Time);
        return
        [
            .. ofNoError.Select(
                (_, statistic) =>
                    new Curve(times, Array.ConvertAll(cells, cell => InRange(cell[statistic])), dimensions)
            ),
        ];
    }

    /// <summary>Multiplies a profile by the quantile of each curve's largest ratio to it.</summary>
    private static Curve WidenToHoldWholeCurves(
        Curve profile,
        (int Row, Curve Residuals)[] residuals,
        HeldOutRows heldOut,
        double level
    )
    {
        // Where most errors are zero, a band must still be able to grow to hold the others.
        double[] Floored(double[] widths, int dimension)
        {
            double[] own = [.. widths.Where((_, slot) => slot % profile.Dimensions == dimension)];
            double floor =
                own.Max() > 0 ? own.Average() / 20 : residuals.Max(entry => LargestIn(entry.Residuals, dimension));
            return
            [
                .. widths.Select(
                    (width, slot) => slot % profile.Dimensions == dimension ? Math.Max(width, floor) : width
                ),
            ];
        }

        profile = new Curve(
            profile.TimeArray,
            Enumerable.Range(0, profile.Dimensions).Aggregate(profile.ValueArray, Floored),
            profile.Dimensions
        );
        double LargestRatio(Curve curve) =>
            curve
                .ValueArray.Zip(profile.Sample(curve.TimeArray), (value, width) =>
                    Math.Abs(value) > 0 ? Math.Abs(value) / width : 0
                )
                .Max();
        double factor = heldOut
            .SampleOf(residuals.Select(entry => (entry.Row, LargestRatio(entry.Residuals))))
            .UpperBound(level);
        return new Curve(
            profile.TimeArray,
            Array.ConvertAll(profile.ValueArray, width => InRange(factor * width)),
            profile.Dimensions
        );
    }

    private static double LargestIn(Curve curve, int dimension) =>
        curve
            .ValueArray.Where((value, slot) => slot % curve.Dimensions == dimension && !double.IsNaN(value))
            .DefaultIfEmpty()
            .Max(Math.Abs);

    private static double InRange(double offset) => Math.Clamp(offset, -2 * Limits.Magnitude, 2 * Limits.Magnitude);

    private readonly record struct Residual(int Row, Curve Curve, int Point)
    {
        public double Time => Curve.TimeArray[Point];

        public double this[int dimension] => Curve.ValueArray[(Point * Curve.Dimensions) + dimension];
    }
}
