using System.Runtime.Intrinsics;
using FrechForest.Numerics;
using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.Spaces.Curves.Coordinates;

/// <summary>
/// Random dilated convolutions, after MiniRocket (Dempster, Schmidt and Webb 2021). A filter has nine taps in each
/// channel, three of 2 and six of −1, or the opposite. It gives the share of its responses above each of some
/// thresholds, which tells how often a pattern occurs, and their mean excess over one more, which tells how strongly.
/// </summary>
internal sealed class ConvolutionBank(Footprint footprint) : FilterBank(footprint, Shares + 1, Filters)
{
    public const int BankWidth = Filters * (Shares + 1);

    private const int Filters = SlidingFilters.Lanes;
    private const int Length = 9;
    private const int Shares = 3;

    public override int Width => BankWidth;

    /// <summary>
    /// Bank <paramref name="index"/> of <paramref name="count"/>, whose dilations grow with the index.
    /// </summary>
    public static ConvolutionBank Fit(int index, int count, SignalPool pool, RandomStream random)
    {
        var footprint = Footprint.Draw(
            pool.Any,
            Length,
            (index + random.NextDouble()) / count,
            overhangs: index / 2 % 2 == 0,
            random
        );
        var bank = new ConvolutionBank(index % 2 == 1 ? footprint.OnDifferences() : footprint);
        for (int filter = 0; filter < Filters; filter++)
        {
            bank.DrawWeights(filter, random);
            for (int threshold = 0; threshold <= Shares; threshold++)
                bank.Thresholds[threshold, filter] = bank.DrawResponse(filter, pool, random) + TieMargin;
        }

        return bank;
    }

    public static ConvolutionBank Load(ModelReader reader, Footprint footprint)
    {
        var bank = new ConvolutionBank(footprint);
        bank.LoadFilters(reader);
        return bank;
    }

    public override void Write(Signal signal, FilterScratch scratch, Span<float> coordinates)
    {
        Span<int> taps = stackalloc int[Footprint.TapCount];
        Footprint.Locate(signal, taps);
        ReadOnlySpan<Vector512<float>> responses = SlidingFilters.Respond<ProductRule>(
            Weights,
            0,
            taps,
            signal.Tracks,
            Footprint.Positions,
            scratch.Responses(Footprint.Positions)
        );
        for (int k = 0; k <= Shares; k++)
        {
            var threshold = Vector512.Create<float>(Thresholds[k]);
            Vector512<float> pooled =
                k < Shares
                    ? SlidingFilters.ShareAbove(responses, threshold)
                    : SlidingFilters.MeanExcess(responses, threshold);
            pooled.CopyTo(coordinates[(k * Filters)..]);
        }
    }

    private void DrawWeights(int filter, RandomStream random)
    {
        Span<int> weights = [2, 2, 2, -1, -1, -1, -1, -1, -1];
        for (int channel = 0; channel < Footprint.Channels.Length; channel++)
        {
            random.Shuffle(weights);
            int sign = (2 * random.Next(2)) - 1;
            for (int tap = 0; tap < Length; tap++)
                Weights[(channel * Length) + tap, filter] = sign * weights[tap];
        }
    }

    /// <summary>The response at a random place of a random row, which is a random quantile of all responses.</summary>
    private float DrawResponse(int filter, SignalPool pool, RandomStream random)
    {
        if (pool.Draw(Footprint, random) is not { } signal)
            return 0;
        Span<int> taps = stackalloc int[Footprint.TapCount];
        Footprint.Locate(signal, taps);
        int position = random.Next(Footprint.Positions);
        float response = 0;
        for (int tap = 0; tap < taps.Length; tap++)
            response += Weights[tap, filter] * signal.Tracks[taps[tap] + position];
        return response;
    }
}
