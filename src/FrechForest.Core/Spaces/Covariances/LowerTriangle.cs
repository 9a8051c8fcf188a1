using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Covariances;

/// <summary>Lower triangular matrices, packed row by row: (0,0), (1,0), (1,1), (2,0), ...</summary>
internal static class LowerTriangle
{
    // A pivot this small beside its diagonal entry is the rounding error of a singular matrix.
    private const double SmallestPivot = 1e-14;

    /// <summary>Where a row starts, which is also the length of a triangle with that many rows.</summary>
    public static int Start(int row) => (int)((long)row * (row + 1) / 2);

    /// <summary>The L with L·Lᵀ equal to a symmetric matrix, or null when that is not positive definite.</summary>
    public static double[]? Cholesky(double[] matrix, int order)
    {
        var factor = new double[Start(order)];
        for (int row = 0; row < order; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double entry = matrix[row * order + column];
                double rest =
                    entry - UnitVectors.Dot(factor.AsSpan(Start(row), column), factor.AsSpan(Start(column), column));
                if (column < row)
                    factor[Start(row) + column] = rest / factor[Start(column) + column];
                else if (rest > SmallestPivot * entry)
                    factor[Start(row) + row] = Math.Sqrt(rest);
                else
                    return null;
            }
        }

        return factor;
    }

    /// <summary>L·Lᵀ as a full matrix.</summary>
    public static double[] Square(double[] factor, int order)
    {
        var matrix = new double[order * order];
        for (int row = 0; row < order; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                matrix[row * order + column] = matrix[column * order + row] = UnitVectors.Dot(
                    factor.AsSpan(Start(row), column + 1),
                    factor.AsSpan(Start(column), column + 1)
                );
            }
        }

        return matrix;
    }

    /// <summary>L as a full matrix.</summary>
    public static double[] Unpack(double[] triangle, int order)
    {
        var matrix = new double[order * order];
        for (int row = 0; row < order; row++)
            triangle.AsSpan(Start(row), row + 1).CopyTo(matrix.AsSpan(row * order));
        return matrix;
    }

    /// <summary>A⁻¹·B as a full matrix.</summary>
    public static double[] Solve(double[] a, double[] b, int order)
    {
        double[] result = Unpack(b, order);
        for (int row = 0; row < order; row++)
        {
            Span<double> target = result.AsSpan(row * order, row + 1);
            for (int k = 0; k < row; k++)
                AddScaled(target, result.AsSpan(k * order, k + 1), -a[Start(row) + k]);
            foreach (ref double value in target)
                value /= a[Start(row) + row];
        }

        return result;
    }

    /// <summary>scale · A·B, packed.</summary>
    public static double[] Multiply(double[] a, double[] b, int order, double scale)
    {
        var product = new double[a.Length];
        for (int row = 0; row < order; row++)
        {
            for (int k = 0; k <= row; k++)
                AddScaled(product.AsSpan(Start(row)), b.AsSpan(Start(k), k + 1), scale * a[Start(row) + k]);
        }

        return product;
    }

    private static void AddScaled(Span<double> sum, ReadOnlySpan<double> values, double scale)
    {
        for (int i = 0; i < values.Length; i++)
            sum[i] += scale * values[i];
    }
}
