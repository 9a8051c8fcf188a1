using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FrechForest.Spaces.Images;

/// <summary>
/// The two filters that build an <see cref="ImagePyramid"/>. Beyond its border a map repeats its outermost cells. Sums
/// have a fixed order, so every processor gives the same bits.
/// </summary>
internal static class ImageFilters
{
    /// <summary>An edge runs in one of eight directions, 45° apart. Dark to light differs from light to dark.</summary>
    public const int Directions = 8;

    private const float Root2 = 1.4142135f;

    /// <summary>
    /// Halves a map. A new cell weighs four old ones each way as 1, 3, 3, 1, so neighbours overlap and a small shift
    /// changes them little.
    /// </summary>
    public static void Halve(ReadOnlySpan<float> fine, ImageMap map, Span<float> coarse, Span<float> line)
    {
        ImageMap half = map.Halved(0);
        int depth = map.Depth;
        int length = map.RowLength;
        for (int y = 0; y < half.Height; y++)
        {
            var (a, b, c, d) = Taps(y, map.Height, length);
            Blend(fine[a..], fine[b..], fine[c..], fine[d..], line[..length]);
            for (int x = 0; x < half.Width; x++)
            {
                (a, b, c, d) = Taps(x, map.Width, depth);
                Span<float> cell = coarse.Slice(((y * half.Width) + x) * depth, depth);
                Blend(line[a..], line[b..], line[c..], line[d..], cell);
            }
        }
    }

    /// <summary>Gives each cell the strength of its Sobel gradient in each direction, summed over colours.</summary>
    public static void FindEdges(ReadOnlySpan<float> brightness, ImageMap map, Span<float> edges)
    {
        Span<Vector256<float>> cells = MemoryMarshal.Cast<float, Vector256<float>>(edges);
        for (int y = 0; y < map.Height; y++)
        {
            ReadOnlySpan<float> above = brightness[(Math.Max(y - 1, 0) * map.RowLength)..];
            ReadOnlySpan<float> level = brightness[(y * map.RowLength)..];
            ReadOnlySpan<float> below = brightness[(Math.Min(y + 1, map.Height - 1) * map.RowLength)..];
            for (int x = 0; x < map.Width; x++)
            {
                Vector256<float> strengths = Vector256<float>.Zero;
                for (int color = 0; color < map.Depth; color++)
                {
                    int middle = (x * map.Depth) + color;
                    int left = x > 0 ? middle - map.Depth : middle;
                    int right = x < map.Width - 1 ? middle + map.Depth : middle;
                    float across = Sobel(
                        above[right] - above[left],
                        level[right] - level[left],
                        below[right] - below[left]
                    );
                    float down = Sobel(
                        below[left] - above[left],
                        below[middle] - above[middle],
                        below[right] - above[right]
                    );
                    strengths += ByDirection(across, down);
                }

                cells[(y * map.Width) + x] = strengths;
            }
        }
    }

    private static float Sobel(float before, float middle, float after) => before + after + (2 * middle);

    /// <summary>
    /// Writes a gradient as a sum of the two directions on either side of it, from rightwards round through downwards.
    /// A direction's part is the lesser of two linear forms, each of which is zero along a neighbouring direction.
    /// </summary>
    private static Vector256<float> ByDirection(float across, float down)
    {
        Vector256<float> pastPrevious =
            (Vector256.Create(1, 0, -1, -Root2, -1, 0, 1, Root2) * across)
            + (Vector256.Create(1, Root2, 1, 0, -1, -Root2, -1, 0) * down);
        Vector256<float> beforeNext =
            (Vector256.Create(1, Root2, 1, 0, -1, -Root2, -1, 0) * across)
            + (Vector256.Create(-1, 0, 1, Root2, 1, 0, -1, -Root2) * down);
        return Vector256.MaxNative(Vector256.MinNative(pastPrevious, beforeNext), Vector256<float>.Zero);
    }

    /// <summary>Where the four old cells of a new one begin, along an axis of <paramref name="count"/> cells.</summary>
    private static (int, int, int, int) Taps(int position, int count, int step) =>
        (
            Math.Max((2 * position) - 1, 0) * step,
            2 * position * step,
            Math.Min((2 * position) + 1, count - 1) * step,
            Math.Min((2 * position) + 2, count - 1) * step
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Blend(
        ReadOnlySpan<float> a,
        ReadOnlySpan<float> b,
        ReadOnlySpan<float> c,
        ReadOnlySpan<float> d,
        Span<float> blend
    )
    {
        int i = 0;
        for (; i + Vector256<float>.Count <= blend.Length; i += Vector256<float>.Count)
        {
            Vector256<float> outer = Vector256.Create(a[i..]) + Vector256.Create(d[i..]);
            Vector256<float> inner = Vector256.Create(b[i..]) + Vector256.Create(c[i..]);
            ((outer * 0.125f) + (inner * 0.375f)).CopyTo(blend[i..]);
        }

        for (; i < blend.Length; i++)
            blend[i] = ((a[i] + d[i]) * 0.125f) + ((b[i] + c[i]) * 0.375f);
    }
}
