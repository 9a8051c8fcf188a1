using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Covariances;

/// <summary>Moves positive definite matrices between a user's slots and full, row-major arrays.</summary>
internal sealed class MatrixSlots
{
    // As a share of the two standard deviations' product: room for a matrix that was computed in floats.
    private const double SymmetryTolerance = 1e-5;
    private const double FloatRounding = 1.0 / (1 << 24);

    private readonly MatrixLayout _layout;

    public MatrixSlots(int count, MatrixLayout layout)
    {
        int root = (int)Math.Sqrt(2.0 * count);
        (Order, long fitting, string expected) = layout switch
        {
            MatrixLayout.Full => (
                (int)Math.Sqrt(count),
                (long)Math.Sqrt(count) * (long)Math.Sqrt(count),
                "a square matrix (1, 4, 9, ... slots)"
            ),
            MatrixLayout.UpperTriangle => (
                root,
                root * (root + 1L) / 2,
                "the upper triangle of a matrix (1, 3, 6, ... slots)"
            ),
            MatrixLayout.CorrelationUpperTriangle => (
                root + 1,
                root * (root + 1L) / 2,
                "the upper triangle of a correlation matrix (1, 3, 6, ... slots)"
            ),
            _ => throw new InvalidObjectException($"{layout} is not a matrix layout"),
        };
        if (count < 1 || fitting != count)
            throw new InvalidObjectException($"{count} slots are not {expected}");
        Count = count;
        _layout = layout;
    }

    public int Count { get; }

    /// <summary>The number of rows.</summary>
    public int Order { get; }

    /// <summary>The packed Cholesky factor of the matrix in the slots.</summary>
    public double[] ReadFactor(ReadOnlySpan<double> slots)
    {
        SlotCount.Require(slots, Count);
        return LowerTriangle.Cholesky(Read(slots), Order)
            ?? throw new InvalidObjectException(
                "the matrix is not positive definite; if it is singular, as it is with too few observations, "
                    + "use FrechetColumn.Covariance(...).Regularized()"
            );
    }

    /// <summary>
    /// The slots of a symmetric matrix. Scores are floats, and rounding can cost a nearly singular matrix its
    /// definiteness; then its correlations are shrunk by about as little as prevents that.
    /// </summary>
    public double[] Write(double[] matrix)
    {
        for (double shrinkage = 0; ; shrinkage = Math.Max(FloatRounding, 2 * shrinkage))
        {
            double[] slots = Write(matrix, 1 - shrinkage);
            if (shrinkage >= 1 || !Array.TrueForAll(slots, double.IsFinite))
                return slots;
            double[] rounded = Array.ConvertAll(slots, slot => (double)(float)slot);
            if (
                LowerTriangle.Cholesky(Read(slots), Order) is not null
                && LowerTriangle.Cholesky(Read(rounded), Order) is not null
            )
                return slots;
        }
    }

    /// <summary>
    /// The slots of (1 − s)·A + s·v·I, where v is the mean variance. That keeps v, so s / (s − 1) undoes it.
    /// </summary>
    public double[] Shrink(ReadOnlySpan<double> slots, double share)
    {
        SlotCount.Require(slots, Count);
        int[] diagonal =
        [
            .. Enumerable
                .Range(0, _layout == MatrixLayout.CorrelationUpperTriangle ? 0 : Order)
                .Select(row => (row * (Order + 1)) - (_layout == MatrixLayout.Full ? 0 : row * (row + 1) / 2)),
        ];
        double[] given = slots.ToArray();
        double meanVariance = diagonal.Sum(slot => given[slot]) / Order;
        double[] shrunk = Array.ConvertAll(given, entry => (1 - share) * entry);
        foreach (int slot in diagonal)
            shrunk[slot] += share * meanVariance;
        return shrunk;
    }

    private double[] Write(double[] matrix, double keptCorrelation)
    {
        var slots = new double[Count];
        int slot = 0;
        for (int row = 0; row < Order; row++)
        {
            for (int column = FirstColumn(row); column < Order; column++)
            {
                double entry = matrix[row * Order + column];
                if (_layout == MatrixLayout.CorrelationUpperTriangle)
                    entry /= DeviationProduct(matrix, row, column);
                slots[slot++] =
                    row == column ? Math.Clamp(entry, float.Epsilon, float.MaxValue) : keptCorrelation * entry;
            }
        }

        return slots;
    }

    private double[] Read(ReadOnlySpan<double> slots)
    {
        var matrix = new double[Order * Order];
        int slot = 0;
        for (int row = 0; row < Order; row++)
        {
            matrix[row * Order + row] = 1;
            for (int column = FirstColumn(row); column < Order; column++)
            {
                double entry = slots[slot++];
                if (column < row)
                    entry = Reconcile(slots, row, column);
                matrix[row * Order + column] = matrix[column * Order + row] = entry;
            }
        }

        return matrix;
    }

    private double Reconcile(ReadOnlySpan<double> matrix, int row, int column)
    {
        (double lower, double upper) = (matrix[row * Order + column], matrix[column * Order + row]);
        return Math.Abs(lower - upper) > SymmetryTolerance * DeviationProduct(matrix, row, column)
            ? throw new InvalidObjectException(
                $"the matrix is not symmetric: slots {column * Order + row} and {row * Order + column} differ"
            )
            : (lower + upper) / 2;
    }

    private double DeviationProduct(ReadOnlySpan<double> matrix, int row, int column) =>
        Math.Sqrt(matrix[row * Order + row]) * Math.Sqrt(matrix[column * Order + column]);

    private int FirstColumn(int row) =>
        _layout switch
        {
            MatrixLayout.Full => 0,
            MatrixLayout.UpperTriangle => row,
            _ => row + 1,
        };
}
