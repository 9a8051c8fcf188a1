using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FrechForest.Runtime;

/// <summary>A reusable buffer that starts on a cache line, so that no SIMD load straddles two.</summary>
internal sealed class Scratch<T>
    where T : unmanaged
{
    private const int CacheLine = 64;
    private T[] _array = [];
    private int _start;

    /// <summary>The buffer, grown if need be. Growing discards the contents.</summary>
    public Span<T> Take(int length)
    {
        if (_array.Length - _start < length)
            Grow(length);
        return _array.AsSpan(_start, length);
    }

    private unsafe void Grow(int length)
    {
        long capacity = Math.Max(length, Math.Min(2L * _array.Length, 1 << 24));
        _array = GC.AllocateUninitializedArray<T>(checked((int)(capacity + CacheLine)), pinned: true);
        nint address = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(_array));
        _start = (int)(-address & (CacheLine - 1)) / sizeof(T);
    }
}
