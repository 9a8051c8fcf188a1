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

    /// <summary>The same buffer, for a struct that cannot hold a span.</summary>
    public Lease Lend(int length) => new(this, Take(length).Length);

    private unsafe void Grow(int length)
    {
        long capacity = Math.Max(length, Math.Min(2L * _array.Length, 1 << 24));
        _array = GC.AllocateUninitializedArray<T>(checked((int)(capacity + CacheLine)), pinned: true);
        nint address = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(_array));
        _start = (int)(-address & (CacheLine - 1)) / sizeof(T);
    }

    /// <summary>Stands in for a span, since on .NET 8 a struct that holds one cannot be a type argument.</summary>
    internal readonly struct Lease(Scratch<T> scratch, int length)
    {
        private readonly T[] _array = scratch._array;
        private readonly int _start = scratch._start;

        /// <summary>Unchecked, since <see cref="Lend"/> has checked the range.</summary>
        public Span<T> Span
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get =>
                MemoryMarshal.CreateSpan(
                    ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_array), (uint)_start),
                    length
                );
        }
    }
}
