using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FrechForest.Numerics;

/// <summary>
/// A matrix against one vector. Sums have the same lanes and order on every processor, so they round alike everywhere.
/// </summary>
internal static class MatrixVector
{
    private const int Lanes = 16;

    // Each lane adds so many terms in single precision, which the terms have anyway, before it passes them on.
    private const int TermsInSinglePrecision = 32;

    /// <summary>Adds each row's product with a vector to that row's sum.</summary>
    /// <param name="matrix">The rows.</param>
    /// <param name="firstColumn">The column that meets the vector's first entry.</param>
    /// <param name="vector">The vector.</param>
    /// <param name="sums">One for each row.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void AddProducts(Matrix<float> matrix, int firstColumn, ReadOnlySpan<float> vector, Span<double> sums)
    {
        ReadOnlySpan<Vector512<float>> values = MemoryMarshal.Cast<float, Vector512<float>>(vector);
        for (int row = 0; row < sums.Length; row++)
        {
            ReadOnlySpan<float> entries = matrix[row].Slice(firstColumn, vector.Length);
            double sum = values.IsEmpty ? 0 : Dot(values, MemoryMarshal.Cast<float, Vector512<float>>(entries));
            for (int i = values.Length * Lanes; i < vector.Length; i++)
                sum += (double)vector[i] * entries[i];
            sums[row] += sum;
        }
    }

    /// <summary>Adds each column's squared distance from a point to that column's sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void AddSquaredDistances(Matrix<float> matrix, ReadOnlySpan<double> point, Span<double> sums)
    {
        // The first loop reads without checks.
        int columns = matrix.Columns;
        ref float entries = ref MemoryMarshal.GetReference(matrix.Data.AsSpan(0, point.Length * columns));
        int column = 0;
        for (; column + Lanes <= columns; column += Lanes)
        {
            Span<Vector512<double>> halves = MemoryMarshal.Cast<double, Vector512<double>>(sums.Slice(column, Lanes));
            var (lower, upper) = (halves[0], halves[1]);
            for (int row = 0; row < point.Length; row++)
            {
                Vector512<float> sixteen = Vector512.LoadUnsafe(ref entries, (nuint)((row * columns) + column));
                Vector512<double> lowerGap = Vector512.WidenLower(sixteen) - Vector512.Create(point[row]);
                Vector512<double> upperGap = Vector512.WidenUpper(sixteen) - Vector512.Create(point[row]);
                lower += lowerGap * lowerGap;
                upper += upperGap * upperGap;
            }

            (halves[0], halves[1]) = (lower, upper);
        }

        for (; column < columns; column++)
        {
            double sum = sums[column];
            for (int row = 0; row < point.Length; row++)
                sum += (matrix[row, column] - point[row]) * (matrix[row, column] - point[row]);
            sums[column] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<Vector512<float>> a, ReadOnlySpan<Vector512<float>> b)
    {
        Vector512<double> total = default;
        for (int start = 0; start < a.Length; start += TermsInSinglePrecision)
        {
            Vector512<float> sum = default;
            int end = Math.Min(start + TermsInSinglePrecision, a.Length);
            for (int i = start; i < end; i++)
                sum += a[i] * b[i];
            total += Vector512.WidenLower(sum) + Vector512.WidenUpper(sum);
        }

        Vector256<double> four = total.GetLower() + total.GetUpper();
        return four[0] + four[2] + (four[1] + four[3]);
    }
}
