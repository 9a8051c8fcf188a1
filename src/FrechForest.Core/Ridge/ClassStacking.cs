using FrechForest.Numerics;

namespace FrechForest.Ridge;

/// <summary>
/// Finds the shares of some predictors of classes, by the held-out likelihood of the softmax of their blended scores.
/// Squared error would favour the boldest predictor over the one that ranks the classes best.
/// </summary>
internal static class ClassStacking
{
    private const int NewtonSteps = 8;
    private const int Sweeps = 40;
    private const double FirstSharpness = 3;

    // Keeps a step finite where the scores do not vary.
    private const double Damping = 1e-3;

    /// <summary>For each fold, the shares by the other folds; and last, by all.</summary>
    /// <param name="rows">The rows that count.</param>
    /// <param name="scoresOf">A row's held-out scores: a row of the matrix for each predictor.</param>
    /// <param name="parts">The labels, weights and folds.</param>
    /// <param name="prior">The shares that are expected, which add up to one.</param>
    /// <param name="precision">The inverse of the prior's variance.</param>
    public static double[][] Fit(
        int[] rows,
        Func<int, Matrix<double>> scoresOf,
        RidgeParts parts,
        double[] prior,
        double precision
    )
    {
        Matrix<double>[] scores = Array.ConvertAll(rows, row => scoresOf(row));
        double size = Math.Min(rows.Length, parts.Folds.EffectiveSize(parts.Weights));
        double scale = size / rows.Sum(row => parts.Weights[row]);

        // A factor is a share times the sharpness of the softmax.
        double[] factors = Array.ConvertAll(prior, share => FirstSharpness * share);
        double[][] next = [];
        for (int step = 0; step < NewtonSteps; step++)
        {
            double[][] sums =
            [
                .. Enumerable.Range(0, parts.Folds.Count).Select(_ => new double[prior.Length * (prior.Length + 1)]),
            ];
            for (int i = 0; i < rows.Length; i++)
            {
                double[] derivatives = Derivatives(
                    scores[i],
                    parts.Targets.Observed[rows[i]],
                    factors,
                    ClassCalibration.DoubtAt(size)
                );
                Spans.AddScaled(sums[parts.Folds.FoldOf[rows[i]]], derivatives, scale * parts.Weights[rows[i]]);
            }

            // The last step is also taken without each fold, which comes close to fitting anew without it.
            next = Array.ConvertAll(Folds.Complements(sums)[(step == NewtonSteps - 1 ? 0 : ^1)..], own =>
                Step(factors, own, prior, precision)
            );
            factors = next[^1];
        }

        return Array.ConvertAll(next, own => own.Sum() > 0 ? Stacking.WithoutSmall(own) : prior);
    }

    /// <summary>The Hessian of one row's negative log likelihood, row by row, and then its gradient.</summary>
    private static double[] Derivatives(
        Matrix<double> scores,
        ReadOnlySpan<double> label,
        double[] factors,
        double doubt
    )
    {
        int count = factors.Length;
        var logits = new double[scores.Columns];
        for (int k = 0; k < count; k++)
            Spans.AddScaled(logits, scores[k], factors[k]);
        double[] chances = Likelihoods.Shares(logits);

        var derivatives = new double[count * (count + 1)];
        var weighted = new double[scores.Columns];
        Span<double> means = stackalloc double[count];
        for (int k = 0; k < count; k++)
        {
            Array.Clear(weighted);
            Spans.AddProducts(weighted, scores[k], chances, 1);
            means[k] = Spans.Dot(scores[k], chances);
            for (int other = 0; other <= k; other++)
                derivatives[(k * count) + other] = derivatives[(other * count) + k] =
                    Spans.Dot(weighted, scores[other]) - (means[k] * means[other]);
            derivatives[(count * count) + k] =
                means[k] - Segment.At(Spans.Dot(scores[k], label), scores[k].ToArray().Average(), doubt);
        }

        return derivatives;
    }

    /// <summary>Minimises the quadratic approximation, with the prior, over factors that are not negative.</summary>
    private static double[] Step(double[] from, double[] derivatives, double[] prior, double precision)
    {
        int count = from.Length;
        double pull = precision / Math.Pow(Math.Max(1, from.Sum()), 2);
        double squaredPrior = Spans.Dot(prior, prior);
        var curvature = new Matrix<double>(count, count, derivatives[..(count * count)]);
        double[] target =
        [
            .. Enumerable.Range(0, count).Select(k => Spans.Dot(curvature[k], from) - derivatives[(count * count) + k]),
        ];

        // The penalty is pull·‖factors − prior·Σ factors‖² / 2, which leaves the sharpness free.
        for (int k = 0; k < count; k++)
        {
            for (int other = 0; other < count; other++)
                curvature[k, other] += pull * (squaredPrior - prior[k] - prior[other]);
            curvature[k, k] += pull + Damping;
        }

        double[] factors = [.. from];
        for (int step = 0; step < Sweeps * count; step++)
        {
            int k = step % count;
            factors[k] = Math.Max(0, factors[k] + ((target[k] - Spans.Dot(curvature[k], factors)) / curvature[k, k]));
        }

        return factors;
    }
}
