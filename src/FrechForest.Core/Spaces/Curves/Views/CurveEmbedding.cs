using FrechForest.Storage;

namespace FrechForest.Spaces;

internal sealed class CurveEmbedding(double[] grid, Frame frame, bool stretches)
{
    public const int MostPoints = 2048;

    public double[] Grid => grid;
    public int Dimensions => frame.Origin.Length;
    public int Length => grid.Length;
    public int Tracks => (stretches ? 2 : 1) * Dimensions;
    public int Quantiles => Math.Min(Length, 16);
    public int TrackWidth => (2 * Length) + (4 * Quantiles);
    public int ElasticLength { get; } = Math.Min(grid.Length, (int)Knobs.ELen);
    public int ElasticStart => Tracks * TrackWidth;
    public int Width => ElasticStart + (2 * ElasticLength * Dimensions);

    public static CurveEmbedding Fit(Curve[] curves, int dimensions)
    {
        double[] grid = TimeGrid.Fit(curves, fewestIrregular: 8, MostPoints).Times;
        bool stretches = curves.Length > 0 && curves.Average(curve => curve.TimeArray[^1] - curve.TimeArray[0]) < 0.8 * (grid[^1] - grid[0]);
        return new CurveEmbedding(grid, Frame.Fit([.. curves.Select(curve => curve.ValueArray)], dimensions), stretches);
    }

    public static CurveEmbedding Load(ModelReader reader, int dimensions) => new(CurveCodec.ReadGrid(reader, MostPoints), Frame.Load(reader, dimensions), reader.ReadBool());

    public void Save(ModelWriter writer)
    {
        writer.WriteDoubles(grid);
        frame.Save(writer);
        writer.WriteBool(stretches);
    }

    public void Embed(Curve curve, Span<float> into)
    {
        int g = Length, q = Quantiles, e = ElasticLength;
        double[] times = grid;
        Span<double> v = stackalloc double[g], s = stackalloc double[g], c = stackalloc double[g], ev = stackalloc double[e];
        for (int track = 0; track < Tracks; track++)
        {
            int dim = track % Dimensions;
            if (track == Dimensions)
                times = [.. Enumerable.Range(0, g).Select(i => curve.TimeArray[0] + ((curve.TimeArray[^1] - curve.TimeArray[0]) * i / Math.Max(1, g - 1)))];
            double[] values = curve.Sample(times);
            for (int i = 0; i < g; i++) v[i] = frame.Place(values[(i * Dimensions) + dim], dim);
            int lag = 1 + (int)(g * Knobs.SlopeLag);
            Slope(v, s, lag); Slope(s, c, lag);
            Span<float> o = into.Slice(track * TrackWidth, TrackWidth);
            for (int i = 0; i < g; i++) { o[i] = (float)v[i]; o[g + i] = (float)s[i]; }
            if (track >= Tracks - Dimensions)
            {
                for (int i = 0; i < e; i++)
                {
                    double from = (double)i * g / e, to = (i + 1.0) * g / e, sum = 0;
                    for (int j = (int)from; j < to && j < g; j++) sum += v[j] * (Math.Min(to, j + 1) - Math.Max(from, j));
                    ev[i] = sum / (to - from);
                }
                for (int i = 0; i < e; i++)
                {
                    into[ElasticStart + (i * Dimensions) + dim] = (float)ev[i];
                    into[ElasticStart + ((e + i) * Dimensions) + dim] = (float)(ev[Math.Min(e - 1, i + 1)] - ev[Math.Max(0, i - 1)]);
                }
            }
            for (int k = 0; k < q; k++)
            {
                int h = Math.Min(g - 1, 1 + k + (int)((long)k * k * k * Math.Max(0, (g / 2) - q) / (q * q * q)));
                double sum = 0;
                for (int i = h; i < g; i++) sum += Math.Abs(v[i] - v[i - h]);
                o[(2 * g) + (3 * q) + k] = (float)(sum / (g - h));
            }
            v.Sort(); s.Sort(); c.Sort();
            for (int k = 0; k < q; k++)
            {
                int i = k * (g - 1) / Math.Max(1, q - 1);
                o[(2 * g) + k] = (float)v[i]; o[(2 * g) + q + k] = (float)s[i]; o[(2 * g) + (2 * q) + k] = (float)c[i];
            }
        }
    }

    private static void Slope(Span<double> v, Span<double> s, int lag)
    {
        for (int i = 0; i < v.Length; i++) s[i] = v[Math.Min(v.Length - 1, i + lag)] - v[Math.Max(0, i - lag)];
    }
}
