using FrechForest.Numerics;
using FrechForest.Runtime;

namespace FrechForest.Ridge;

/// <summary>
/// A ridge regression whose penalties were chosen by held-out error. Penalties that do about equally well are averaged,
/// which is steadier than taking the best.
/// </summary>
/// <param name="HeldOut">
/// Each row's prediction by a fit without its group, under the penalties of the other folds.
/// </param>
/// <param name="Solution">The fit to all rows.</param>
internal sealed record TunedRidge(HeldOutPredictions HeldOut, RidgeSolution Solution)
{
    // Below this many rows the dual form costs little, and leaves out one group at a time.
    private const int RowsAlwaysDual = 400;

    // On pure noise, this much of the echo makes held-out errors those of fresh rows. It fades as rows grow.
    private const double MostEcho = 0.7;
    private const double RowsOfFullEcho = 30;

    /// <param name="design">The coordinates.</param>
    /// <param name="kernel">Inner products of the rows, to add to those of their coordinates.</param>
    /// <param name="targets">The labels.</param>
    /// <param name="folds">The rows that are held out together.</param>
    /// <param name="workers">The threads.</param>
    public static TunedRidge Fit(Design design, Matrix<double>? kernel, Targets targets, Folds folds, Workers workers)
    {
        int components = targets.Values.Columns;
        var coefficients = new Matrix<double>(design.Width + (kernel?.Rows ?? 0), components);
        var tuned = new TunedRidge(
            new HeldOutPredictions(new(design.Rows, components), new(design.Rows, components)),
            new RidgeSolution(coefficients, new double[components])
        );
        foreach (TargetBlock block in targets.Blocks)
        {
            RidgePath path =
                kernel is not null || IsDualCheaper(design) ? new DualPath(design, kernel, block, folds.Groups, workers)
                : IsPrimalAffordable(design) ? new PrimalPath(design.Densified().Dense, block, folds, workers)
                : new IterativePath(design, block, folds, workers);
            tuned.Take(path, block, folds);
        }

        return tuned;
    }

    private static bool IsDualCheaper(Design design) =>
        design.Rows <= RowsAlwaysDual
        || (design.Rows <= RidgeLimits.DualRows && design.Width > 0.7 * design.Rows)
        || (design.Rows <= RidgeLimits.DualRowsOfWideTables && design.Dense.Columns > RidgeLimits.PrimalWidth);

    private static bool IsPrimalAffordable(Design design) =>
        design.Width <= RidgeLimits.PrimalWidth
        && design.Width - design.Dense.Columns <= RidgeLimits.DensifiedWidth(design.Rows);

    /// <summary>For each fold, the share of each penalty by the other folds; and last, by all of them.</summary>
    private static double[][] SharesOfPenalties(
        RidgePath path,
        TargetBlock block,
        int[] columns,
        Folds folds,
        bool removesEcho
    )
    {
        double[][] losses = [.. Enumerable.Range(0, folds.Count).Select(_ => new double[path.HeldOut.Count])];
        for (int penalty = 0; penalty < path.HeldOut.Count; penalty++)
        {
            Matrix<float> predictions = path.HeldOut[penalty];
            for (int row = 0; row < predictions.Rows; row++)
            {
                foreach (int column in columns)
                {
                    double error = predictions[row, column] - block.Values[row, column];
                    losses[folds.FoldOf[row]][penalty] += block.Weights[row] * error * error;
                }
            }
        }

        // The likelihood of normal errors is proportional to their sum of squares to the power −n/2. Held-out errors
        // depend on each other, so they count half.
        double size = folds.EffectiveSize(block.Weights);
        double power = size / 4;
        double[][] others = Folds.Complements(losses);
        for (int fold = 0; removesEcho && folds.Count == Folds.MostFolds && fold < folds.Count; fold++)
            RemoveEcho(others[fold], losses[fold], Math.Min(MostEcho, RowsOfFullEcho / size));
        return Array.ConvertAll(others, sums =>
            Likelihoods.Shares(Array.ConvertAll(sums, sum => -power * Math.Log(sum + double.Epsilon)))
        );
    }

    /// <summary>
    /// A fold's labels help to predict the other folds, as theirs help to predict it. So the luck that a penalty has on
    /// a fold is also in the others' losses, where it would flatter the fold. This takes it out again.
    /// </summary>
    private static void RemoveEcho(double[] others, double[] own, double strength)
    {
        double best = own[Array.IndexOf(others, others.Min())];
        for (int penalty = 0; penalty < others.Length; penalty++)
            others[penalty] -= strength * Math.Clamp(own[penalty] - best, -others[penalty] / 4, others[penalty] / 4);
    }

    /// <summary>Writes each row's mean over the penalties, given their shares by band and fold.</summary>
    private static void Mix(RidgePath path, TargetBlock block, Folds folds, double[][][] shares, Matrix<float> target)
    {
        Matrix<float>[] byPenalty = [.. path.HeldOut];
        for (int row = 0; row < target.Rows; row++)
        {
            for (int column = 0; column < block.Components.Length; column++)
            {
                double[] own = shares[block.Bands[column]][folds.FoldOf[row]];
                double sum = 0;
                for (int penalty = 0; penalty < own.Length; penalty++)
                    sum += own[penalty] * byPenalty[penalty][row, column];
                target[row, block.Components[column]] = (float)sum;
            }
        }
    }

    private void Take(RidgePath path, TargetBlock block, Folds folds)
    {
        int[][] bands =
        [
            .. Enumerable
                .Range(0, block.Bands.Length)
                .GroupBy(column => block.Bands[column])
                .Select(band => band.ToArray()),
        ];
        double[][][] Shares(bool removesEcho) =>
            Array.ConvertAll(bands, band => SharesOfPenalties(path, block, band, folds, removesEcho));
        double[][][] shares = Shares(removesEcho: false);
        Mix(path, block, folds, shares, HeldOut.ForBlending);
        Mix(path, block, folds, Shares(removesEcho: true), HeldOut.ForReporting);

        RidgeSolution solution = path.Solve(Array.ConvertAll(block.Bands, band => shares[band][^1]));
        for (int column = 0; column < block.Components.Length; column++)
        {
            int component = block.Components[column];
            Solution.Intercepts[component] = solution.Intercepts[column];
            for (int row = 0; row < solution.Coefficients.Rows; row++)
                Solution.Coefficients[row, component] = solution.Coefficients[row, column];
        }
    }
}
