using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FrechForest.Runtime;

namespace FrechForest.Spaces.Points;

/// <summary><see cref="Window.GoesRight"/> for many points, with the same sums but the plane worked out once.</summary>
internal sealed class WindowBlock
{
    private const int Lanes = Window.Lanes;

    private readonly Scratch<float> _plane = new();

    /// <summary>A hint that a window of a point will be read soon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expect(Window window, float[] point)
    {
        Prefetch.Element(point, window.Start);
        Prefetch.Element(point, window.Start + (window.Length / 2));
        Prefetch.Element(point, window.Start + window.Length);
    }

    /// <summary>Sets the place of each of some rows in <paramref name="goesRight"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Answer(
        Window window,
        float[][] points,
        float[] left,
        float[] right,
        ReadOnlySpan<int> rows,
        bool[] goesRight
    )
    {
        ref float a = ref First(window, left);
        ref float b = ref First(window, right);
        Vector256<float> level = Level(window, ref a, ref b);

        // One loop for all short windows spares a branch on the length. Past a window's end its normal is zero.
        if (window.Length <= 2 * Lanes)
        {
            var (origin, normal) = Plane(window, ref a, ref b, 0, level);
            var (nextOrigin, nextNormal) = Plane(window, ref a, ref b, Lanes, level);
            foreach (int row in rows)
            {
                ref float x = ref First(window, points[row]);
                Vector256<float> first = (Vector256.LoadUnsafe(ref x) - origin) * normal;
                goesRight[row] =
                    Window.Total(first + ((Vector256.LoadUnsafe(ref x, Lanes) - nextOrigin) * nextNormal)) > 0;
            }

            return;
        }

        int chunks = (window.Length + Lanes - 1) / Lanes;
        Span<(Vector256<float> Origin, Vector256<float> Normal)> plane = MemoryMarshal.Cast<
            float,
            (Vector256<float>, Vector256<float>)
        >(_plane.Take(2 * Lanes * chunks));
        for (int chunk = 0; chunk < plane.Length; chunk++)
            plane[chunk] = Plane(window, ref a, ref b, chunk * Lanes, level);
        foreach (int row in rows)
        {
            ref float x = ref First(window, points[row]);
            Vector256<float> sum = Vector256<float>.Zero;
            for (int chunk = 0; chunk < plane.Length; chunk++)
                sum +=
                    (Vector256.LoadUnsafe(ref x, (nuint)(chunk * Lanes)) - plane[chunk].Origin) * plane[chunk].Normal;
            goesRight[row] = Window.Total(sum) > 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref float First(Window window, float[] point) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(point), (uint)window.Start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Inside(Window window, int offset) =>
        Vector256
            .LessThan(Vector256.Create(0, 1, 2, 3, 4, 5, 6, 7), Vector256.Create(window.Length - offset))
            .AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Level(Window window, ref float left, ref float right)
    {
        Vector256<float> sum = Vector256<float>.Zero;
        if (!window.IgnoresLevel)
            return sum;
        for (int i = 0; i < window.Length; i += Lanes)
            sum +=
                (Vector256.LoadUnsafe(ref right, (nuint)i) - Vector256.LoadUnsafe(ref left, (nuint)i))
                & Inside(window, i);
        return Vector256.Create(Window.Total(sum) / window.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector256<float> Origin, Vector256<float> Normal) Plane(
        Window window,
        ref float left,
        ref float right,
        int offset,
        Vector256<float> level
    )
    {
        Vector256<float> a = Vector256.LoadUnsafe(ref left, (nuint)offset);
        Vector256<float> step = Vector256.LoadUnsafe(ref right, (nuint)offset) - a;
        return (a + (step * Window.Halfway), (step - level) & Inside(window, offset));
    }
}
