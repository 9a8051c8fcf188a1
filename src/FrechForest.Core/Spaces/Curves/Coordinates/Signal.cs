using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FrechForest.Numerics;
using FrechForest.Runtime;

namespace FrechForest.Spaces.Curves.Coordinates;

/// <summary>
/// The channels of one row, laid out for <see cref="SlidingFilters"/>. Each has several <em>tracks</em>, with zeros on
/// both sides: its moving averages of some widths, and after each the differences of that. One thread owns it.
/// </summary>
internal sealed class Signal
{
    public const int TracksPerChannel = 6;

    private readonly CurveSampler[] _samplers;
    private readonly float[] _sampled;
    private readonly int _margin;

    public Signal(CurveSampler[] samplers)
    {
        (_samplers, Points, Channels) = (samplers, samplers[0].Points, samplers.Sum(sampler => sampler.Channels));
        _margin = MarginFor(Points);
        _sampled = new float[Channels * Points];
        Tracks = new float[SizeFor(Points, Channels)];
    }

    /// <summary>The width of each moving average.</summary>
    public static ReadOnlySpan<int> Smoothings => [1, 5, 17];

    public int Points { get; }

    public int Channels { get; }

    public float[] Tracks { get; }

    /// <summary>How far a filter may reach past either end of a track.</summary>
    public static int ReachFor(int points) => (points / 2) + 4;

    /// <summary>The floats of all tracks.</summary>
    public static long SizeFor(int points, long channels) =>
        (TracksPerChannel * channels * (points + MarginFor(points))) + MarginFor(points);

    /// <summary>Takes a curve for each sampler.</summary>
    public void Load(ReadOnlySpan<Curve?> curves)
    {
        for (int curve = 0, channel = 0; curve < curves.Length; channel += _samplers[curve++].Channels)
            _samplers[curve].Sample(curves[curve], _sampled.AsSpan(channel * Points));
        for (int channel = 0; channel < Channels; channel++)
        {
            for (int level = 0; level < Smoothings.Length; level++)
            {
                Span<float> averages = Tracks.AsSpan(StartOf(channel, 2 * level), Points);
                Span<float> differences = Tracks.AsSpan(StartOf(channel, (2 * level) + 1), Points);
                Average(_sampled.AsSpan(channel * Points, Points), Smoothings[level] / 2, averages);
                for (int point = 1; point < Points; point++)
                    differences[point] = averages[point] - averages[point - 1];
            }
        }
    }

    public int StartOf(int channel, int track) =>
        _margin + (((TracksPerChannel * channel) + track) * (Points + _margin));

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
    private static int MarginFor(int points) => ReachFor(points) + SlidingFilters.Lanes;

    /// <summary>The mean of the values within reach of each point. The first and last stand for those beyond.</summary>
    private static void Average(ReadOnlySpan<float> values, int reach, Span<float> averages)
    {
        double sum = 0;
        for (int point = -reach; point < reach; point++)
            sum += values[Math.Clamp(point, 0, values.Length - 1)];
        for (int point = 0; point < values.Length; point++)
        {
            sum += values[Math.Min(point + reach, values.Length - 1)];
            averages[point] = (float)(sum / ((2 * reach) + 1));
            sum -= values[Math.Max(point - reach, 0)];
        }
    }
}

/// <summary>What banks of filters work in. One thread owns it.</summary>
internal sealed class FilterScratch
{
    private readonly Scratch<float> _responses = new();

    public Scratch<float> Stretches { get; } = new();

    public Span<Vector512<float>> Responses(int positions) =>
        MemoryMarshal.Cast<float, Vector512<float>>(
            _responses.Take((positions + SlidingFilters.Overrun) * SlidingFilters.Lanes)
        );
}
