using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Images;

/// <summary>
/// The Euclidean Voronoi split on a rectangle of a map: a <see cref="Window"/> with several rows. Training and scoring
/// add the same products in the same order.
/// </summary>
/// <param name="Start">The first coordinate. An array must have <see cref="Window.Padding"/> floats to spare.</param>
/// <param name="RowLength">The coordinates in one row of the rectangle.</param>
/// <param name="Rows">Its rows.</param>
/// <param name="Stride">The distance from one row to the next.</param>
internal readonly record struct ImageWindow(int Start, int RowLength, int Rows, int Stride)
{
    private const int Lanes = Window.Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool GoesRight(ReadOnlySpan<float> point, ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        Vector256<float> sum = Vector256<float>.Zero;
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < RowLength; column += Lanes)
                sum += StepAt(left, right, row, column).Apply(point);
        }

        return Window.Total(sum) > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Route(
        PointTable points,
        ReadOnlySpan<float> left,
        ReadOnlySpan<float> right,
        ReadOnlySpan<int> rows,
        Partition sides,
        Scratch<Step> scratch
    )
    {
        Scratch<Step>.Lease steps = scratch.Lend(Rows * ((RowLength + Lanes - 1) / Lanes));
        int count = 0;
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < RowLength; column += Lanes)
                steps.Span[count++] = StepAt(left, right, row, column);
        }

        sides.Fill(rows, new Rule(points, steps));
    }

    /// <summary>
    /// Unchecked, since every point has the pyramid's length, and views are drawn or validated for it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Load(ReadOnlySpan<float> point, int offset) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(point), (uint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Step StepAt(ReadOnlySpan<float> left, ReadOnlySpan<float> right, int row, int column)
    {
        int offset = Start + (row * Stride) + column;
        Vector256<float> from = Load(left, offset);
        Vector256<float> across = Load(right, offset) - from;
        Vector256<int> inside = Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(RowLength - column));
        return new Step(from + (across * Window.Halfway), across & inside.AsSingle(), offset);
    }

    /// <summary>Eight coordinates of the hyperplane between two representatives.</summary>
    internal readonly record struct Step(Vector256<float> Origin, Vector256<float> Normal, int Offset)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<float> Apply(ReadOnlySpan<float> point) => (Load(point, Offset) - Origin) * Normal;
    }

    private readonly struct Rule(PointTable points, Scratch<Step>.Lease steps) : ISideRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool GoesRight(int position, int row)
        {
            ReadOnlySpan<float> point = points[row];
            Vector256<float> sum = Vector256<float>.Zero;
            foreach (ref readonly Step step in steps.Span)
                sum += step.Apply(point);
            return Window.Total(sum) > 0;
        }
    }
}
