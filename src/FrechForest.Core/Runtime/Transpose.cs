using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FrechForest.Runtime;

/// <summary>Turns four rows of floats into columns, a tile of four by four at a time.</summary>
internal static class Transpose
{
    public const int Size = 4;

    public static bool IsAccelerated => Sse.IsSupported;

    /// <summary>
    /// Writes the i-th values of four rows of one length, at least <see cref="Size"/>, from <c>target[i × stride]</c>
    /// on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rows(
        ReadOnlySpan<float> a,
        ReadOnlySpan<float> b,
        ReadOnlySpan<float> c,
        ReadOnlySpan<float> d,
        Span<float> target,
        int stride
    )
    {
        // Slicing checks the bounds once, for all the loads and stores below.
        int length = a.Length;
        int lastTile = a[Size..].Length;
        ref float first = ref MemoryMarshal.GetReference(a);
        ref float second = ref MemoryMarshal.GetReference(b[..length]);
        ref float third = ref MemoryMarshal.GetReference(c[..length]);
        ref float fourth = ref MemoryMarshal.GetReference(d[..length]);
        ref float columns = ref MemoryMarshal.GetReference(target[..(((length - 1) * stride) + Size)]);
        for (int start = 0; start < length; start += Size)
        {
            // The last tile overlaps the one before it.
            nuint at = (nuint)Math.Min(start, lastTile);
            var (w, x) = (Vector128.LoadUnsafe(ref first, at), Vector128.LoadUnsafe(ref second, at));
            var (y, z) = (Vector128.LoadUnsafe(ref third, at), Vector128.LoadUnsafe(ref fourth, at));
            var (lowWX, lowYZ) = (Sse.UnpackLow(w, x), Sse.UnpackLow(y, z));
            var (highWX, highYZ) = (Sse.UnpackHigh(w, x), Sse.UnpackHigh(y, z));
            Sse.MoveLowToHigh(lowWX, lowYZ).StoreUnsafe(ref columns, at * (nuint)stride);
            Sse.MoveHighToLow(lowYZ, lowWX).StoreUnsafe(ref columns, (at + 1) * (nuint)stride);
            Sse.MoveLowToHigh(highWX, highYZ).StoreUnsafe(ref columns, (at + 2) * (nuint)stride);
            Sse.MoveHighToLow(highYZ, highWX).StoreUnsafe(ref columns, (at + 3) * (nuint)stride);
        }
    }
}
