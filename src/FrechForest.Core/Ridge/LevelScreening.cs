using FrechForest.Numerics;

namespace FrechForest.Ridge;

/// <summary>
/// Weighs a category of many levels, or the rare slots of a sparse feature, by the variance of their effects. That is
/// estimated from how alike the residuals of two rows of one level are. It is one number from all rows, so no label has
/// much say in it.
/// </summary>
internal static class LevelScreening
{
    private const double StandardErrorsOfAnEffect = 2;
    private const double LeastExplainedShare = 0.05;

    /// <summary>The blocks that have an effect, each weighed against the regression that left the residuals.</summary>
    public static CoordinateBlock[] Weigh(
        IEnumerable<CoordinateBlock> blocks,
        Matrix<double> labels,
        Matrix<float> heldOut,
        double[] weights
    )
    {
        Matrix<double> residuals = labels.Copy();
        for (int i = 0; i < residuals.Data.Length; i++)
            residuals.Data[i] -= heldOut.Data[i];
        double variance = MeanSquare(labels, weights);
        double explained = Math.Max(variance - MeanSquare(residuals, weights), LeastExplainedShare * variance);
        return
        [
            .. blocks
                .Select(block => block with { Weight = EffectVariance(block.Sparse, residuals, weights) / explained })
                .Where(block => block.Weight > 0),
        ];
    }

    private static double MeanSquare(Matrix<double> rows, double[] weights) =>
        weights.Select((weight, row) => weight * Spans.Dot(rows[row], rows[row])).Sum() / weights.Sum();

    /// <summary>The mean product over pairs of rows that share a level; 0 if chance could explain it.</summary>
    private static double EffectVariance(SparseColumn[] levels, Matrix<double> residuals, double[] weights)
    {
        double products = 0;
        double pairs = 0;
        double varianceByChance = 0;
        var sum = new double[residuals.Columns];
        foreach (SparseColumn level in levels)
        {
            Array.Clear(sum);
            double weightBefore = 0;
            double squaresBefore = 0;

            // Pairs grow with the square of a level's rows, and would otherwise leave the verdict to the common levels.
            double damping = 1 / Math.Sqrt(Math.Max(1, level.Rows.Length));
            foreach (var (row, value) in level.Rows.Zip(level.Values))
            {
                double weight = damping * weights[row] * value;
                double square = weight * weight * Spans.Dot(residuals[row], residuals[row]);
                products += weight * Spans.Dot(residuals[row], sum);
                pairs += weight * value * weightBefore;
                varianceByChance += square * squaresBefore;
                Spans.AddScaled(sum, residuals[row], weight);
                (weightBefore, squaresBefore) = (weightBefore + (weight * value), squaresBefore + square);
            }
        }

        // Independent components add up their chance products more slowly than their squares.
        double standardError = Math.Sqrt(varianceByChance / Math.Sqrt(residuals.Columns));
        return products > StandardErrorsOfAnEffect * standardError ? products / pairs : 0;
    }
}
