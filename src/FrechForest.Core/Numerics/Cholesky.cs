namespace FrechForest.Numerics;

/// <summary>A positive definite matrix as L · Lᵀ, with L lower triangular.</summary>
internal sealed class Cholesky
{
    // A pivot that rounding has made this small beside its diagonal entry, or negative, is raised.
    private const double SmallestPivot = 1e-14;

    private readonly Matrix<double> _lower;

    /// <summary>Factors a matrix in place. Only its lower half is read.</summary>
    public Cholesky(Matrix<double> matrix)
    {
        _lower = matrix;
        for (int row = 0; row < matrix.Rows; row++)
        {
            Span<double> line = matrix[row];
            for (int column = 0; column < row; column++)
                line[column] = (line[column] - Spans.Dot(line[..column], matrix[column])) / matrix[column, column];
            double floor = Math.Max(SmallestPivot * line[row], 1e-200);
            line[row] = Math.Sqrt(Math.Max(line[row] - Spans.Dot(line[..row], line), floor));
            line[(row + 1)..].Clear();
        }
    }

    /// <summary>L⁻¹.</summary>
    public Matrix<double> InverseFactor()
    {
        var inverse = new Matrix<double>(_lower.Rows, _lower.Rows);
        for (int row = 0; row < inverse.Rows; row++)
        {
            inverse[row, row] = 1;
            for (int before = 0; before < row; before++)
                Spans.AddScaled(inverse[row][..(before + 1)], inverse[before], -_lower[row, before]);
            Spans.Scale(inverse[row][..(row + 1)], 1 / _lower[row, row]);
        }

        return inverse;
    }

    /// <summary>Replaces B by the solution X of L · Lᵀ · X = B.</summary>
    public void Solve(Matrix<double> b)
    {
        for (int row = 0; row < b.Rows; row++)
        {
            for (int before = 0; before < row; before++)
                Spans.AddScaled(b[row], b[before], -_lower[row, before]);
            Spans.Scale(b[row], 1 / _lower[row, row]);
        }

        for (int row = b.Rows - 1; row >= 0; row--)
        {
            Spans.Scale(b[row], 1 / _lower[row, row]);
            for (int before = 0; before < row; before++)
                Spans.AddScaled(b[before], b[row], -_lower[row, before]);
        }
    }
}
