using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace FrechForest.Runtime;

/// <summary>
/// Asks the processor to start fetching memory that will be read soon. It is only a hint, and cannot fault.
/// </summary>
internal static class Prefetch
{
    /// <summary>The index is not checked, since checking would read the array's length and wait for that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Element<T>(T[] array, int index)
        where T : unmanaged
    {
        if (Sse.IsSupported)
            Sse.Prefetch0((T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array)) + index);
    }
}
