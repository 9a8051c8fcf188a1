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
        ref float a = ref window.First(left);
        ref float b = ref window.First(right);
        Vector256<float> level = window.Level(ref a, ref b);

        // One loop for all short windows spares a branch on the length. Past a window's end its normal is zero.
        if (window.Length <= 2 * Lanes)
        {
            var (origin, normal) = window.Plane(ref a, ref b, 0, level);
            var (nextOrigin, nextNormal) = window.Plane(ref a, ref b, Lanes, level);
            foreach (int row in rows)
            {
                ref float x = ref window.First(points[row]);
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
            plane[chunk] = window.Plane(ref a, ref b, chunk * Lanes, level);
        foreach (int row in rows)
        {
            ref float x = ref window.First(points[row]);
            Vector256<float> sum = Vector256<float>.Zero;
            for (int chunk = 0; chunk < plane.Length; chunk++)
                sum +=
                    (Vector256.LoadUnsafe(ref x, (nuint)(chunk * Lanes)) - plane[chunk].Origin) * plane[chunk].Normal;
            goesRight[row] = Window.Total(sum) > 0;
        }
    }
}
