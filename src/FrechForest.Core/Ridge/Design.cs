using FrechForest.Numerics;
using FrechForest.Runtime;

namespace FrechForest.Ridge;

/// <summary>A design matrix: a row for each training row, with dense columns first and sparse ones after.</summary>
internal sealed class Design(Matrix<float> dense, SparseColumn[] sparse)
{
    public int Rows => dense.Rows;

    public int Width => dense.Columns + sparse.Length;

    public Matrix<float> Dense => dense;

    /// <summary>Joins blocks, of which the dense come first, and multiplies each column by its factor.</summary>
    public static Design Of(int rows, IReadOnlyList<CoordinateBlock> blocks, float[] factors)
    {
        var dense = new Matrix<float>(rows, blocks.Sum(block => block.Dense?.Columns ?? 0));
        int first = 0;
        foreach (Matrix<float> block in blocks.Select(block => block.Dense).OfType<Matrix<float>>())
        {
            ReadOnlySpan<float> own = factors.AsSpan(first, block.Columns);
            for (int row = 0; row < rows; row++)
            {
                ReadOnlySpan<float> source = block[row];
                Span<float> target = dense[row].Slice(first, block.Columns);
                for (int i = 0; i < target.Length; i++)
                    target[i] = source[i] * own[i];
            }

            first += block.Columns;
        }

        SparseColumn Scaled(SparseColumn column, int i) =>
            column with
            {
                Values = Array.ConvertAll(column.Values, value => value * factors[first + i]),
            };
        return new Design(dense, [.. blocks.SelectMany(block => block.Sparse).Select(Scaled)]);
    }

    /// <summary>The same matrix with no sparse column, and some columns of zeros after the last.</summary>
    public Design Densified(int extraColumns = 0)
    {
        if (sparse.Length + extraColumns == 0)
            return this;
        var all = new Matrix<float>(Rows, Width + extraColumns);
        for (int row = 0; row < Rows; row++)
            dense[row].CopyTo(all[row]);
        for (int column = 0; column < sparse.Length; column++)
        {
            foreach (var (row, value) in sparse[column].Rows.Zip(sparse[column].Values))
                all[row, dense.Columns + column] = value;
        }

        return new Design(all, []);
    }

    /// <summary>X · Xᵀ.</summary>
    public Matrix<double> RowProducts(Workers workers)
    {
        Matrix<double> gram = Products.Gram(dense.AsIs, workers);
        foreach (var (rows, values) in sparse)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < rows.Length; i++)
            {
                for (int j = 0; j < rows.Length; j++)
                    gram[rows[i], rows[j]] += (double)values[i] * values[j];
            }
        }

        return gram;
    }

    /// <summary>X · B.</summary>
    public Matrix<double> Times(Matrix<double> b, Workers workers)
    {
        Matrix<double> result = Products.Multiply(dense.AsIs, b.AsIs with { Rows = dense.Columns }, workers);
        for (int column = 0; column < sparse.Length; column++)
        {
            var (rows, values) = sparse[column];
            for (int i = 0; i < rows.Length; i++)
                Spans.AddScaled(result[rows[i]], b[dense.Columns + column], values[i]);
        }

        return result;
    }

    /// <summary>Xᵀ · B.</summary>
    public Matrix<double> TransposeTimes(Matrix<double> b, Workers workers)
    {
        var result = new Matrix<double>(Width, b.Columns);
        Products.Multiply(dense.Transposed, b.AsIs, workers).Data.CopyTo(result.Data, 0);
        for (int column = 0; column < sparse.Length; column++)
        {
            var (rows, values) = sparse[column];
            for (int i = 0; i < rows.Length; i++)
                Spans.AddScaled(result[dense.Columns + column], b[rows[i]], values[i]);
        }

        return result;
    }

    /// <summary>The weighted sum of squares of each column.</summary>
    public double[] ColumnSquares(double[] weights)
    {
        var squares = new double[dense.Columns];
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < squares.Length; column++)
                squares[column] += weights[row] * dense[row, column] * dense[row, column];
        }

        return
        [
            .. squares,
            .. sparse.Select(column =>
                column.Rows.Zip(column.Values, (row, value) => weights[row] * value * value).Sum()
            ),
        ];
    }
}
