using FrechForest.Numerics;
using FrechForest.Runtime;
using FrechForest.Spaces.Points;

namespace FrechForest.Ridge;

/// <summary>The directions in which centred rows vary most, from the most.</summary>
/// <param name="Axes">A row of length one for each direction.</param>
/// <param name="Variances">The weighted variance along each.</param>
internal sealed record PrincipalAxes(Matrix<double> Axes, double[] Variances)
{
    private const int PowerIterations = 2;
    private const int MostSampledRows = 4096;

    /// <summary>All axes if there are at most <paramref name="most"/>; else that many, by subspace iteration.</summary>
    public static PrincipalAxes Of(Matrix<double> rows, double[] weights, int most, Workers workers)
    {
        int[] sampled =
        [
            .. Enumerable.Range(0, rows.Rows).Where(row => row % (1 + (rows.Rows / MostSampledRows)) == 0),
        ];
        Matrix<double> sample = rows.PickRows(sampled);
        double total = sampled.Sum(row => weights[row]);
        for (int i = 0; i < sampled.Length; i++)
            Spans.Scale(sample[i], Math.Sqrt(weights[sampled[i]] / total));
        if (rows.Columns <= most)
            return OfCovariance(Products.Gram(sample.Transposed, workers));

        var span = new Matrix<double>(Math.Min(most, sample.Rows), rows.Columns);
        var random = RandomStream.For(0, 0);
        foreach (ref double value in span.Data.AsSpan())
            value = random.NextDouble() - 0.5;
        for (int round = 0; round < PowerIterations; round++)
        {
            Matrix<double> scores = Products.Multiply(span.AsIs, sample.Transposed, workers);
            span = Orthonormalized(Products.Multiply(scores.AsIs, sample.AsIs, workers));
        }

        PrincipalAxes within = OfCovariance(
            Products.Gram(Products.Multiply(span.AsIs, sample.Transposed, workers).AsIs, workers)
        );
        return within with { Axes = Products.Multiply(within.Axes.AsIs, span.AsIs, workers) };
    }

    /// <summary>Fills the NaN of a centred row with what its other values predict, if rows are normal.</summary>
    public void FillGaps(Span<double> row, double noiseVariance)
    {
        int count = Variances.Length;
        var (normal, scores) = (new Matrix<double>(count, count), new Matrix<double>(count, 1));
        var loadings = new double[count];
        for (int k = 0; k < count; k++)
            normal[k, k] = noiseVariance / Math.Max(Variances[k], 1e-30);
        for (int i = 0; i < row.Length; i++)
        {
            if (double.IsNaN(row[i]))
                continue;
            for (int k = 0; k < count; k++)
                loadings[k] = Axes[k, i];
            Spans.AddScaled(scores.Data, loadings, row[i]);
            for (int k = 0; k < count; k++)
                Spans.AddScaled(normal[k], loadings, loadings[k]);
        }

        new Cholesky(normal).Solve(scores);
        for (int i = 0; i < row.Length; i++)
        {
            if (double.IsNaN(row[i]))
                row[i] = Enumerable.Range(0, count).Sum(k => scores.Data[k] * Axes[k, i]);
        }
    }

    private static PrincipalAxes OfCovariance(Matrix<double> covariance)
    {
        var (values, vectors) = Decompositions.SymmetricEigen(covariance.Data, covariance.Rows);
        int[] descending = [.. Enumerable.Range(0, values.Length).Reverse()];
        return new PrincipalAxes(
            new Matrix<double>(values.Length, values.Length, vectors).PickRows(descending),
            Array.ConvertAll(descending, k => values[k])
        );
    }

    /// <summary>Gram–Schmidt. A row that the earlier ones span becomes zeros.</summary>
    private static Matrix<double> Orthonormalized(Matrix<double> rows)
    {
        for (int row = 0; row < rows.Rows; row++)
        {
            double before = Spans.Dot(rows[row], rows[row]);

            // The second pass removes what rounding left of the first.
            for (int step = 0; step < 2 * row; step++)
                Spans.AddScaled(rows[row], rows[step % row], -Spans.Dot(rows[row], rows[step % row]));
            double after = Spans.Dot(rows[row], rows[row]);
            Spans.Scale(rows[row], after > 1e-26 * before ? 1 / Math.Sqrt(after) : 0);
        }

        return rows;
    }
}
