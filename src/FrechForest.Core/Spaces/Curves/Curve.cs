using System.Runtime.CompilerServices;
using FrechForest.Spaces.Curves;

namespace FrechForest.Spaces;

/// <summary>
/// Values observed at some times. A curve is immutable. Its points are sorted by time, and a point with a NaN time or
/// value is left out as missing. Points that share a time keep their order; where one value is needed for it, they are
/// averaged.
/// </summary>
public sealed class Curve
{
    private readonly double[]? _observedValues;
    private Curve? _averaged;

    /// <summary>Creates a curve from copies of its times and values.</summary>
    /// <param name="times">The time of each point, in any order.</param>
    /// <param name="values">The value of each point.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, a number is infinite, or every point is missing.
    /// </exception>
    public Curve(float[] times, float[] values)
        : this(Widen(times, nameof(times)), Widen(values, nameof(values))) { }

    /// <inheritdoc cref="Curve(float[], float[])"/>
    [OverloadResolutionPriority(1)] // Otherwise whole numbers in a collection expression, such as Unix times, are rounded to floats.
    public Curve(IReadOnlyList<double> times, IReadOnlyList<double> values)
    {
        ArgumentNullException.ThrowIfNull(times);
        ArgumentNullException.ThrowIfNull(values);
        try
        {
            Curve curve = CurveCleaning.Clean([.. times], [.. values], 1)
                ?? throw new InvalidObjectException("it has no observed point");
            (TimeArray, ValueArray, Dimensions) = (curve.TimeArray, curve.ValueArray, 1);
        }
        catch (InvalidObjectException invalid)
        {
            throw new ArgumentException($"The curve is not valid: {invalid.Message}.", nameof(values));
        }
    }

    /// <summary>Takes ownership of clean arrays: sorted times, and their points one after another.</summary>
    internal Curve(double[] times, double[] values, int dimensions) =>
        (TimeArray, ValueArray, Dimensions) = (times, values, dimensions);

    /// <summary>The times, from the earliest.</summary>
    public IReadOnlyList<double> Times => Array.AsReadOnly(TimeArray);

    /// <summary>
    /// The value at each time. A trajectory has <see cref="Dimensions"/> values a time, one point after another.
    /// </summary>
    public IReadOnlyList<double> Values => Array.AsReadOnly(ValueArray);

    /// <summary>The number of values at each time: 1, unless the curve is a trajectory taken from a model.</summary>
    public int Dimensions { get; }

    internal static IEqualityComparer<Curve> Equality { get; } =
        EqualityComparer<Curve>.Create(
            (a, b) =>
                Identities.Points.Equals(a!.ObservedValues, b!.ObservedValues)
                && Identities.Points.Equals(a.TimeArray, b.TimeArray),
            curve =>
                HashCode.Combine(
                    Identities.Points.GetHashCode(curve.ValueArray),
                    curve.TimeArray[0],
                    curve.TimeArray[^1]
                )
        );

    internal double[] TimeArray { get; }

    /// <summary>
    /// The points, with a gap in one channel interpolated from that channel. Only a dead channel is NaN, and a feature
    /// never has one.
    /// </summary>
    internal double[] ValueArray { get; }

    /// <summary>The points with NaN at each gap, for the means and losses of labels.</summary>
    internal double[] ObservedValues
    {
        get => _observedValues ?? ValueArray;
        init => _observedValues = value;
    }

    /// <summary>Whether some channel lacks a value at a time when another has one.</summary>
    internal bool HasGaps => _observedValues is not null;

    /// <summary>
    /// The times as the user laid them out, where cleaning changed them, so that a prediction can follow suit.
    /// </summary>
    internal double[]? UncleanedTimes { get; init; }

    internal double[] SlotTimes => UncleanedTimes ?? TimeArray;

    /// <summary>The curve with one point at each of its times.</summary>
    internal Curve Averaged => _averaged ??= CurveCleaning.AverageRepeats(this);

    internal int Count => TimeArray.Length;

    /// <summary>
    /// The value at any time: linear between points, and constant before the first and after the last.
    /// </summary>
    /// <param name="time">The time; NaN gives NaN.</param>
    /// <param name="dimension">Which of a trajectory's values.</param>
    public double ValueAt(double time, int dimension = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(dimension);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(dimension, Dimensions);
        if (double.IsNaN(time))
            return double.NaN;
        int found = Array.BinarySearch(Averaged.TimeArray, time);
        return Averaged.Interpolate(found < 0 ? ~found : found, time, dimension);
    }

    /// <summary>
    /// The points at some times, laid out like <see cref="Values"/>. It is quickest when the times increase.
    /// </summary>
    internal void Sample(ReadOnlySpan<double> times, Span<double> values)
    {
        if (Averaged != this)
        {
            Averaged.Sample(times, values);
            return;
        }

        if (times.SequenceEqual(TimeArray))
        {
            ValueArray.CopyTo(values);
            return;
        }

        int next = 0;
        for (int i = 0; i < times.Length; i++)
        {
            if (next > 0 && TimeArray[next - 1] >= times[i])
                next = Array.BinarySearch(TimeArray, times[i]) is var found && found < 0 ? ~found : found;
            while (next < Count && TimeArray[next] < times[i])
                next++;
            for (int dimension = 0; dimension < Dimensions; dimension++)
                values[(i * Dimensions) + dimension] = double.IsNaN(times[i])
                    ? double.NaN
                    : Interpolate(next, times[i], dimension);
        }
    }

    internal double[] Sample(double[] times)
    {
        var values = new double[times.Length * Dimensions];
        Sample(times, values);
        return values;
    }

    private static double[] Widen(float[] numbers, string name) =>
        Array.ConvertAll(numbers ?? throw new ArgumentNullException(name), number => (double)number);

    /// <summary>The value at a time, given the first point that is not before it.</summary>
    private double Interpolate(int next, double time, int dimension)
    {
        double after = ValueArray[(Math.Min(next, Count - 1) * Dimensions) + dimension];
        if (next == 0 || next == Count || TimeArray[next] == time)
            return after;
        double before = ValueArray[((next - 1) * Dimensions) + dimension];
        return before + ((after - before) * ((time - TimeArray[next - 1]) / (TimeArray[next] - TimeArray[next - 1])));
    }
}
