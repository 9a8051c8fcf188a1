using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FrechForest.Runtime;

/// <summary>Picks some of four integers without a branch.</summary>
internal static class LaneCompression
{
    /// <summary>For each set of four bits, the lanes whose bit is set, and then zeros.</summary>
    // csharpier-ignore
    private static ReadOnlySpan<int> Picks =>
    [
        0, 0, 0, 0,  0, 0, 0, 0,  1, 0, 0, 0,  0, 1, 0, 0,
        2, 0, 0, 0,  0, 2, 0, 0,  1, 2, 0, 0,  0, 1, 2, 0,
        3, 0, 0, 0,  0, 3, 0, 0,  1, 3, 0, 0,  0, 1, 3, 0,
        2, 3, 0, 0,  0, 2, 3, 0,  1, 2, 3, 0,  0, 1, 2, 3,
    ];

    /// <summary>The lanes whose bit is set, in their order, and then any of the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> ToFront(Vector128<int> lanes, uint bits)
    {
        Vector128<int> picks = Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(Picks), (bits & 0b1111) * 4);
        return Avx.IsSupported ? Avx.PermuteVar(lanes.AsSingle(), picks).AsInt32() : Vector128.Shuffle(lanes, picks);
    }
}
