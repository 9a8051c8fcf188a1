using FrechForest.Numerics;

namespace FrechForest.Ridge;

/// <summary>
/// Finds the shares of some predictors, none negative and adding up to one, whose blend has the least held-out squared
/// error. A normal prior pulls them towards given shares, which matters when rows are few.
/// </summary>
internal static class Stacking
{
    // A predictor with a smaller share is dropped, so that scoring does not pay for it.
    private const double LeastShare = 0.04;

    // The share of the error that a predictor must save, if it takes most of the time of scoring.
    private const double LeastCostlyGain = 0.005;
    private const int Sweeps = 100;

    /// <summary>For each fold, the shares by the other folds; and last, by all.</summary>
    /// <param name="rows">The rows that count.</param>
    /// <param name="errorsOf">A row's held-out errors: a row of the matrix for each predictor.</param>
    /// <param name="parts">The weights and folds.</param>
    /// <param name="prior">The shares that are expected, which add up to one.</param>
    /// <param name="precision">The inverse of the prior's variance.</param>
    public static double[][] Fit(
        int[] rows,
        Func<int, Matrix<double>> errorsOf,
        RidgeParts parts,
        double[] prior,
        double precision
    )
    {
        var (weights, folds) = (parts.Weights, parts.Folds);
        int count = prior.Length;
        double[][] products = [.. Enumerable.Range(0, folds.Count).Select(_ => new double[count * count])];
        foreach (int row in rows)
        {
            Matrix<double> errors = errorsOf(row);
            for (int pair = 0; pair < count * count; pair++)
                products[folds.FoldOf[row]][pair] +=
                    weights[row] * Spans.Dot(errors[pair / count], errors[pair % count]);
        }

        double size = Math.Min(rows.Length, folds.EffectiveSize(weights));
        int[] cheap = [.. Enumerable.Range(0, count).Where(k => k >= parts.Parts.Count || !parts.Parts[k].IsCostly)];
        return Array.ConvertAll(Folds.Complements(products), sums =>
            SolveThriftily(new Matrix<double>(count, count, sums), prior, precision / size, cheap)
        );
    }

    /// <summary>Shares in proportion to some numbers, of which the small ones are dropped.</summary>
    public static double[] WithoutSmall(double[] amounts)
    {
        double least = LeastShare * amounts.Sum();
        double kept = amounts.Where(amount => amount >= least).Sum();
        return Array.ConvertAll(amounts, amount => amount >= least ? amount / kept : 0);
    }

    /// <summary>The shares of the cheap predictors alone, unless the others lower the error enough.</summary>
    private static double[] SolveThriftily(Matrix<double> products, double[] prior, double relativePull, int[] cheap)
    {
        double[] ofAll = Solve(products, prior, relativePull);
        if (cheap.Length == prior.Length)
            return ofAll;
        double total = cheap.Sum(k => prior[k]);
        double[] solved = Solve(
            products.PickRows(cheap).PickColumns(cheap),
            Array.ConvertAll(cheap, k => prior[k] / total),
            relativePull
        );
        var ofCheap = new double[prior.Length];
        foreach (var (k, share) in cheap.Zip(solved))
            ofCheap[k] = share;
        double ErrorOf(double[] shares) => shares.Select((share, k) => share * Spans.Dot(products[k], shares)).Sum();
        return ErrorOf(ofAll) < (1 - LeastCostlyGain) * ErrorOf(ofCheap) ? ofAll : ofCheap;
    }

    /// <summary>Minimises sᵀ·E·s + pull·‖s − prior‖², by moving share between two predictors at a time.</summary>
    private static double[] Solve(Matrix<double> products, double[] prior, double relativePull)
    {
        double pull = relativePull * Enumerable.Range(0, prior.Length).Min(k => products[k, k]);
        double[] shares = [.. prior];
        double Slope(int k) => Spans.Dot(products[k], shares) + (pull * (shares[k] - prior[k]));
        for (int step = 0; step < Sweeps * prior.Length * prior.Length; step++)
        {
            var (from, to) = Math.DivRem(step % (prior.Length * prior.Length), prior.Length);
            double curvature = products[from, from] + products[to, to] - (2 * products[from, to]) + (2 * pull);
            if (from == to || !(curvature > 0))
                continue;
            double moved = Math.Clamp((Slope(from) - Slope(to)) / curvature, -shares[to], shares[from]);
            (shares[from], shares[to]) = (shares[from] - moved, shares[to] + moved);
        }

        return WithoutSmall(shares);
    }
}
