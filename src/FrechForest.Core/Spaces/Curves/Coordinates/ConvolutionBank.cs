using System.Numerics;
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

    private const int Filters = SlidingFilters.BankStep;
    private const int Length = 9;
    private const int Shares = 3;

    public override int Width => BankWidth;

    /// <summary>
    /// Bank <paramref name="index"/> of <paramref name="count"/>, whose dilations grow with the index.
    /// </summary>
    public static ConvolutionBank Fit(int index, int count, SignalPool pool, RandomStream random)
    {
        Footprint footprint = Footprint.Draw(pool.Any, Length, (index + random.NextDouble()) / count, random);
        var bank = new ConvolutionBank(
            footprint with
            {
                Differences = index % 2 == 1,
                IsPadded = footprint.IsPadded || index / 2 % 2 == 0,
            }
        );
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

    public override void Write(Signal signal, Scratch<float> scratch, Span<float> coordinates)
    {
        Span<int> taps = stackalloc int[Footprint.TapCount];
        Footprint.Locate(signal, taps);
        for (int first = 0; first < Filters; first += Vector<float>.Count)
        {
            ReadOnlySpan<Vector<float>> responses = SlidingFilters.Respond<ProductRule>(
                Weights,
                first,
                taps,
                signal.Tracks,
                Footprint.PositionsIn(signal),
                signal.Responses
            );
            for (int k = 0; k <= Shares; k++)
            {
                var threshold = new Vector<float>(Thresholds[k][first..]);
                Vector<float> pooled =
                    k < Shares
                        ? SlidingFilters.ShareAbove(responses, threshold)
                        : SlidingFilters.MeanExcess(responses, threshold);
                pooled.CopyTo(coordinates[((k * Filters) + first)..]);
            }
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
        int position = random.Next(Footprint.PositionsIn(signal));
        float response = 0;
        for (int tap = 0; tap < taps.Length; tap++)
            response += Weights[tap, filter] * signal.Tracks[taps[tap] + position];
        return response;
    }
}
