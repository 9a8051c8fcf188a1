using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FrechForest.Numerics;

/// <summary>
/// Vectorised loops over spans of one length. Sums run in four lanes on every processor, so they round alike
/// everywhere.
/// </summary>
internal static class Spans
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector256<double>> left = MemoryMarshal.Cast<double, Vector256<double>>(a);
        ReadOnlySpan<Vector256<double>> right = MemoryMarshal.Cast<double, Vector256<double>>(b)[..left.Length];

        // Two sums hide the latency of the additions.
        Vector256<double> even = default;
        Vector256<double> odd = default;
        int pair = 0;
        for (; pair + 1 < left.Length; pair += 2)
        {
            even += left[pair] * right[pair];
            odd += left[pair + 1] * right[pair + 1];
        }

        double sum = Total(even + odd);
        for (int i = pair * Vector256<double>.Count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>The product in double precision.</summary>
    public static double Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        ReadOnlySpan<Vector256<float>> left = MemoryMarshal.Cast<float, Vector256<float>>(a);
        ReadOnlySpan<Vector256<float>> right = MemoryMarshal.Cast<float, Vector256<float>>(b)[..left.Length];
        Vector256<double> lower = default;
        Vector256<double> upper = default;
        for (int i = 0; i < left.Length; i++)
        {
            lower += Vector256.WidenLower(left[i]) * Vector256.WidenLower(right[i]);
            upper += Vector256.WidenUpper(left[i]) * Vector256.WidenUpper(right[i]);
        }

        double sum = Total(lower + upper);
        for (int i = left.Length * Vector256<float>.Count; i < a.Length; i++)
            sum += (double)a[i] * b[i];
        return sum;
    }

    /// <summary>sum += scale · values.</summary>
    public static void AddScaled(Span<double> sum, ReadOnlySpan<double> values, double scale)
    {
        Span<Vector<double>> sums = Vectors(sum);
        ReadOnlySpan<Vector<double>> parts = Vectors(values)[..sums.Length];
        for (int i = 0; i < sums.Length; i++)
            sums[i] += parts[i] * scale;
        for (int i = sums.Length * Vector<double>.Count; i < sum.Length; i++)
            sum[i] += values[i] * scale;
    }

    /// <summary>sum += scale · a · b, entry by entry.</summary>
    public static void AddProducts(Span<double> sum, ReadOnlySpan<double> a, ReadOnlySpan<double> b, double scale)
    {
        Span<Vector<double>> sums = Vectors(sum);
        ReadOnlySpan<Vector<double>> left = Vectors(a)[..sums.Length];
        ReadOnlySpan<Vector<double>> right = Vectors(b)[..sums.Length];
        for (int i = 0; i < sums.Length; i++)
            sums[i] += left[i] * right[i] * scale;
        for (int i = sums.Length * Vector<double>.Count; i < sum.Length; i++)
            sum[i] += a[i] * b[i] * scale;
    }

    public static void Scale<T>(Span<T> values, T scale)
        where T : struct, INumberBase<T>
    {
        Span<Vector<T>> vectors = Vectors(values);
        for (int i = 0; i < vectors.Length; i++)
            vectors[i] *= scale;
        for (int i = vectors.Length * Vector<T>.Count; i < values.Length; i++)
            values[i] *= scale;
    }

    private static double Total(Vector256<double> lanes) => lanes[0] + lanes[2] + (lanes[1] + lanes[3]);

    /// <summary>The whole vectors at the start of a span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<T>> Vectors<T>(Span<T> values)
        where T : struct => MemoryMarshal.Cast<T, Vector<T>>(values);

    /// <inheritdoc cref="Vectors{T}(Span{T})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector<T>> Vectors<T>(ReadOnlySpan<T> values)
        where T : struct => MemoryMarshal.Cast<T, Vector<T>>(values);
}
