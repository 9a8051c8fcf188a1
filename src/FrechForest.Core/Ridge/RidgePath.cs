using FrechForest.Numerics;

namespace FrechForest.Ridge;

/// <summary>A fitted ridge regression, with a column for each component of the labels.</summary>
/// <param name="Coefficients">A row for each column of the design, and then for each row of an exact kernel.</param>
/// <param name="Intercepts">The prediction where all of those are 0.</param>
internal sealed record RidgeSolution(Matrix<double> Coefficients, double[] Intercepts);

/// <summary>
/// Ridge regression under a series of penalties. Each minimises Σ w·‖y − a − Bᵀx‖² + λ·‖B‖², with a free intercept a.
/// </summary>
internal abstract class RidgePath
{
    private const int PenaltyCount = 16;

    /// <summary>For each penalty, each row's prediction by a fit to rows of other groups.</summary>
    public abstract IReadOnlyList<Matrix<float>> HeldOut { get; }

    /// <summary>
    /// For a design whose rows have a mean squared length of one: from a penalty that leaves little but the mean, down
    /// to one that only keeps rounding in check.
    /// </summary>
    public static double[] PenaltiesFor(double[] weights)
    {
        double total = weights.Sum();
        return [.. Enumerable.Range(0, PenaltyCount).Select(step => total * Math.Pow(10, 1.5 - (0.6 * step)))];
    }

    /// <summary>A weighted mean of the fits to all rows.</summary>
    /// <param name="shares">For each component, the share of each penalty.</param>
    public abstract RidgeSolution Solve(double[][] shares);

    /// <summary>The weighted mean of the rows.</summary>
    protected static double[] MeanOf(Matrix<double> rows, double[] weights)
    {
        var mean = new double[rows.Columns];
        double total = weights.Sum();
        for (int row = 0; row < rows.Rows; row++)
            Spans.AddScaled(mean, rows[row], weights[row] / total);
        return mean;
    }

    /// <summary>Σ share · (T + λ)⁻¹ · b over the penalties.</summary>
    protected static double[] MixedSolution(ShiftedFactors[] factors, double[] shares, ReadOnlySpan<double> b)
    {
        var (mixed, solved) = (new double[b.Length], new double[b.Length]);
        for (int penalty = 0; penalty < factors.Length; penalty++)
        {
            b.CopyTo(solved);
            factors[penalty].Solve(solved);
            Spans.AddScaled(mixed, solved, shares[penalty]);
        }

        return mixed;
    }
}
