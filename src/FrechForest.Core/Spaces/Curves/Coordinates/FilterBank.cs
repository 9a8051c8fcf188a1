using FrechForest.Numerics;
using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.Spaces.Curves.Coordinates;

/// <summary>Where the filters of one bank read a <see cref="Signal"/>.</summary>
/// <param name="Channels">The channels, each with taps of its own.</param>
/// <param name="Track">Which track of those.</param>
/// <param name="Length">The taps in each channel.</param>
/// <param name="Dilation">The distance between taps.</param>
/// <param name="First">The point of the first tap at the first position; negative if the filters overhang.</param>
/// <param name="Positions">The number of positions.</param>
internal sealed record Footprint(int[] Channels, int Track, int Length, int Dilation, int First, int Positions)
{
    private const int MostChannels = 4;
    private const int MostLength = 16;
    private const double ShareSmoothed = 0.75;
    private const double ShareLocal = 0.25;
    private const int FewestLocalPositions = 8;

    public int TapCount => Channels.Length * Length;

    private int Span => (Length - 1) * Dilation;

    /// <summary>A random footprint on the values.</summary>
    /// <param name="signal">Any row.</param>
    /// <param name="length">The taps in each channel.</param>
    /// <param name="dilationShare">Where the dilation lies on the way from 1 to the widest, on a log scale.</param>
    /// <param name="overhangs">Whether the filters are centred on every point, and so reach past the ends.</param>
    /// <param name="random">The random stream.</param>
    public static Footprint Draw(Signal signal, int length, double dilationShare, bool overhangs, RandomStream random)
    {
        int[] channels = [.. Enumerable.Range(0, signal.Channels)];
        random.Shuffle(channels);
        int count = (int)Math.Pow(Math.Min(channels.Length, MostChannels) + 1, random.NextDouble());
        int dilation = (int)Math.Pow(Math.Max(1, (signal.Points - 1.0) / (length - 1)), dilationShare);

        // Taps far apart skip most points, which on a moving average still help against noise.
        int level = Signal.Smoothings.ToArray().Count(width => width <= (2 * dilation) + 1) - 1;
        int track = random.NextDouble() < ShareSmoothed ? 2 * level : 0;

        int span = (length - 1) * dilation;
        var (first, positions) =
            overhangs || span >= signal.Points ? (-span / 2, signal.Points) : (0, signal.Points - span);

        // A bank that looks at a part of the curve also tells where a pattern occurs.
        int looked =
            random.NextDouble() < ShareLocal
                ? Math.Max(FewestLocalPositions, positions / (2 + random.Next(3)))
                : positions;
        looked = Math.Min(looked, positions);
        first += Math.Clamp(random.Next(positions) - (looked / 2), 0, positions - looked);
        return new Footprint(channels[..count], track, length, dilation, first, looked);
    }

    public static Footprint Load(ModelReader reader, int points, int channels)
    {
        int reach = Signal.ReachFor(points);
        var footprint = new Footprint(
            reader.ReadIntegers(0, channels - 1, "a filter's channel"),
            reader.ReadInteger(0, Signal.TracksPerChannel - 1, "a filter's track"),
            reader.ReadInteger(1, MostLength, "a filter's length"),
            reader.ReadInteger(1, points, "a filter's dilation"),
            reader.ReadInteger(-reach, points, "a filter's first point"),
            reader.ReadInteger(1, points, "a filter's positions")
        );
        bool fits = footprint.First + footprint.Positions + footprint.Span <= points + reach;
        ModelReader.Require(
            fits && footprint.Channels.Length is > 0 and <= MostChannels,
            "a filter does not fit its curve"
        );
        return footprint;
    }

    public Footprint OnDifferences() => this with { Track = Track + 1 };

    /// <summary>Where each tap reads at the first position.</summary>
    public void Locate(Signal signal, Span<int> taps)
    {
        for (int channel = 0; channel < Channels.Length; channel++)
        {
            int start = signal.StartOf(Channels[channel], Track) + First;
            for (int tap = 0; tap < Length; tap++)
                taps[(channel * Length) + tap] = start + (tap * Dilation);
        }
    }

    public void Save(ModelWriter writer)
    {
        writer.WriteIntegers(Channels);
        foreach (int number in (ReadOnlySpan<int>)[Track, Length, Dilation, First, Positions])
            writer.WriteInteger(number);
    }
}

/// <summary>Filters with one footprint, each of which gives a few coordinates.</summary>
/// <param name="footprint">Where they read.</param>
/// <param name="thresholdCount">How many thresholds each filter has.</param>
/// <param name="filters">How many there are.</param>
internal abstract class FilterBank(Footprint footprint, int thresholdCount, int filters)
{
    /// <summary>
    /// A threshold is a response that was seen, plus this. Otherwise rounding would decide for the many equal responses
    /// of a flat stretch.
    /// </summary>
    protected const float TieMargin = 1e-4f;

    public Footprint Footprint => footprint;

    public abstract int Width { get; }

    /// <summary>A row for each tap, and a column for each filter.</summary>
    protected Matrix<float> Weights { get; } = new(footprint.TapCount, filters);

    protected Matrix<float> Thresholds { get; } = new(thresholdCount, filters);

    /// <summary>Writes the coordinates of a signal that has the footprint's channels.</summary>
    public abstract void Write(Signal signal, FilterScratch scratch, Span<float> coordinates);

    public virtual void Save(ModelWriter writer)
    {
        writer.WriteFloats(Weights.Data);
        writer.WriteFloats(Thresholds.Data);
    }

    protected void LoadFilters(ModelReader reader)
    {
        reader.ReadFloats(Weights.Data.Length).CopyTo(Weights.Data, 0);
        reader.ReadFloats(Thresholds.Data.Length).CopyTo(Thresholds.Data, 0);
    }
}
