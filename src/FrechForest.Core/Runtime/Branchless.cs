using System.Runtime.CompilerServices;

namespace FrechForest.Runtime;

/// <summary>
/// For choices that the processor cannot predict. Inside a loop the compiler turns <c>?:</c> into a branch.
/// </summary>
internal static class Branchless
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Select(bool condition, int ifTrue, int ifFalse)
    {
        int allBitsIfTrue = -Unsafe.BitCast<bool, byte>(condition);
        return ifFalse + (allBitsIfTrue & (ifTrue - ifFalse));
    }

    /// <summary>For numbers whose difference does not overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Min(nint a, nint b) => b + ((a - b) & ((a - b) >> ((8 * nint.Size) - 1)));
}
