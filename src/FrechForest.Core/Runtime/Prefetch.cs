using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace FrechForest.Runtime;

/// <summary>
/// Asks the processor to start fetching memory that will be read soon. It is only a hint, and cannot fault.
/// </summary>
internal static unsafe class Prefetch
{
    /// <summary>
    /// Nothing is checked, since any check would read the array's head and wait for that. If the collector moves the
    /// array, only the hint is lost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Element<T>(T[] array, int index)
        where T : unmanaged
    {
        // An array's type and length come before its elements.
        Address((T*)(Unsafe.As<T[], nint>(ref array) + (2 * sizeof(nint))) + index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Address(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
    }
}
