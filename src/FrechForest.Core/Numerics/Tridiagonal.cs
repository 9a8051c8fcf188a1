using System.Numerics;
using System.Runtime.CompilerServices;
using FrechForest.Runtime;

namespace FrechForest.Numerics;

/// <summary>
/// A positive semidefinite matrix as Q · T · Qᵀ, with Q orthogonal and T tridiagonal, by Householder reflections. This
/// is the first half of an eigendecomposition, and all that is needed to solve with the matrix plus any multiple of the
/// identity in linear time.
/// </summary>
internal sealed class Tridiagonal
{
    private const int VectorsPerJob = 16;

    // Row k holds the vector v of the reflection I − v·vᵀ of the first k coordinates.
    private readonly Matrix<double> _reflections;
    private readonly double[] _diagonal;

    // Entry k joins rows k − 1 and k.
    private readonly double[] _beside;

    /// <summary>Reduces a matrix in place, from its last row up. Only its lower half is read.</summary>
    public Tridiagonal(Matrix<double> matrix, CancellationToken cancellation)
    {
        int order = matrix.Rows;
        (_reflections, _diagonal, _beside) = (matrix, new double[order], new double[order]);

        // A reflection changes the matrix by −v·wᵀ − w·vᵀ. That is put off until the next one's pass over the rows.
        var (v, w, next) = (new double[order], new double[order], new double[order]);
        for (int last = order - 1; last >= 0; last--)
        {
            cancellation.ThrowIfCancellationRequested();
            Spans.AddScaled(matrix[last][..(last + 1)], w, -v[last]);
            Spans.AddScaled(matrix[last][..(last + 1)], v, -w[last]);
            _diagonal[last] = matrix[last, last];
            Span<double> reflection = matrix[last][..last];
            _beside[last] = TurnIntoReflection(reflection);

            Array.Clear(next);
            for (int row = 0; row < last; row++)
                UpdateAndMultiply(matrix[row][..(row + 1)], v, w, reflection, next);
            Spans.AddScaled(next.AsSpan(0, last), reflection, -Spans.Dot(reflection, next) / 2);
            reflection.CopyTo(v);
            (w, next) = (next, w);
        }
    }

    /// <summary>Qᵀ.</summary>
    public Matrix<double> TransposedBasis(Workers workers)
    {
        var basis = new Matrix<double>(_diagonal.Length, _diagonal.Length);
        workers.Run((basis.Rows + VectorsPerJob - 1) / VectorsPerJob, job =>
        {
            int first = job * VectorsPerJob;
            int end = Math.Min(first + VectorsPerJob, basis.Rows);
            for (int row = first; row < end; row++)
                basis[row, row] = 1;
            for (int reflection = first + 1; reflection < basis.Rows; reflection++)
            {
                for (int row = first; row < end; row++)
                    Reflect(basis[row], reflection);
            }
        });
        return basis;
    }

    /// <summary>Replaces a vector x by Qᵀ · x.</summary>
    public void IntoBasis(Span<double> vector)
    {
        for (int reflection = vector.Length - 1; reflection > 0; reflection--)
            Reflect(vector, reflection);
    }

    /// <summary>Replaces a vector x by Q · x.</summary>
    public void OutOfBasis(Span<double> vector)
    {
        for (int reflection = 1; reflection < vector.Length; reflection++)
            Reflect(vector, reflection);
    }

    /// <summary>The factors of T + shift · I.</summary>
    public ShiftedFactors Shifted(double shift)
    {
        var (pivots, multipliers) = (new double[_diagonal.Length], new double[_diagonal.Length]);
        for (int k = 0; k < pivots.Length; k++)
        {
            multipliers[k] = k == 0 ? 0 : _beside[k] / pivots[k - 1];

            // Only rounding can bring a pivot below the shift.
            pivots[k] = Math.Max(_diagonal[k] + shift - (multipliers[k] * _beside[k]), shift);
        }

        return new ShiftedFactors(pivots, multipliers);
    }

    /// <summary>Makes a vector the reflection that takes it onto the last axis, and returns where it lands.</summary>
    private static double TurnIntoReflection(Span<double> vector)
    {
        double squares = Spans.Dot(vector, vector);
        if (squares < 1e-200)
        {
            vector.Clear();
            return 0;
        }

        double image = -Math.CopySign(Math.Sqrt(squares), vector[^1]);
        double halfSquaredLength = squares - (vector[^1] * image);
        vector[^1] -= image;
        Spans.Scale(vector, 1 / Math.Sqrt(halfSquaredLength));
        return image;
    }

    /// <summary>Applies the change that was put off to a row of the lower half, and adds its share of A · x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateAndMultiply(
        Span<double> line,
        ReadOnlySpan<double> v,
        ReadOnlySpan<double> w,
        ReadOnlySpan<double> x,
        Span<double> product
    )
    {
        int row = line.Length - 1;
        var (ownV, ownW, ownX) = (v[row], w[row], x[row]);
        Span<Vector<double>> entries = Spans.Vectors(line[..row]);
        ReadOnlySpan<Vector<double>> vs = Spans.Vectors(v)[..entries.Length];
        ReadOnlySpan<Vector<double>> ws = Spans.Vectors(w)[..entries.Length];
        Span<Vector<double>> products = Spans.Vectors(product)[..entries.Length];
        for (int i = 0; i < entries.Length; i++)
            products[i] += (entries[i] -= (ws[i] * ownV) + (vs[i] * ownW)) * ownX;
        for (int i = entries.Length * Vector<double>.Count; i < row; i++)
            product[i] += (line[i] -= (w[i] * ownV) + (v[i] * ownW)) * ownX;

        line[row] -= 2 * ownV * ownW;
        product[row] += Spans.Dot(line, x);
    }

    private void Reflect(Span<double> vector, int reflection)
    {
        ReadOnlySpan<double> v = _reflections[reflection][..reflection];
        Spans.AddScaled(vector[..reflection], v, -Spans.Dot(v, vector));
    }
}

/// <summary>A tridiagonal matrix as L · D · Lᵀ.</summary>
/// <param name="Pivots">The diagonal of D.</param>
/// <param name="Multipliers">For each row of L, the entry to the left of its diagonal of ones.</param>
internal sealed record ShiftedFactors(double[] Pivots, double[] Multipliers)
{
    /// <summary>Replaces b by the solution x of L · D · Lᵀ · x = b.</summary>
    public void Solve(Span<double> b)
    {
        for (int k = 1; k < b.Length; k++)
            b[k] -= Multipliers[k] * b[k - 1];
        for (int k = b.Length - 1; k >= 0; k--)
            b[k] = (b[k] / Pivots[k]) - (k + 1 < b.Length ? Multipliers[k + 1] * b[k + 1] : 0);
    }
}
