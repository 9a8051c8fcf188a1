using System.Runtime.Intrinsics;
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

    private const int Pieces = 2 * SlidingFilters.Lanes;
    private const int MostLength = 11;
    private const int SampledPositions = 100;

    // A stretch that varies by less than this share of its channel's typical deviation stays nearly flat.
    private const float FlatDeviation = 1e-3f;

    public override int Width => BankWidth;

    /// <summary>
    /// Bank <paramref name="index"/> of <paramref name="count"/>, whose dilations grow with the index.
    /// </summary>
    public static PieceBank Fit(int index, int count, SignalPool pool, RandomStream random)
    {
        int length = Math.Clamp((pool.Any.Points / 2) + 1, 3, MostLength);
        var footprint = Footprint.Draw(
            pool.Any,
            length,
            (index + random.NextDouble()) / count,
            overhangs: false,
            random
        );
        var bank = new PieceBank(footprint, normalizes: index % 5 != 2);
        var scratch = new FilterScratch();
        for (int piece = 0; piece < Pieces; piece++)
        {
            if (pool.Draw(footprint, random) is { } source)
                bank.Cut(piece, source, random.Next(footprint.Positions));
        }

        for (int first = 0; first < Pieces; first += SlidingFilters.Lanes)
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

    public override void Write(Signal signal, FilterScratch scratch, Span<float> coordinates)
    {
        Span<int> taps = stackalloc int[Footprint.TapCount];
        ReadOnlySpan<float> stretches = Stretches(signal, scratch, taps);
        for (int first = 0; first < Pieces; first += SlidingFilters.Lanes)
        {
            ReadOnlySpan<Vector512<float>> distances = Distances(first, taps, stretches, scratch);
            SlidingFilters.Least(distances).CopyTo(coordinates[first..]);
            SlidingFilters
                .ShareAbove(distances, Vector512.Create<float>(Thresholds[0][first..]))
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
        Vector512<float> sum = default;
        Vector512<float> squares = default;
        foreach (int tap in taps)
            sum += Vector512.Create(tracks[tap..]);
        Vector512<float> mean = sum / taps.Length;
        foreach (int tap in taps)
        {
            Vector512<float> deviation = Vector512.Create(tracks[tap..]) - mean;
            squares += deviation * deviation;
        }

        Vector512<float> variance = (squares / taps.Length) + Vector512.Create(FlatDeviation * FlatDeviation);
        Vector512<float> scale = Vector512<float>.One / Vector512.Sqrt(variance);
        for (int tap = 0; tap < taps.Length; tap++)
            ((Vector512.Create(tracks[taps[tap]..]) - mean) * scale).CopyTo(target[(tap * stride)..]);
    }

    private ReadOnlySpan<Vector512<float>> Distances(
        int first,
        ReadOnlySpan<int> taps,
        ReadOnlySpan<float> stretches,
        FilterScratch scratch
    ) =>
        SlidingFilters.Respond<DistanceRule>(
            Weights,
            first,
            taps,
            stretches,
            Footprint.Positions,
            scratch.Responses(Footprint.Positions)
        );

    /// <summary>The numbers that the pieces are compared with. Sets where each tap reads them.</summary>
    private ReadOnlySpan<float> Stretches(Signal signal, FilterScratch scratch, Span<int> taps)
    {
        Footprint.Locate(signal, taps);
        if (!normalizes)
            return signal.Tracks;
        int positions = Footprint.Positions;
        int stride = positions + SlidingFilters.Lanes;
        Span<float> stretches = scratch.Stretches.Take(taps.Length * stride);
        for (int first = 0; first < taps.Length; first += Footprint.Length)
        {
            for (int position = 0; position < positions; position += SlidingFilters.Lanes)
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
        int lanes = SlidingFilters.Lanes;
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
    private void FitThresholds(int first, Signal other, FilterScratch scratch, RandomStream random)
    {
        Span<int> taps = stackalloc int[Footprint.TapCount];
        ReadOnlySpan<float> stretches = Stretches(other, scratch, taps);
        ReadOnlySpan<Vector512<float>> distances = Distances(first, taps, stretches, scratch);
        var sorted = new float[Math.Min(distances.Length, SampledPositions)];
        for (int lane = 0; lane < SlidingFilters.Lanes; lane++)
        {
            for (int i = 0; i < sorted.Length; i++)
                sorted[i] = distances[i * distances.Length / sorted.Length][lane];
            Array.Sort(sorted);
            Thresholds[0, first + lane] = sorted[(int)(0.05 * (1 + random.NextDouble()) * sorted.Length)] + TieMargin;
        }
    }
}
