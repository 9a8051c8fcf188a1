using FrechForest.Numerics;
using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.Spaces.Curves.Coordinates;

/// <summary>Where the filters of one bank read a <see cref="Signal"/>.</summary>
/// <param name="Channels">The channels, each with taps of its own.</param>
/// <param name="Differences">Whether they read the differences, and not the values.</param>
/// <param name="Length">The taps in each channel.</param>
/// <param name="Dilation">The distance between taps.</param>
/// <param name="IsPadded">Whether they are centred on every point, and so overhang the ends.</param>
internal sealed record Footprint(int[] Channels, bool Differences, int Length, int Dilation, bool IsPadded)
{
    public const int MostChannels = 4;
    public const int MostLength = 16;

    public int TapCount => Channels.Length * Length;

    private int Span => (Length - 1) * Dilation;

    /// <summary>A footprint whose dilation lies at a share of the way from 1 to the widest, on a log scale.</summary>
    public static Footprint Draw(Signal signal, int length, double dilationShare, RandomStream random)
    {
        double widest = Math.Max(1, (signal.Points - 1.0) / (length - 1));
        int[] channels = [.. Enumerable.Range(0, signal.Channels)];
        random.Shuffle(channels);
        int count = (int)Math.Pow(Math.Min(channels.Length, MostChannels) + 1, random.NextDouble());
        return new Footprint(
            channels[..count],
            Differences: false,
            length,
            (int)Math.Pow(widest, dilationShare),
            IsPadded: length > signal.Points
        );
    }

    public static Footprint Load(ModelReader reader, int points, int channels)
    {
        var footprint = new Footprint(
            reader.ReadIntegers(0, channels - 1, "a filter's channel"),
            reader.ReadBool(),
            reader.ReadInteger(1, MostLength, "a filter's length"),
            reader.ReadInteger(1, points, "a filter's dilation"),
            reader.ReadBool()
        );
        bool fits = footprint.IsPadded ? footprint.Span <= 2 * Signal.ReachFor(points) : footprint.Span < points;
        ModelReader.Require(
            fits && footprint.Channels.Length is > 0 and <= MostChannels,
            "a filter does not fit its curve"
        );
        return footprint;
    }

    public int PositionsIn(Signal signal) => IsPadded ? signal.Points : signal.Points - Span;

    /// <summary>Where each tap reads at the first position.</summary>
    public void Locate(Signal signal, Span<int> taps)
    {
        for (int channel = 0; channel < Channels.Length; channel++)
        {
            int start = signal.StartOf(Channels[channel], Differences) - (IsPadded ? Span / 2 : 0);
            for (int tap = 0; tap < Length; tap++)
                taps[(channel * Length) + tap] = start + (tap * Dilation);
        }
    }

    public void Save(ModelWriter writer)
    {
        writer.WriteIntegers(Channels);
        writer.WriteBool(Differences);
        writer.WriteInteger(Length);
        writer.WriteInteger(Dilation);
        writer.WriteBool(IsPadded);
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
    public abstract void Write(Signal signal, Scratch<float> scratch, Span<float> coordinates);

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
