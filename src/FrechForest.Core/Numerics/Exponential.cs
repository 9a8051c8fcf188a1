using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrechForest.Numerics;

/// <summary>
/// The exponential function in SIMD lanes. That of .NET is missing from .NET 8, and rounds differently with the
/// processor.
/// </summary>
internal static class Exponential
{
    // Adding this leaves the nearest whole number in the lowest bits of the sum.
    private const double Rounder = 3L << 51;
    private const int MantissaBits = 52;

    // ln 2 in two parts, of which the first is short enough for its multiples to be exact.
    private const double Ln2High = 0.693145751953125;
    private const double Ln2Low = 1.42860682030941723212e-6;

    /// <summary>Within a few units of the last place, for powers from −700 to 700.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Of(Vector<double> power)
    {
        // exp(power) = 2^k · exp(r), where r is small enough for the Taylor series up to r¹³.
        Vector<double> shifted = (power * (1 / (Ln2High + Ln2Low))) + new Vector<double>(Rounder);
        Vector<double> k = shifted - new Vector<double>(Rounder);
        Vector<double> r = power - (k * Ln2High) - (k * Ln2Low);
        Vector<double> square = r * r;
        Vector<double> series = Pair(r, 1.0 / 479001600, 1.0 / 6227020800);
        series = (series * square) + Pair(r, 1.0 / 3628800, 1.0 / 39916800);
        series = (series * square) + Pair(r, 1.0 / 40320, 1.0 / 362880);
        series = (series * square) + Pair(r, 1.0 / 720, 1.0 / 5040);
        series = (series * square) + Pair(r, 1.0 / 24, 1.0 / 120);
        series = (series * square) + Pair(r, 1.0 / 2, 1.0 / 6);
        series = (series * square) + r + Vector<double>.One;
        return Vector.AsVectorDouble(Vector.AsVectorInt64(series) + (Vector.AsVectorInt64(shifted) << MantissaBits));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Pair(Vector<double> r, double even, double odd) =>
        new Vector<double>(even) + (r * odd);
}
