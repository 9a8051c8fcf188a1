using System.Numerics;
using System.Runtime.CompilerServices;
using FrechForest.Numerics;
using FrechForest.Runtime;

namespace FrechForest.Ridge;

/// <summary>The Matérn kernel of smoothness 5/2: (1 + r + r²/3)·exp(−r) at distance r.</summary>
internal static class Matern
{
    // Beyond this the kernel is 0 within rounding, and subnormal numbers are slow.
    private const double LargestSquare = 2500;

    /// <summary>Replaces squared distances by the kernel.</summary>
    /// <param name="values">The squared distances.</param>
    /// <param name="slopes">If not empty, takes the kernel's derivatives by the squared distances.</param>
    public static void Apply(Span<double> values, Span<double> slopes = default)
    {
        int lanes = Vector<double>.Count;
        int whole = values.Length - (values.Length % lanes);
        for (int start = 0; start < whole; start += lanes)
            ApplyToVector(values[start..], slopes.IsEmpty ? [] : slopes[start..]);

        Span<double> last = stackalloc double[lanes];
        Span<double> lastSlopes = stackalloc double[lanes];
        values[whole..].CopyTo(last);
        ApplyToVector(last, lastSlopes);
        last[..(values.Length - whole)].CopyTo(values[whole..]);
        if (!slopes.IsEmpty)
            lastSlopes[..(values.Length - whole)].CopyTo(slopes[whole..]);
    }

    /// <summary>The squared distances from each of some rows to each of some others.</summary>
    public static Matrix<double> SquaredDistances(
        Matrix<float> rows,
        Matrix<float> others,
        Workers workers,
        Matrix<double>? target = null
    )
    {
        Matrix<double> squares =
            rows == others
                ? Products.Gram(rows.AsIs, workers)
                : Products.Multiply(rows.AsIs, others.Transposed, target ?? new(rows.Rows, others.Rows), workers);
        double[] lengths =
        [
            .. Enumerable.Range(0, others.Rows).Select(other => Spans.Dot(others[other], others[other])),
        ];
        for (int row = 0; row < rows.Rows; row++)
        {
            double length = Spans.Dot(rows[row], rows[row]);
            Span<double> line = squares[row];
            for (int other = 0; other < line.Length; other++)
                line[other] = length + lengths[other] - (2 * line[other]);
        }

        return squares;
    }

    /// <summary>The kernel between each of some rows and each of some others, times a variance.</summary>
    public static Matrix<double> Between(
        Matrix<float> rows,
        Matrix<float> others,
        double variance,
        Workers workers,
        Matrix<double>? target = null
    )
    {
        Matrix<double> kernel = SquaredDistances(rows, others, workers, target);
        Apply(kernel.Data);
        Spans.Scale(kernel.Data.AsSpan(), variance);
        return kernel;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ApplyToVector(Span<double> values, Span<double> slopes)
    {
        Vector<double> square = Vector.MinNative(
            Vector.MaxNative(new Vector<double>(values), Vector<double>.Zero),
            new Vector<double>(LargestSquare)
        );
        Vector<double> distance = Vector.SquareRoot(square);
        Vector<double> decay = Exponential.Of(-distance);
        ((Vector<double>.One + distance + (square * (1.0 / 3))) * decay).CopyTo(values);
        if (!slopes.IsEmpty)
            ((Vector<double>.One + distance) * decay * (-1.0 / 6)).CopyTo(slopes);
    }
}
