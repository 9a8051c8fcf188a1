using System.Numerics;
using FrechForest.Numerics;
using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.Ridge;

/// <summary>
/// Standardises the coordinates of one map: clamps each, subtracts its mean, and scales them to a mean squared length
/// of one over the training rows. A missing coordinate becomes 0, the mean.
/// </summary>
internal sealed class CoordinateScaling(float[] lowest, float[] highest, float[] centers, float[] scales)
{
    private const float PatternDeviations = 3;

    // Coordinates are in units of their feature's typical deviation, so a spread below this is rounding.
    private const double NegligibleVariance = 1e-10;

    // A number that is nearly always 0 has a tiny variance, and would be blown up by it.
    private const double LeastShareOfNonZeroSquares = 0.1;

    /// <summary>Leaves the one coordinate of a level as it is.</summary>
    public static CoordinateScaling ForLevels => new([0], [1], [0], [1]);

    /// <summary>Whether no coordinate varies.</summary>
    public bool IsEmpty => Array.TrueForAll(scales, scale => scale == 0);

    /// <param name="map">The map.</param>
    /// <param name="rows">Its coordinates of the training rows.</param>
    /// <param name="zeroRows">How many more rows there are, whose coordinates are 0. If any, 0 stays 0.</param>
    public static CoordinateScaling Fit(CoordinateMap map, Matrix<float> rows, int zeroRows = 0)
    {
        float[] Filled(float value) => [.. Enumerable.Repeat(value, map.Width)];
        var (lowest, highest) = (Filled(-FloatArrays.Largest), Filled(FloatArrays.Largest));
        if (map.Role != CoordinateRole.Pattern)
            FitBounds(rows, lowest, highest, holdsZero: zeroRows > 0);
        var (means, variances) = Moments(rows, lowest, highest);
        if (map.Width == 1)
        {
            double squares = rows
                .Data.Where(value => Math.Abs(value) > 0)
                .Select(value => Math.Pow(Math.Clamp(value, lowest[0], highest[0]), 2))
                .DefaultIfEmpty()
                .Average();
            double share = Math.Max(
                LeastShareOfNonZeroSquares,
                zeroRows > 0 ? (double)rows.Rows / (rows.Rows + zeroRows) : 0
            );
            (means[0], variances[0]) =
                zeroRows > 0
                    ? (0, share * squares)
                    : (means[0], variances[0] > 0 ? Math.Max(variances[0], share * squares) : 0);
        }

        for (int i = 0; map.Role == CoordinateRole.Pattern && i < map.Width; i++)
        {
            // A coordinate that shares its unit may be rare without being large.
            double reach = PatternDeviations * Math.Sqrt(variances[i]) * (map.RunsShareUnit ? 4 : 1);
            (lowest[i], highest[i]) = ((float)(means[i] - reach), (float)(means[i] + reach));
        }

        return new CoordinateScaling(
            lowest,
            highest,
            Array.ConvertAll(means, mean => (float)mean),
            ScalesOf(variances, map.RunsShareUnit ? map.RunLength : 1)
        );
    }

    public static CoordinateScaling Load(ModelReader reader, int length) =>
        new(reader.ReadFloats(length), reader.ReadFloats(length), reader.ReadFloats(length), reader.ReadFloats(length));

    public void Apply(Span<float> coordinates)
    {
        int i = 0;
        for (; i + Vector<float>.Count <= coordinates.Length; i += Vector<float>.Count)
        {
            var values = new Vector<float>(coordinates[i..]);
            Vector<float> clamped = Vector.MinNative(Vector.MaxNative(values, new(lowest, i)), new(highest, i));
            Vector<float> scaled = (clamped - new Vector<float>(centers, i)) * new Vector<float>(scales, i);
            Vector.AndNot(scaled, Vector.IsNaN(values)).CopyTo(coordinates[i..]);
        }

        for (; i < coordinates.Length; i++)
        {
            float clamped = Math.Min(Math.Max(coordinates[i], lowest[i]), highest[i]);
            coordinates[i] = float.IsNaN(clamped) ? 0 : (clamped - centers[i]) * scales[i];
        }
    }

    public void Save(ModelWriter writer)
    {
        foreach (float[] values in (ReadOnlySpan<float[]>)[lowest, highest, centers, scales])
            writer.WriteFloats(values);
    }

    /// <summary>
    /// A new row may lie beyond the training rows by their range. On a side that has outliers it may not, since those
    /// would then decide the fit.
    /// </summary>
    private static void FitBounds(Matrix<float> rows, float[] lowest, float[] highest, bool holdsZero)
    {
        var values = new double[rows.Rows];
        for (int column = 0; column < rows.Columns; column++)
        {
            for (int row = 0; row < values.Length; row++)
                values[row] = rows[row, column];
            var bulk = Bulk.Of(values);
            if (holdsZero)
                bulk = new Bulk(Math.Min(0, bulk.Least), Math.Max(0, bulk.Greatest));
            lowest[column] = (float)(bulk.Least - (values.Any(value => value < bulk.Least) ? 0 : bulk.Range));
            highest[column] = (float)(bulk.Greatest + (values.Any(value => value > bulk.Greatest) ? 0 : bulk.Range));
        }
    }

    private static (double[] Means, double[] Variances) Moments(Matrix<float> rows, float[] lowest, float[] highest)
    {
        var (sums, squares, counts) = (new double[rows.Columns], new double[rows.Columns], new int[rows.Columns]);
        for (int row = 0; row < rows.Rows; row++)
        {
            ReadOnlySpan<float> values = rows[row];
            for (int i = 0; i < values.Length; i++)
            {
                if (float.IsNaN(values[i]))
                    continue;
                double value = float.ClampNative(values[i], lowest[i], highest[i]);
                sums[i] += value;
                squares[i] += value * value;
                counts[i]++;
            }
        }

        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] /= Math.Max(1, counts[i]);
            double variance = (squares[i] / Math.Max(1, counts[i])) - (sums[i] * sums[i]);
            squares[i] = variance > NegligibleVariance * (1 + (sums[i] * sums[i])) ? variance : 0;
        }

        return (sums, squares);
    }

    /// <summary>Gives each run that varies the same share of the squared length.</summary>
    private static float[] ScalesOf(double[] variances, int runLength)
    {
        double[] totals = [.. variances.Chunk(runLength).Select(run => run.Sum())];
        int varying = totals.Count(total => total > 0);
        return
        [
            .. variances.Select(
                (variance, i) => variance > 0 ? (float)(1 / Math.Sqrt(totals[i / runLength] * varying)) : 0
            ),
        ];
    }
}
