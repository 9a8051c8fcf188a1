using System.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace FrechForest.Spaces.Points;

/// <summary>
/// Decompositions of square, row-major matrices. Vector k of a result is its row k. They use MathNet's managed
/// provider, so that a native one chosen by the application cannot change a model. A matrix that is not finite, which
/// only a damaged point can cause, gives NaN at once.
/// </summary>
internal static class Decompositions
{
    // MathNet's singular values treat entries below about 1e-16 as zero, whatever the scale of the matrix.
    private const int WorkingExponent = 200;

    // MathNet's eigenvalues fail when squares underflow. Entries this small beside the largest are lost in rounding
    // anyway.
    private const double Negligible = 1e-30;

    /// <summary>Eigenvalues in ascending order, and their vectors.</summary>
    public static (double[] Values, double[] Vectors) SymmetricEigen(double[] matrix, int order)
    {
        double largest = LargestMagnitude(matrix);
        if (!double.IsFinite(largest))
            return Undefined(order);

        var scaled = new double[matrix.Length];
        for (int i = 0; i < scaled.Length; i++)
            scaled[i] = Math.Abs(matrix[i]) > Negligible * largest ? matrix[i] / largest : 0;

        var vectors = new double[matrix.Length];
        var eigenvalues = new Complex[order];
        ManagedLinearAlgebraProvider.Instance.EigenDecomp(
            true,
            order,
            scaled,
            vectors,
            eigenvalues,
            new double[matrix.Length]
        );
        var values = new double[order];
        for (int i = 0; i < order; i++)
            values[i] = eigenvalues[i].Real * largest;
        return (values, vectors);
    }

    /// <summary>
    /// The logarithms of the eigenvalues of F·Fᵀ, from the singular values of F: forming the product would lose the
    /// small ones. The factor is overwritten, and the vectors are meaningful only when asked for.
    /// </summary>
    public static (double[] Values, double[] Vectors) LogEigenOfSquare(double[] factor, int order, bool withVectors)
    {
        double largest = LargestMagnitude(factor);
        if (!double.IsNormal(largest))
            return Undefined(order);

        int shift = WorkingExponent - Math.ILogB(largest);
        double half = Math.ScaleB(1, shift / 2),
            rest = Math.ScaleB(1, shift - shift / 2);
        for (int row = 0; row < order; row++)
        {
            // MathNet reads by columns.
            for (int column = 0; column <= row; column++)
            {
                (double lower, double upper) = (factor[row * order + column], factor[column * order + row]);
                (factor[row * order + column], factor[column * order + row]) = (
                    upper * half * rest,
                    lower * half * rest
                );
            }
        }

        var values = new double[order];
        double[] vectors = withVectors ? new double[factor.Length] : factor;
        double[] unused = withVectors ? new double[factor.Length] : factor;
        ManagedLinearAlgebraProvider.Instance.SingularValueDecomposition(
            withVectors,
            factor,
            order,
            order,
            values,
            vectors,
            unused
        );
        for (int i = 0; i < order; i++)
            values[i] = 2 * Math.Log(Math.Max(values[i] / half / rest, double.Epsilon));
        return (values, vectors);
    }

    /// <summary>Adds weight · Σ values[k] · vₖvₖᵀ to a matrix, and keeps it exactly symmetric.</summary>
    public static void AddComposed(double[] sum, double[] values, double[] vectors, double weight)
    {
        int order = values.Length;
        for (int k = 0; k < order; k++)
        {
            ReadOnlySpan<double> vector = vectors.AsSpan(k * order, order);
            double scale = weight * values[k];
            for (int row = 0; row < order; row++)
            {
                for (int column = 0; column < order; column++)
                    sum[row * order + column] += scale * (vector[row] * vector[column]);
            }
        }
    }

    /// <summary>The exponential of a symmetric matrix.</summary>
    public static double[] Exponential(double[] matrix, int order)
    {
        (double[] values, double[] vectors) = SymmetricEigen(matrix, order);
        var result = new double[matrix.Length];
        AddComposed(result, Array.ConvertAll(values, Math.Exp), vectors, 1);
        return result;
    }

    private static double LargestMagnitude(double[] matrix)
    {
        double largest = 0;
        foreach (double value in matrix)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    private static (double[] Values, double[] Vectors) Undefined(int order) =>
        ([.. Enumerable.Repeat(double.NaN, order)], new double[order * order]);
}
