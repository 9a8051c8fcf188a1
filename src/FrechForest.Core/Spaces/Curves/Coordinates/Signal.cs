using System.Numerics;
using FrechForest.Numerics;

namespace FrechForest.Spaces.Curves.Coordinates;

/// <summary>
/// The channels of one row, laid out for <see cref="SlidingFilters"/>: a track of values and a track of their
/// differences for each, with zeros on both sides. One thread owns it.
/// </summary>
internal sealed class Signal
{
    private readonly CurveSampler[] _samplers;
    private readonly float[] _sampled;
    private readonly int _margin;

    public Signal(CurveSampler[] samplers)
    {
        (_samplers, Points, Channels) = (samplers, samplers[0].Points, samplers.Sum(sampler => sampler.Channels));
        _margin = MarginFor(Points);
        _sampled = new float[Channels * Points];
        Tracks = new float[(2 * Channels * (Points + _margin)) + _margin];
        Responses = new Vector<float>[Points + SlidingFilters.Overrun];
    }

    public int Points { get; }

    public int Channels { get; }

    public float[] Tracks { get; }

    /// <summary>Room for the responses of one vector of filters.</summary>
    public Vector<float>[] Responses { get; }

    /// <summary>How far a filter may reach past either end of a track.</summary>
    public static int ReachFor(int points) => (points / 2) + 4;

    /// <summary>The floats that a signal takes.</summary>
    public static long SizeFor(int points, long channels) => 3 * channels * (points + MarginFor(points));

    /// <summary>Takes a curve for each sampler.</summary>
    public void Load(ReadOnlySpan<Curve?> curves)
    {
        for (int curve = 0, channel = 0; curve < curves.Length; channel += _samplers[curve++].Channels)
            _samplers[curve].Sample(curves[curve], _sampled.AsSpan(channel * Points));
        for (int channel = 0; channel < Channels; channel++)
        {
            ReadOnlySpan<float> values = _sampled.AsSpan(channel * Points, Points);
            values.CopyTo(Tracks.AsSpan(StartOf(channel, differences: false)));
            Span<float> differences = Tracks.AsSpan(StartOf(channel, differences: true), Points);
            for (int point = 1; point < Points; point++)
                differences[point] = values[point] - values[point - 1];
        }
    }

    public int StartOf(int channel, bool differences) =>
        _margin + (((2 * channel) + (differences ? 1 : 0)) * (Points + _margin));

    /// <summary>Whether the row has values in all these channels.</summary>
    public bool Has(int[] channels)
    {
        foreach (int channel in channels)
        {
            if (float.IsNaN(_sampled[channel * Points]))
                return false;
        }

        return true;
    }

    /// <summary>Vectorised loops read a little past the last position.</summary>
    private static int MarginFor(int points) => ReachFor(points) + SlidingFilters.BankStep;
}
