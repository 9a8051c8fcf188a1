using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FrechForest.Runtime;

namespace FrechForest.Spaces.Points;

/// <summary>
/// Points of one width, side by side in pinned memory. Routing waits mostly for memory, and here a point's address is
/// known without a read, where an array for each point would cost two more fetches.
/// </summary>
internal sealed unsafe class PointTable
{
    private const int FloatsPerLine = 16;

    private readonly CacheLine[] _memory;

    public PointTable(int count, int width)
    {
        // Rows a multiple of four lines apart would compete for the same places in the cache.
        int lines = (width + Window.Padding + FloatsPerLine - 1) / FloatsPerLine;
        lines += lines % 4 == 0 ? 1 : 0;
        (Count, Width, Stride) = (count, width, lines * FloatsPerLine);
        _memory = GC.AllocateArray<CacheLine>(checked((count * lines) + 1), pinned: true);
        nint address = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(_memory));
        First = (float*)(address + (-address & (sizeof(CacheLine) - 1)));
    }

    public int Count { get; }

    public int Width { get; }

    /// <summary>The floats from one point to the next.</summary>
    public int Stride { get; }

    /// <summary>The first coordinate of the first point. It is valid while the table is kept alive.</summary>
    public float* First { get; }

    /// <summary>A point's coordinates, and then at least <see cref="Window.Padding"/> zeros.</summary>
    public Span<float> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Count);
            var point = new Span<float>(First + ((nint)row * Stride), Stride);
            GC.KeepAlive(_memory);
            return point;
        }
    }

    /// <summary>A hint that a window of a point will be read soon. The processor follows a long one by itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expect(int row, Window window)
    {
        float* start = First + ((nint)row * Stride) + window.Start;
        int last = (window.Length - 1) | (Window.Lanes - 1);
        Prefetch.Address(start);
        Prefetch.Address(start + Branchless.Min(last, FloatsPerLine));
        Prefetch.Address(start + Branchless.Min(last, 2 * FloatsPerLine));
        Prefetch.Address(start + Branchless.Min(last, 3 * FloatsPerLine));
    }

    /// <summary>The unit of the memory, so that a table may hold more floats than an array of them can.</summary>
    [StructLayout(LayoutKind.Sequential, Size = FloatsPerLine * sizeof(float))]
    private struct CacheLine;
}
