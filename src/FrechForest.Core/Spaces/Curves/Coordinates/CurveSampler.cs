using FrechForest.Numerics;
using FrechForest.Storage;

namespace FrechForest.Spaces.Curves.Coordinates;

/// <summary>Puts any curve on a fixed number of points, channel after channel, each in a frame of its own.</summary>
/// <param name="Grid">The times of the points.</param>
/// <param name="Stretches">Whether the points are spread evenly over each curve's own span instead.</param>
/// <param name="Frames">The frame of each channel.</param>
internal sealed record CurveSampler(double[] Grid, bool Stretches, Frame[] Frames)
{
    public const int MostPoints = 2048;

    // In units of a channel's typical deviation. Sums of squares of this stay far from overflow.
    private const double LargestValue = 1e9;

    public int Points => Grid.Length;

    public int Channels => Frames.Length;

    public static CurveSampler Load(ModelReader reader, int channels) =>
        new(
            CurveCodec.ReadGrid(reader, MostPoints),
            reader.ReadBool(),
            [.. Enumerable.Range(0, channels).Select(_ => Frame.Load(reader, 1))]
        );

    /// <summary>The same with at most so many points, each of which averages those nearest to it.</summary>
    public CurveSampler Coarsened(int most)
    {
        int step = (Points + most - 1) / most;
        return this with { Grid = [.. Grid.Where((_, point) => point % step == 0)] };
    }

    /// <summary>Writes <see cref="Points"/> values for each channel; NaN for a missing curve or channel.</summary>
    public void Sample(Curve? curve, Span<float> values)
    {
        if (curve is null)
        {
            values[..(Points * Channels)].Fill(float.NaN);
            return;
        }

        double[] sampled = CurveBins.Resample(curve, Stretches ? OwnSpan(curve) : Grid);
        for (int channel = 0; channel < Channels; channel++)
        {
            Frame frame = Frames[channel];
            for (int point = 0; point < Points; point++)
            {
                double value = sampled[(point * Channels) + channel];
                values[(channel * Points) + point] = double.IsNaN(value)
                    ? float.NaN
                    : (float)Math.Clamp(frame.Place(value, 0), -LargestValue, LargestValue);
            }
        }
    }

    public void Save(ModelWriter writer)
    {
        writer.WriteDoubles(Grid);
        writer.WriteBool(Stretches);
        foreach (Frame frame in Frames)
            frame.Save(writer);
    }

    private double[] OwnSpan(Curve curve)
    {
        var times = new double[Points];
        for (int point = 0; point < times.Length; point++)
            times[point] = Segment.At(curve.TimeArray[0], curve.TimeArray[^1], point / Math.Max(1.0, Points - 1));
        return times;
    }
}
