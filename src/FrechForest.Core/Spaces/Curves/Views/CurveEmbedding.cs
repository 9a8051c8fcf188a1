using FrechForest.Numerics;
using FrechForest.Spaces.Curves.Elastic;
using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.Spaces.Curves.Views;

/// <summary>
/// Turns any curve into coordinates of one length: a track of every <see cref="CurveAspect"/> for each dimension, on a
/// grid and in a frame taken from the training curves. Where those differ much in span, a second set of tracks
/// stretches each curve over the whole grid. Saved models depend on this layout and arithmetic.
/// </summary>
internal sealed class CurveEmbedding
{
    /// <summary>Longer curves are averaged down to this many times.</summary>
    public const int MostPoints = 2048;

    // Elastic distances cost the square of the length, and gained nothing from more points than this.
    private const int MostElasticPoints = 128;
    private const int MostSummaryPoints = 16;
    private const double FullSpanShare = 0.8;

    private readonly Frame _frame;
    private readonly int _summaryLength;
    private readonly int _trackWidth;

    private CurveEmbedding(double[] grid, Frame frame, bool stretches)
    {
        (Grid, _frame, Dimensions) = (grid, frame, frame.Origin.Length);
        Tracks = stretches ? 2 * Dimensions : Dimensions;
        _summaryLength = Math.Min(grid.Length, MostSummaryPoints);
        _trackWidth = (2 * grid.Length) + (4 * _summaryLength);

        // A short curve of one dimension already has its elastic series: the values and slopes of the last track.
        int points = Math.Min(grid.Length, MostElasticPoints);
        bool needsOwnSeries = points < grid.Length || Dimensions > 1;
        ElasticValues = new SeriesLayout(Dimensions, (needsOwnSeries ? Tracks : Tracks - 1) * _trackWidth, points);
        ElasticSlopes = ElasticValues with { Start = ElasticValues.Start + (points * Dimensions) };
        Width = (Tracks * _trackWidth) + (needsOwnSeries ? 2 * points * Dimensions : 0);
    }

    public double[] Grid { get; }

    public int Dimensions { get; }

    /// <summary>
    /// Track t shows dimension t mod <see cref="Dimensions"/>, stretched if t is not below that number.
    /// </summary>
    public int Tracks { get; }

    public SeriesLayout ElasticValues { get; }

    public SeriesLayout ElasticSlopes { get; }

    public int Width { get; }

    public static CurveEmbedding Fit(Curve[] curves, int dimensions)
    {
        double[] grid = TimeGrid.Fit(curves, fewestIrregular: 8, MostPoints).Times;
        bool stretches =
            curves.Length > 0
            && curves.Average(curve => curve.TimeArray[^1] - curve.TimeArray[0])
                < (FullSpanShare - 1e-6) * (grid[^1] - grid[0]);
        return new CurveEmbedding(
            grid,
            Frame.Fit([.. curves.Select(curve => curve.ValueArray)], dimensions),
            stretches
        );
    }

    public static CurveEmbedding Load(ModelReader reader, int dimensions) =>
        new(CurveCodec.ReadGrid(reader, MostPoints), Frame.Load(reader, dimensions), reader.ReadBool());

    public void Save(ModelWriter writer)
    {
        writer.WriteDoubles(Grid);
        _frame.Save(writer);
        writer.WriteBool(Tracks > Dimensions);
    }

    /// <summary>The coordinates of one aspect of a track.</summary>
    public Window Run(int track, CurveAspect aspect) =>
        aspect <= CurveAspect.Slopes
            ? new Window((track * _trackWidth) + ((int)aspect * Grid.Length), Grid.Length)
            : new Window(
                (track * _trackWidth) + (2 * Grid.Length) + ((aspect - CurveAspect.ValueQuantiles) * _summaryLength),
                _summaryLength
            );

    /// <summary>The run that holds a coordinate, and its place there; null past the tracks.</summary>
    public (int Track, CurveAspect Aspect, int Offset)? Locate(int coordinate)
    {
        var (track, offset) = Math.DivRem(coordinate, _trackWidth);
        int past = offset - (2 * Grid.Length);
        return track >= Tracks ? null
            : past < 0 ? (track, (CurveAspect)(offset / Grid.Length), offset % Grid.Length)
            : (track, CurveAspect.ValueQuantiles + (past / _summaryLength), past % _summaryLength);
    }

    public void Embed(Curve curve, Span<float> coordinates)
    {
        Span<double> values = stackalloc double[Grid.Length];
        double[] sampled = [];
        for (int track = 0; track < Tracks; track++)
        {
            int dimension = track % Dimensions;
            if (dimension == 0)
                sampled = CurveBins.Resample(curve, track == 0 ? Grid : OwnSpan(curve));
            for (int i = 0; i < values.Length; i++)
                values[i] = _frame.Place(sampled[(i * Dimensions) + dimension], dimension);
            FillTrack(values, coordinates.Slice(track * _trackWidth, _trackWidth));
            if (track >= Tracks - Dimensions && ElasticValues.Start == Tracks * _trackWidth)
                FillSeries(values, dimension, coordinates);
        }
    }

    private static void Differentiate(ReadOnlySpan<double> values, Span<double> slopes)
    {
        for (int i = 0; i < values.Length; i++)
            slopes[i] = values[Math.Min(values.Length - 1, i + 1)] - values[Math.Max(0, i - 1)];
    }

    /// <summary>
    /// Interpolation leaves rounding noise where a slope or a curvature is zero, and windows would split on it.
    /// </summary>
    private static float Narrow(double value) => Math.Abs(value) < 1e-9 ? 0 : (float)value;

    private static void Narrow(ReadOnlySpan<double> values, Span<float> target, int stride = 1)
    {
        for (int i = 0; i < values.Length; i++)
            target[i * stride] = Narrow(values[i]);
    }

    private static void FillQuantiles(ReadOnlySpan<double> values, Span<float> quantiles)
    {
        Span<float> sorted = stackalloc float[values.Length];
        Narrow(values, sorted);
        Sorting.Sort(sorted);
        for (int k = 0; k < quantiles.Length; k++)
            quantiles[k] = sorted[k * (sorted.Length - 1) / Math.Max(1, quantiles.Length - 1)];
    }

    private static void FillVariogram(ReadOnlySpan<double> values, Span<float> variogram)
    {
        int count = variogram.Length,
            reach = Math.Max(0, (values.Length / 2) - count);
        for (int k = 0; k < count; k++)
        {
            // Lags step by one at first, and then grow towards half the length.
            int lag = Math.Min(values.Length - 1, 1 + k + (k * k * k * reach / (count * count * count)));
            double sum = 0;
            for (int i = lag; i < values.Length; i++)
                sum += Math.Abs(values[i] - values[i - lag]);
            variogram[k] = Narrow(sum / (values.Length - lag));
        }
    }

    private double[] OwnSpan(Curve curve)
    {
        var times = new double[Grid.Length];
        for (int i = 0; i < times.Length; i++)
            times[i] =
                curve.TimeArray[0] + ((curve.TimeArray[^1] - curve.TimeArray[0]) * i / Math.Max(1, times.Length - 1));
        times[^1] = times.Length > 1 ? curve.TimeArray[^1] : times[0];
        return times;
    }

    private void FillTrack(ReadOnlySpan<double> values, Span<float> track)
    {
        Span<double> slopes = stackalloc double[values.Length],
            curvatures = stackalloc double[values.Length];
        Differentiate(values, slopes);
        Differentiate(slopes, curvatures);
        Narrow(values, Part(track, CurveAspect.Values));
        Narrow(slopes, Part(track, CurveAspect.Slopes));
        FillQuantiles(values, Part(track, CurveAspect.ValueQuantiles));
        FillQuantiles(slopes, Part(track, CurveAspect.SlopeQuantiles));
        FillQuantiles(curvatures, Part(track, CurveAspect.CurvatureQuantiles));
        FillVariogram(values, Part(track, CurveAspect.Variogram));
    }

    private Span<float> Part(Span<float> track, CurveAspect aspect) =>
        track.Slice(Run(0, aspect).Start, Run(0, aspect).Length);

    /// <summary>
    /// Averages the values over equal stretches, which keeps noise from aliasing into the shorter series.
    /// </summary>
    private void FillSeries(ReadOnlySpan<double> values, int dimension, Span<float> coordinates)
    {
        int points = ElasticValues.Points;
        Span<double> series = stackalloc double[points],
            slopes = stackalloc double[points];
        for (int point = 0; point < points; point++)
        {
            // In units of 1 / points of a value, so that the overlaps are whole numbers.
            int from = point * values.Length,
                to = from + values.Length;
            double sum = 0;
            for (int i = from / points; i * points < to; i++)
                sum += values[i] * (Math.Min(to, (i + 1) * points) - Math.Max(from, i * points));
            series[point] = sum / values.Length;
        }

        Differentiate(series, slopes);
        Narrow(series, coordinates[(ElasticValues.Start + dimension)..], Dimensions);
        Narrow(slopes, coordinates[(ElasticSlopes.Start + dimension)..], Dimensions);
    }
}
