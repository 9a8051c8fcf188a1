using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FrechForest.Numerics;

/// <summary>How a filter's weight and a value of the signal make a term of the filter's response.</summary>
internal interface ITapRule
{
    static abstract Vector512<float> Term(Vector512<float> weights, Vector512<float> value);
}

/// <summary>The response is a convolution.</summary>
internal readonly struct ProductRule : ITapRule
{
    public static Vector512<float> Term(Vector512<float> weights, Vector512<float> value) => weights * value;
}

/// <summary>The response is the Manhattan distance from the filter.</summary>
internal readonly struct DistanceRule : ITapRule
{
    public static Vector512<float> Term(Vector512<float> weights, Vector512<float> value) =>
        Vector512.Abs(weights - value);
}

/// <summary>
/// Slides small filters along a signal, one filter in each SIMD lane. A lane's sum has one order and no fused
/// multiply-add, so a response has the same bits on every processor, and passes a threshold on all or on none.
/// </summary>
internal static class SlidingFilters
{
    /// <summary>The filters that slide together. A narrower processor takes them in two or four steps.</summary>
    public const int Lanes = 16;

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
    public static ReadOnlySpan<Vector512<float>> Respond<TRule>(
        Matrix<float> weights,
        int firstFilter,
        ReadOnlySpan<int> taps,
        ReadOnlySpan<float> signal,
        int positions,
        Span<Vector512<float>> buffer
    )
        where TRule : struct, ITapRule
    {
        // The loop below reads without checks.
        nint stride = weights.Columns;
        ref float firstWeights = ref weights.Data.AsSpan(firstFilter, ((taps.Length - 1) * (int)stride) + Lanes)[0];
        foreach (int tap in taps)
            _ = signal.Slice(tap, positions + Overrun);

        for (int position = 0; position < positions; position += Overrun + 1)
        {
            Vector512<float> sum0 = default,
                sum1 = default,
                sum2 = default,
                sum3 = default,
                sum4 = default,
                sum5 = default;
            ref float start = ref Unsafe.Add(ref MemoryMarshal.GetReference(signal), position);
            for (int tap = 0; tap < taps.Length; tap++)
            {
                Vector512<float> filter = Vector512.LoadUnsafe(ref firstWeights, (nuint)(tap * stride));
                ref float value = ref Unsafe.Add(ref start, taps[tap]);
                sum0 += TRule.Term(filter, Vector512.Create(value));
                sum1 += TRule.Term(filter, Vector512.Create(Unsafe.Add(ref value, 1)));
                sum2 += TRule.Term(filter, Vector512.Create(Unsafe.Add(ref value, 2)));
                sum3 += TRule.Term(filter, Vector512.Create(Unsafe.Add(ref value, 3)));
                sum4 += TRule.Term(filter, Vector512.Create(Unsafe.Add(ref value, 4)));
                sum5 += TRule.Term(filter, Vector512.Create(Unsafe.Add(ref value, 5)));
            }

            Span<Vector512<float>> sums = buffer.Slice(position, Overrun + 1);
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
    public static Vector512<float> ShareAbove(ReadOnlySpan<Vector512<float>> responses, Vector512<float> threshold)
    {
        // A comparison that holds gives −1.
        Vector512<int> even = default,
            odd = default;
        for (int i = 1; i < responses.Length; i += 2)
        {
            even -= Vector512.GreaterThan(responses[i - 1], threshold).AsInt32();
            odd -= Vector512.GreaterThan(responses[i], threshold).AsInt32();
        }

        if (responses.Length % 2 == 1)
            even -= Vector512.GreaterThan(responses[^1], threshold).AsInt32();
        return Vector512.ConvertToSingle(even + odd) / responses.Length;
    }

    /// <summary>The mean of the responses' excess over a threshold, in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector512<float> MeanExcess(ReadOnlySpan<Vector512<float>> responses, Vector512<float> threshold)
    {
        Vector512<float> sum = default;
        foreach (Vector512<float> response in responses)
            sum += Vector512.MaxNative(response - threshold, Vector512<float>.Zero);
        return sum / responses.Length;
    }

    /// <summary>The least response, in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector512<float> Least(ReadOnlySpan<Vector512<float>> responses)
    {
        Vector512<float> least = responses[0];
        foreach (Vector512<float> response in responses)
            least = Vector512.MinNative(least, response);
        return least;
    }
}
