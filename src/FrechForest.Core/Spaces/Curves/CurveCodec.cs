using FrechForest.Storage;

namespace FrechForest.Spaces.Curves;

/// <summary>
/// Saves and reads a run of curves. Times that repeat those of the curve before are stored as one flag.
/// </summary>
internal sealed class CurveCodec(int dimensions)
{
    private double[] _previousTimes = [];

    public static double[] ReadGrid(ModelReader reader, int most, bool mayRepeat = false)
    {
        double[] times = reader.ReadDoubles();
        ModelReader.Require(times.Length >= 1 && times.Length <= most, "a curve has an impossible length");
        for (int i = 1; i < times.Length; i++)
            ModelReader.Require(
                mayRepeat ? times[i] >= times[i - 1] : times[i] > times[i - 1],
                "the times of a curve do not increase"
            );
        return times;
    }

    public void Write(ModelWriter writer, Curve curve)
    {
        bool repeats = curve.TimeArray.AsSpan().SequenceEqual(_previousTimes);
        writer.WriteBool(repeats);
        if (!repeats)
            writer.WriteDoubles(_previousTimes = curve.TimeArray);
        writer.WriteDoubles(curve.ObservedValues);
        writer.WriteDoubles(curve.UncleanedTimes);
    }

    public Curve Read(ModelReader reader)
    {
        if (!reader.ReadBool())
            _previousTimes = ReadGrid(reader, Limits.Slots, mayRepeat: true);
        double[] values = reader.ReadDoubles(allowMissing: reader.Version > 1);
        ModelReader.Require(
            values.Length > 0 && values.Length == (long)_previousTimes.Length * dimensions,
            "a curve's times and values differ in length"
        );
        for (int start = 0; start < values.Length; start += dimensions)
            ModelReader.Require(values.AsSpan(start, dimensions).ContainsAnyExcept(double.NaN), "a point has no value");
        double[] slots = reader.ReadDoubles(allowMissing: true);
        ModelReader.Require(
            (long)Math.Max(slots.Length, _previousTimes.Length) * dimensions <= Limits.Slots,
            "a curve is too long"
        );
        return CurveChannels.WithGaps(_previousTimes, values, dimensions, slots.Length == 0 ? null : slots);
    }
}
