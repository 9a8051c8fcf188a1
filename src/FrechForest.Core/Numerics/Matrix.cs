namespace FrechForest.Numerics;

/// <summary>A dense matrix, stored row by row.</summary>
internal sealed class Matrix<T>(int rows, int columns, T[] data)
{
    public Matrix(int rows, int columns)
        : this(rows, columns, new T[checked(rows * columns)]) { }

    public int Rows => rows;

    public int Columns => columns;

    public T[] Data => data;

    public ref T this[int row, int column] => ref data[(row * columns) + column];

    public Span<T> this[int row] => data.AsSpan(row * columns, columns);

    /// <summary>The matrix as an operand of a product.</summary>
    public Operand<T> AsIs => new(data, rows, columns, columns, 1);

    /// <summary>The transpose as an operand of a product. Nothing is copied.</summary>
    public Operand<T> Transposed => new(data, columns, rows, 1, columns);

    public Matrix<T> Copy() => new(rows, columns, [.. data]);

    public Matrix<T> Transpose()
    {
        var result = new Matrix<T>(columns, rows);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
                result[column, row] = this[row, column];
        }

        return result;
    }

    /// <summary>Copies some rows, into a new matrix or the first rows of a given one.</summary>
    public Matrix<T> PickRows(ReadOnlySpan<int> picked, Matrix<T>? target = null)
    {
        Matrix<T> result = target ?? new Matrix<T>(picked.Length, columns);
        for (int i = 0; i < picked.Length; i++)
            this[picked[i]].CopyTo(result[i]);
        return result;
    }

    public Matrix<T> PickColumns(ReadOnlySpan<int> picked)
    {
        var result = new Matrix<T>(rows, picked.Length);
        for (int row = 0; row < rows; row++)
        {
            for (int i = 0; i < picked.Length; i++)
                result[row, i] = this[row, picked[i]];
        }

        return result;
    }
}

/// <summary>A matrix whose entry (i, j) lies at i · RowStep + j · ColumnStep.</summary>
internal readonly record struct Operand<T>(T[] Data, int Rows, int Columns, int RowStep, int ColumnStep)
{
    public Operand<T> Transposed => new(Data, Columns, Rows, ColumnStep, RowStep);
}
