using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FrechForest.Numerics;

/// <summary>How a filter's weight and a value of the signal make a term of the filter's response.</summary>
internal interface ITapRule
{
    static abstract Vector<float> Term(Vector<float> weights, Vector<float> value);
}

/// <summary>The response is a convolution.</summary>
internal readonly struct ProductRule : ITapRule
{
    public static Vector<float> Term(Vector<float> weights, Vector<float> value) => weights * value;
}

/// <summary>The response is the Manhattan distance from the filter.</summary>
internal readonly struct DistanceRule : ITapRule
{
    public static Vector<float> Term(Vector<float> weights, Vector<float> value) => Vector.Abs(weights - value);
}

/// <summary>
/// Slides small filters along a signal, one filter in each SIMD lane. A lane's sum has one order and no fused
/// multiply-add, so a response has the same bits on every processor, and passes a threshold on all or on none.
/// </summary>
internal static class SlidingFilters
{
    /// <summary>A bank has a multiple of this many filters, which fill whole vectors of any width.</summary>
    public const int BankStep = 16;

    /// <summary>How many values past its last position a signal, and the buffer of responses, must have.</summary>
    public const int Overrun = 5;

    /// <summary>The responses of one vector of filters at the positions from 0.</summary>
    /// <param name="weights">A row for each tap, and a column for each filter.</param>
    /// <param name="firstFilter">The filter in the first lane.</param>
    /// <param name="taps">Where each tap reads the signal at position 0.</param>
    /// <param name="signal">The signal.</param>
    /// <param name="positions">The number of positions.</param>
    /// <param name="buffer">Takes the responses.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<Vector<float>> Respond<TRule>(
        Matrix<float> weights,
        int firstFilter,
        ReadOnlySpan<int> taps,
        ReadOnlySpan<float> signal,
        int positions,
        Span<Vector<float>> buffer
    )
        where TRule : struct, ITapRule
    {
        // The loop below reads without checks.
        Span<Vector<float>> filters = stackalloc Vector<float>[taps.Length];
        for (int tap = 0; tap < taps.Length; tap++)
        {
            _ = signal.Slice(taps[tap], positions + Overrun);
            filters[tap] = new Vector<float>(weights[tap][firstFilter..]);
        }

        for (int position = 0; position < positions; position += Overrun + 1)
        {
            Vector<float> sum0 = default,
                sum1 = default,
                sum2 = default,
                sum3 = default,
                sum4 = default,
                sum5 = default;
            ref float start = ref Unsafe.Add(ref MemoryMarshal.GetReference(signal), position);
            for (int tap = 0; tap < filters.Length; tap++)
            {
                Vector<float> filter = filters[tap];
                ref float value = ref Unsafe.Add(ref start, taps[tap]);
                sum0 += TRule.Term(filter, new Vector<float>(value));
                sum1 += TRule.Term(filter, new Vector<float>(Unsafe.Add(ref value, 1)));
                sum2 += TRule.Term(filter, new Vector<float>(Unsafe.Add(ref value, 2)));
                sum3 += TRule.Term(filter, new Vector<float>(Unsafe.Add(ref value, 3)));
                sum4 += TRule.Term(filter, new Vector<float>(Unsafe.Add(ref value, 4)));
                sum5 += TRule.Term(filter, new Vector<float>(Unsafe.Add(ref value, 5)));
            }

            Span<Vector<float>> sums = buffer.Slice(position, Overrun + 1);
            sums[0] = sum0;
            sums[1] = sum1;
            sums[2] = sum2;
            sums[3] = sum3;
            sums[4] = sum4;
            sums[5] = sum5;
        }

        return buffer[..positions];
    }

    /// <summary>The share of the responses that lie above a threshold, in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<float> ShareAbove(ReadOnlySpan<Vector<float>> responses, Vector<float> threshold)
    {
        // A comparison that holds gives −1.
        Vector<int> even = default,
            odd = default;
        for (int i = 1; i < responses.Length; i += 2)
        {
            even -= Vector.GreaterThan(responses[i - 1], threshold);
            odd -= Vector.GreaterThan(responses[i], threshold);
        }

        if (responses.Length % 2 == 1)
            even -= Vector.GreaterThan(responses[^1], threshold);
        return Vector.ConvertToSingle(even + odd) / responses.Length;
    }

    /// <summary>The mean of the responses' excess over a threshold, in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<float> MeanExcess(ReadOnlySpan<Vector<float>> responses, Vector<float> threshold)
    {
        Vector<float> sum = default;
        foreach (Vector<float> response in responses)
            sum += Vector.MaxNative(response - threshold, Vector<float>.Zero);
        return sum / responses.Length;
    }

    /// <summary>The least and the greatest response, in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Vector<float> Least, Vector<float> Greatest) Extremes(ReadOnlySpan<Vector<float>> responses)
    {
        Vector<float> least = responses[0],
            greatest = responses[0];
        foreach (Vector<float> response in responses)
        {
            least = Vector.MinNative(least, response);
            greatest = Vector.MaxNative(greatest, response);
        }

        return (least, greatest);
    }
}
