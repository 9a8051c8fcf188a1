using System.Numerics;
using FrechForest.Numerics;
using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.Spaces.Curves.Coordinates;

/// <summary>
/// Dilated pieces of training curves, after the random dilated shapelet transform (Guillaume, Vrain and Elloumi 2022).
/// A piece gives its least Manhattan distance along a curve, and the share of positions that are no close match.
/// </summary>
/// <param name="footprint">Where the pieces read.</param>
/// <param name="normalizes">Whether each stretch is compared at mean 0 and deviation 1.</param>
internal sealed class PieceBank(Footprint footprint, bool normalizes) : FilterBank(footprint, 1, Pieces)
{
    public const int BankWidth = 2 * Pieces;

    private const int Pieces = 2 * SlidingFilters.BankStep;
    private const int MostLength = 11;

    // A stretch that varies by less than this share of its channel's typical deviation stays nearly flat.
    private const float FlatDeviation = 1e-3f;

    public override int Width => BankWidth;

    /// <summary>
    /// Bank <paramref name="index"/> of <paramref name="count"/>, whose dilations grow with the index.
    /// </summary>
    public static PieceBank Fit(int index, int count, SignalPool pool, RandomStream random)
    {
        int length = Math.Clamp((pool.Any.Points / 2) + 1, 3, MostLength);
        Footprint footprint = Footprint.Draw(pool.Any, length, (index + random.NextDouble()) / count, random);
        var bank = new PieceBank(footprint, normalizes: index % 5 != 2);
        var scratch = new Scratch<float>();
        for (int piece = 0; piece < Pieces; piece++)
        {
            if (pool.Draw(footprint, random) is { } source)
                bank.Cut(piece, source, random.Next(footprint.PositionsIn(source)));
        }

        for (int first = 0; first < Pieces; first += SlidingFilters.BankStep)
        {
            if (pool.Draw(footprint, random) is { } other)
                bank.FitThresholds(first, other, scratch, random);
        }

        return bank;
    }

    public static PieceBank Load(ModelReader reader, Footprint footprint)
    {
        var bank = new PieceBank(footprint, reader.ReadBool());
        bank.LoadFilters(reader);
        return bank;
    }

    public override void Write(Signal signal, Scratch<float> scratch, Span<float> coordinates)
    {
        Span<int> taps = stackalloc int[Footprint.TapCount];
        ReadOnlySpan<float> stretches = Stretches(signal, scratch, taps);
        for (int first = 0; first < Pieces; first += Vector<float>.Count)
        {
            ReadOnlySpan<Vector<float>> distances = Distances(first, taps, stretches, signal);
            SlidingFilters.Extremes(distances).Least.CopyTo(coordinates[first..]);
            SlidingFilters
                .ShareAbove(distances, new Vector<float>(Thresholds[0][first..]))
                .CopyTo(coordinates[(Pieces + first)..]);
        }
    }

    public override void Save(ModelWriter writer)
    {
        writer.WriteBool(normalizes);
        base.Save(writer);
    }

    /// <summary>Brings the stretches that begin at a vector of positions to mean 0 and deviation 1.</summary>
    private static void Normalize(ReadOnlySpan<float> tracks, ReadOnlySpan<int> taps, Span<float> target, int stride)
    {
        Vector<float> sum = default;
        Vector<float> squares = default;
        foreach (int tap in taps)
            sum += new Vector<float>(tracks[tap..]);
        Vector<float> mean = sum / taps.Length;
        foreach (int tap in taps)
        {
            Vector<float> deviation = new Vector<float>(tracks[tap..]) - mean;
            squares += deviation * deviation;
        }

        Vector<float> variance = (squares / taps.Length) + new Vector<float>(FlatDeviation * FlatDeviation);
        Vector<float> scale = Vector<float>.One / Vector.SquareRoot(variance);
        for (int tap = 0; tap < taps.Length; tap++)
            ((new Vector<float>(tracks[taps[tap]..]) - mean) * scale).CopyTo(target[(tap * stride)..]);
    }

    private ReadOnlySpan<Vector<float>> Distances(
        int first,
        ReadOnlySpan<int> taps,
        ReadOnlySpan<float> stretches,
        Signal signal
    ) =>
        SlidingFilters.Respond<DistanceRule>(
            Weights,
            first,
            taps,
            stretches,
            Footprint.PositionsIn(signal),
            signal.Responses
        );

    /// <summary>The numbers that the pieces are compared with. Sets where each tap reads them.</summary>
    private ReadOnlySpan<float> Stretches(Signal signal, Scratch<float> scratch, Span<int> taps)
    {
        Footprint.Locate(signal, taps);
        if (!normalizes)
            return signal.Tracks;
        int positions = Footprint.PositionsIn(signal);
        int stride = positions + SlidingFilters.BankStep;
        Span<float> stretches = scratch.Take(taps.Length * stride);
        for (int first = 0; first < taps.Length; first += Footprint.Length)
        {
            for (int position = 0; position < positions; position += Vector<float>.Count)
                Normalize(
                    signal.Tracks.AsSpan(position),
                    taps.Slice(first, Footprint.Length),
                    stretches[((first * stride) + position)..],
                    stride
                );
        }

        for (int tap = 0; tap < taps.Length; tap++)
            taps[tap] = tap * stride;
        return stretches;
    }

    private void Cut(int piece, Signal source, int position)
    {
        Span<int> taps = stackalloc int[Footprint.TapCount];
        Footprint.Locate(source, taps);
        int lanes = Vector<float>.Count;
        Span<float> normalized = stackalloc float[taps.Length * lanes];
        for (int first = 0; first < taps.Length; first += Footprint.Length)
            Normalize(
                source.Tracks.AsSpan(position),
                taps.Slice(first, Footprint.Length),
                normalized[(first * lanes)..],
                lanes
            );
        for (int tap = 0; tap < taps.Length; tap++)
            Weights[tap, piece] = normalizes ? normalized[tap * lanes] : source.Tracks[taps[tap] + position];
    }

    /// <summary>A match is as close as the best 5 to 10% along a random row, whatever its label.</summary>
    private void FitThresholds(int firstPiece, Signal other, Scratch<float> scratch, RandomStream random)
    {
        Span<int> taps = stackalloc int[Footprint.TapCount];
        ReadOnlySpan<float> stretches = Stretches(other, scratch, taps);
        var sorted = new float[Footprint.PositionsIn(other)];
        for (int first = firstPiece; first < firstPiece + SlidingFilters.BankStep; first += Vector<float>.Count)
        {
            ReadOnlySpan<Vector<float>> distances = Distances(first, taps, stretches, other);
            for (int lane = 0; lane < Vector<float>.Count; lane++)
            {
                for (int position = 0; position < sorted.Length; position++)
                    sorted[position] = distances[position][lane];
                Array.Sort(sorted);
                Thresholds[0, first + lane] =
                    sorted[(int)(0.05 * (1 + random.NextDouble()) * sorted.Length)] + TieMargin;
            }
        }
    }
}
