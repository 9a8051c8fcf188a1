using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Points;

/// <summary>
/// <see cref="Window.GoesRight"/> for many points, with the same sums, but with the plane worked out once and four
/// points measured at a time. One thread owns it.
/// </summary>
internal sealed unsafe class WindowDivider
{
    private const int Lanes = Window.Lanes;

    // A normal this small beside the representatives is their rounding error, and would split by noise.
    private const float NegligibleNormal = 4e-6f;

    private readonly Scratch<PlaneChunk> _pinned = new();
    private readonly PlaneChunk* _plane;

    /// <param name="width">The number of a point's coordinates, which no window exceeds.</param>
    public WindowDivider(int width) =>
        _plane = (PlaneChunk*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(_pinned.Take((width / Lanes) + 1)));

    /// <summary>Fills <paramref name="sides"/> for a candidate split.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Route(
        Window window,
        PointTable points,
        ReadOnlySpan<float> left,
        ReadOnlySpan<float> right,
        ReadOnlySpan<int> rows,
        Partition sides
    )
    {
        sides.Clear();
        PlaneChunk* end = FindPlane(window, left, right, out Vector256<float> level);

        // A split that is refused here is in no tree, so scoring needs no such test.
        if (window.IgnoresLevel && IsNegligible(end, level))
            sides.Append(rows, right: false);
        else
            Divide(window, points, end, rows, sides);
    }

    /// <summary>Adds some rows to <paramref name="sides"/>, for a split of a trained tree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Divide(
        Window window,
        PointTable points,
        ReadOnlySpan<float> left,
        ReadOnlySpan<float> right,
        ReadOnlySpan<int> rows,
        Partition sides
    ) => Divide(window, points, FindPlane(window, left, right, out _), rows, sides);

    /// <summary>A method of its own leaves the loop all the registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Divide(Window window, PointTable points, PlaneChunk* end, ReadOnlySpan<int> rows, Partition sides)
    {
        sides.AddByFours(rows, new Rule(points.First + window.Start, points.Stride, _plane, end));
        GC.KeepAlive(points);
        GC.KeepAlive(_pinned);
    }

    /// <summary>Gives the end of the plane's chunks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PlaneChunk* FindPlane(
        Window window,
        ReadOnlySpan<float> left,
        ReadOnlySpan<float> right,
        out Vector256<float> level
    )
    {
        ref float a = ref window.First(left);
        ref float b = ref window.First(right);
        level = window.Level(ref a, ref b);
        PlaneChunk* chunk = _plane;
        for (int offset = 0; offset < window.Length; offset += Lanes, chunk++)
            (chunk->Origin, chunk->Normal) = window.Plane(ref a, ref b, offset, level);
        return chunk;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsNegligible(PlaneChunk* end, Vector256<float> level)
    {
        for (PlaneChunk* chunk = _plane; chunk < end; chunk++)
        {
            Vector256<float> noise = (Vector256.Abs(chunk->Origin) + Vector256.Abs(level)) * NegligibleNormal;
            if (Vector256.GreaterThanAny(Vector256.Abs(chunk->Normal), noise))
                return false;
        }

        return true;
    }

    private struct PlaneChunk
    {
        public Vector256<float> Origin;
        public Vector256<float> Normal;
    }

    /// <summary>Unchecked, since the rows of a node are rows of the table.</summary>
    private readonly struct Rule(float* window, nint stride, PlaneChunk* plane, PlaneChunk* end) : IFourSidesRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint GoRight(int a, int b, int c, int d)
        {
            float* first = window + (a * stride);
            float* second = window + (b * stride);
            float* third = window + (c * stride);
            float* fourth = window + (d * stride);
            Vector256<float> w = default,
                x = default,
                y = default,
                z = default;
            nint at = 0;
            for (PlaneChunk* chunk = plane; chunk < end; chunk++, at += Lanes)
            {
                Vector256<float> origin = chunk->Origin;
                Vector256<float> normal = chunk->Normal;
                w += (Vector256.Load(first + at) - origin) * normal;
                x += (Vector256.Load(second + at) - origin) * normal;
                y += (Vector256.Load(third + at) - origin) * normal;
                z += (Vector256.Load(fourth + at) - origin) * normal;
            }

            return Vector128.GreaterThan(Totals(w, x, y, z), Vector128<float>.Zero).ExtractMostSignificantBits();
        }

        /// <summary><see cref="Window.Total"/> of each, with the additions in the same order.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector128<float> Totals(
            Vector256<float> w,
            Vector256<float> x,
            Vector256<float> y,
            Vector256<float> z
        )
        {
            if (!Sse.IsSupported)
                return Vector128.Create(Window.Total(w), Window.Total(x), Window.Total(y), Window.Total(z));
            Vector128<float> a = w.GetLower() + w.GetUpper();
            Vector128<float> b = x.GetLower() + x.GetUpper();
            Vector128<float> c = y.GetLower() + y.GetUpper();
            Vector128<float> d = z.GetLower() + z.GetUpper();
            Vector128<float> ab = Sse.UnpackLow(a, b) + Sse.UnpackHigh(a, b);
            Vector128<float> cd = Sse.UnpackLow(c, d) + Sse.UnpackHigh(c, d);
            return Sse.MoveLowToHigh(ab, cd) + Sse.MoveHighToLow(cd, ab);
        }
    }
}
