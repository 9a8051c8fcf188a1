using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FrechForest.Runtime;

namespace FrechForest.Numerics;

/// <summary>
/// Matrix products in double precision. Each entry is summed in one order, in a lane of its own, so the result is the
/// same on any processor and any number of threads.
/// </summary>
internal static class Products
{
    // A thread takes a band of the result's rows, and copies blocks of the operands that fit the processor's cache.
    private const int BandRows = 192;
    private const int BlockDepth = 256;
    private const int TileRows = 4;

    private static int TileColumns => 3 * Vector<double>.Count;

    /// <summary>A · B.</summary>
    public static Matrix<double> Multiply<TA, TB>(Operand<TA> a, Operand<TB> b, Workers workers)
        where TA : INumberBase<TA>
        where TB : INumberBase<TB> =>
        Add(a, b.Transposed, new Matrix<double>(a.Rows, b.Columns), lowerHalfOnly: false, workers);

    /// <summary>Writes A · B into the first rows of a matrix, which a loop over many rows can use again.</summary>
    public static Matrix<double> Multiply<TA, TB>(Operand<TA> a, Operand<TB> b, Matrix<double> target, Workers workers)
        where TA : INumberBase<TA>
        where TB : INumberBase<TB>
    {
        Array.Clear(target.Data);
        return Add(a, b.Transposed, target, lowerHalfOnly: false, workers);
    }

    /// <summary>A · Aᵀ: the inner products of the rows, added to a symmetric matrix if one is given.</summary>
    public static Matrix<double> Gram<T>(Operand<T> a, Workers workers, Matrix<double>? sum = null)
        where T : INumberBase<T>
    {
        Matrix<double> gram = Add(a, a, sum ?? new Matrix<double>(a.Rows, a.Rows), lowerHalfOnly: true, workers);
        for (int row = 0; row < gram.Rows; row++)
        {
            for (int column = 0; column < row; column++)
                gram[column, row] = gram[row, column];
        }

        return gram;
    }

    /// <summary>Adds the inner products of the rows of A with those of B to a matrix.</summary>
    private static Matrix<double> Add<TA, TB>(
        Operand<TA> a,
        Operand<TB> b,
        Matrix<double> result,
        bool lowerHalfOnly,
        Workers workers
    )
        where TA : INumberBase<TA>
        where TB : INumberBase<TB>
    {
        if (a.Columns != b.Columns)
            throw new ArgumentException("The operands do not fit together.", nameof(b));
        workers.Run((a.Rows + BandRows - 1) / BandRows, band =>
        {
            double[] left = ArrayPool<double>.Shared.Rent(BandRows * BlockDepth);
            double[] right = ArrayPool<double>.Shared.Rent(TileColumns * BlockDepth);
            int top = band * BandRows;
            int bottom = Math.Min(top + BandRows, a.Rows);
            for (int start = 0; start < a.Columns; start += BlockDepth)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                int depth = Math.Min(BlockDepth, a.Columns - start);
                for (int row = top; row < bottom; row += TileRows)
                    Pack(a, row, TileRows, start, left.AsSpan((row - top) * depth, TileRows * depth));
                for (int column = 0; column < (lowerHalfOnly ? bottom : b.Rows); column += TileColumns)
                {
                    Span<double> panel = right.AsSpan(0, TileColumns * depth);
                    Pack(b, column, TileColumns, start, panel);
                    for (
                        int row = lowerHalfOnly ? Math.Max(top, column / TileRows * TileRows) : top;
                        row < bottom;
                        row += TileRows
                    )
                        AddTile(left.AsSpan((row - top) * depth, TileRows * depth), panel, result, row, column);
                }
            }

            ArrayPool<double>.Shared.Return(left);
            ArrayPool<double>.Shared.Return(right);
        });
        return result;
    }

    /// <summary>Copies a stretch of some rows, column by column. Rows past the last are zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack<T>(Operand<T> source, int firstRow, int rows, int firstColumn, Span<double> panel)
        where T : INumberBase<T>
    {
        int present = Math.Min(rows, source.Rows - firstRow);
        if (present < rows)
            panel.Clear();
        var (data, step) = (source.Data, source.ColumnStep);
        for (int row = 0; row < present; row++)
        {
            int from = ((firstRow + row) * source.RowStep) + (firstColumn * step);
            for (int to = row; to < panel.Length; to += rows, from += step)
                panel[to] = double.CreateTruncating(data[from]);
        }
    }

    /// <summary>
    /// Multiplies two packed panels of one depth, with the twelve sums of the tile held in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTile(
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> right,
        Matrix<double> result,
        int top,
        int column
    )
    {
        (Vector<double> A, Vector<double> B, Vector<double> C) row0 = default,
            row1 = default,
            row2 = default,
            row3 = default;
        ref double factors = ref MemoryMarshal.GetReference(left);
        ref Vector<double> columns = ref MemoryMarshal.GetReference(Spans.Vectors(right));
        for (int remaining = left.Length / TileRows; remaining > 0; remaining--)
        {
            Vector<double> a = columns;
            Vector<double> b = Unsafe.Add(ref columns, 1);
            Vector<double> c = Unsafe.Add(ref columns, 2);
            Add(ref row0, factors, a, b, c);
            Add(ref row1, Unsafe.Add(ref factors, 1), a, b, c);
            Add(ref row2, Unsafe.Add(ref factors, 2), a, b, c);
            Add(ref row3, Unsafe.Add(ref factors, 3), a, b, c);
            factors = ref Unsafe.Add(ref factors, TileRows);
            columns = ref Unsafe.Add(ref columns, 3);
        }

        ReadOnlySpan<Vector<double>> tile =
        [
            row0.A,
            row0.B,
            row0.C,
            row1.A,
            row1.B,
            row1.C,
            row2.A,
            row2.B,
            row2.C,
            row3.A,
            row3.B,
            row3.C,
        ];
        ReadOnlySpan<double> sums = MemoryMarshal.Cast<Vector<double>, double>(tile);
        int width = Math.Min(TileColumns, result.Columns - column);
        for (int row = 0; row < TileRows && top + row < result.Rows; row++)
            Spans.AddScaled(result[top + row].Slice(column, width), sums[(row * TileColumns)..], 1);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Add(
            ref (Vector<double> A, Vector<double> B, Vector<double> C) row,
            double value,
            Vector<double> a,
            Vector<double> b,
            Vector<double> c
        )
        {
            var factor = new Vector<double>(value);
            row.A += factor * a;
            row.B += factor * b;
            row.C += factor * c;
        }
    }
}
