using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Points;

/// <summary>
/// The Euclidean Voronoi split on a range of coordinates, optionally with each object's level there removed. The
/// boundary is a hyperplane, so a row costs one dot product. Sums run in eight lanes on every processor, which makes
/// the result the same everywhere, and the same in training and in scoring.
/// </summary>
/// <param name="Start">The first coordinate. An array must have <see cref="Padding"/> floats after the last.</param>
/// <param name="Length">The number of coordinates.</param>
/// <param name="IgnoresLevel">Whether each object's mean over the window is subtracted first.</param>
internal readonly record struct Window(int Start, int Length, bool IgnoresLevel = false)
{
    public const int Padding = (2 * Lanes) - 1;
    public const int Lanes = 8;
    public const float Halfway = 0.5f + Split.TieTolerance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool GoesRight(ReadOnlySpan<float> point, ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        ref float x = ref First(point),
            a = ref First(left),
            b = ref First(right);
        if (Vector512.IsHardwareAccelerated && Length <= 2 * Lanes)
            return GoesRightInOneStep(ref x, ref a, ref b);
        Vector256<float> level = Level(ref a, ref b),
            sum = Vector256<float>.Zero;
        for (int i = 0; i < Length; i += Lanes)
        {
            var (origin, normal) = Plane(ref a, ref b, i, level);
            sum += (Vector256.LoadUnsafe(ref x, (nuint)i) - origin) * normal;
        }

        return Total(sum) > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Total(Vector256<float> lanes)
    {
        Vector128<float> sum = lanes.GetLower() + lanes.GetUpper();
        sum += Vector128.Shuffle(sum, Vector128.Create(2, 3, 0, 1));
        return (sum + Vector128.Shuffle(sum, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    /// <summary>
    /// Unchecked, since every point of a feature has one length, and its windows are drawn or validated for it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float First(ReadOnlySpan<float> point) =>
        ref Unsafe.Add(ref MemoryMarshal.GetReference(point), (uint)Start);

    /// <summary>The same sums with no branch on the length, which varies unpredictably from node to node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool GoesRightInOneStep(ref float point, ref float left, ref float right)
    {
        Vector512<float> inside = Vector512.LessThan(Vector512<int>.Indices, Vector512.Create(Length)).AsSingle();
        Vector512<float> a = Vector512.LoadUnsafe(ref left),
            normal = (Vector512.LoadUnsafe(ref right) - a) & inside;
        Vector512<float> offset = Vector512.LoadUnsafe(ref point) - (a + (normal * Halfway));
        if (IgnoresLevel)
            normal = (normal - Vector512.Create(Total(normal.GetLower() + normal.GetUpper()) / Length)) & inside;
        Vector512<float> products = offset * normal;
        return Total(products.GetLower() + products.GetUpper()) > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Inside(int offset) =>
        Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(Length - offset)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Level(ref float left, ref float right)
    {
        Vector256<float> sum = Vector256<float>.Zero;
        if (!IgnoresLevel)
            return sum;
        for (int i = 0; i < Length; i += Lanes)
            sum += (Vector256.LoadUnsafe(ref right, (nuint)i) - Vector256.LoadUnsafe(ref left, (nuint)i)) & Inside(i);
        return Vector256.Create(Total(sum) / Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector256<float> Origin, Vector256<float> Normal) Plane(
        ref float left,
        ref float right,
        int offset,
        Vector256<float> level
    )
    {
        Vector256<float> a = Vector256.LoadUnsafe(ref left, (nuint)offset),
            step = Vector256.LoadUnsafe(ref right, (nuint)offset) - a;
        return (a + (step * Halfway), (step - level) & Inside(offset));
    }
}
