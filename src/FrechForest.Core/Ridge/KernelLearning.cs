using FrechForest.Numerics;
using FrechForest.Runtime;

namespace FrechForest.Ridge;

/// <summary>
/// Finds the likeliest <see cref="KernelShape"/> for some rows (type-II maximum likelihood, with a prior on each
/// logarithm). The rows are taken in small batches as if those were independent, so the cost has a cap.
/// </summary>
internal sealed class KernelLearning(
    Matrix<float> coordinates,
    Targets targets,
    double[] weights,
    Folds folds,
    Workers workers
)
{
    private const int BatchRows = 256;
    private const int MostBatches = 4;
    private const int MostComponents = 16;
    private const double SharedDeviation = 3;
    private const double RunDeviation = 1.3;
    private const double Freedom = 2;
    private const double LargestLogarithm = 12;

    private readonly Workers _alone = new(1, workers.Cancellation);

    /// <summary>
    /// Climbs from a shape by resilient propagation: each number has a step that grows until its slope turns.
    /// </summary>
    public KernelShape Improve(KernelShape shape, IEnumerable<int[]> groups, int steps, double firstStep)
    {
        Batch[] batches = Draw(groups);
        double[] parameters = [.. shape.Parameters];
        double[] sizes = [.. parameters.Select(_ => firstStep)];
        var before = new double[parameters.Length];
        shape = shape.With(parameters);
        for (int step = 0; step < steps; step++)
        {
            double[][] gradients = workers.Map(batches.Length, batch => Gradient(shape, batches[batch]));
            for (int i = 0; i < parameters.Length; i++)
            {
                double slope = gradients.Sum(gradient => gradient[i]) + SlopeOfPrior(parameters[i], i);
                sizes[i] *=
                    slope * before[i] > 0 ? 1.2
                    : slope * before[i] < 0 ? 0.5
                    : 1;

                // A slight slope takes a short step, so that rounding cannot send the search another way.
                double move = sizes[i] * Math.Clamp(4 * slope, -1, 1);
                parameters[i] = double.IsNaN(move)
                    ? parameters[i]
                    : Math.Clamp(parameters[i] + move, -LargestLogarithm, LargestLogarithm);
                before[i] = slope;
            }
        }

        return shape;
    }

    /// <summary>A run's prior is Student's t: most runs stay near the rest, and a few may stand far out.</summary>
    private static double SlopeOfPrior(double value, int place) =>
        place < KernelShape.SharedCount
            ? -value / (SharedDeviation * SharedDeviation)
            : -(Freedom + 1) * value / ((Freedom * RunDeviation * RunDeviation) + (value * value));

    public static Matrix<float> Scaled(Matrix<float> rows, float[] factors)
    {
        Matrix<float> scaled = rows.Copy();
        for (int row = 0; row < scaled.Rows; row++)
        {
            Span<float> line = scaled[row];
            for (int i = 0; i < line.Length; i++)
                line[i] *= factors[i];
        }

        return scaled;
    }

    /// <summary>
    /// A row that is lighter than the typical one is drawn with a chance in proportion to its weight.
    /// </summary>
    private Batch[] Draw(IEnumerable<int[]> groups)
    {
        double typical = Spans.Dot(weights, weights) / weights.Sum();
        double[] ascending = [.. weights.Order()];
        typical = Math.Min(typical, ascending[3 * ascending.Length / 4]);
        var random = RandomStream.For(0, 0);

        // One row of each group comes first, since further ones say less.
        int[] rows =
        [
            .. groups
                .SelectMany(group =>
                    group
                        .Where(row => weights[row] > Targets.NoWeight && random.NextDouble() * typical < weights[row])
                        .Select((row, rank) => (Row: row, Rank: rank))
                )
                .OrderBy(entry => entry.Rank)
                .Take(MostBatches * BatchRows)
                .Select(entry => entry.Row),
        ];
        int count = (rows.Length + BatchRows - 1) / BatchRows;
        int[] components = [.. Enumerable.Range(0, Math.Min(MostComponents, targets.Values.Columns))];
        return
        [
            .. rows.Chunk(Math.Max(1, (rows.Length + count - 1) / Math.Max(1, count)))
                .Select(some => new Batch(
                    coordinates.PickRows(some),
                    targets.Values.PickRows(some).PickColumns(components),
                    Array.ConvertAll(some, row => folds.GroupOf[row])
                )),
        ];
    }

    /// <summary>The slope of the log likelihood along each parameter.</summary>
    private double[] Gradient(KernelShape shape, Batch batch)
    {
        Matrix<float> linear = Scaled(batch.Coordinates, shape.LinearFactors());
        Matrix<float> placed = Scaled(batch.Coordinates, shape.DistanceFactors());
        Matrix<double> curved = Matern.SquaredDistances(placed, placed, _alone);
        var slopes = new Matrix<double>(curved.Rows, curved.Rows);
        Matern.Apply(curved.Data, slopes.Data);
        double curvedVariance = Math.Exp(shape.Parameters[KernelShape.Curved]);
        double groupVariance = Math.Exp(shape.Parameters[KernelShape.Grouped]);

        Matrix<double> covariance = Products.Gram(linear.AsIs, _alone);
        Spans.AddScaled(covariance.Data, curved.Data, curvedVariance);
        foreach (var (row, other) in batch.PairsInGroups)
            covariance[row, other] += groupVariance;
        for (int row = 0; row < covariance.Rows; row++)
            covariance[row, row] += 1;

        var gradient = new double[shape.Parameters.Length];
        if (SlopesByCovariance(covariance, batch.Labels) is not { } byEntry)
            return gradient;
        gradient[KernelShape.Curved] = curvedVariance * Spans.Dot(byEntry.Data, curved.Data);
        gradient[KernelShape.Grouped] = groupVariance * batch.PairsInGroups.Sum(pair => byEntry[pair.Row, pair.Other]);

        // Σ P[i, j]·(x[i] − x[j])² is the quadratic form of 2·(diag(P·1) − P).
        for (int row = 0; row < slopes.Rows; row++)
        {
            Span<double> line = slopes[row];
            double sum = Spans.Dot(line, byEntry[row]);
            for (int other = 0; other < line.Length; other++)
                line[other] *= -2 * curvedVariance * byEntry[row, other];
            line[row] += 2 * curvedVariance * sum;
        }

        double[] byLinear = QuadraticForms(byEntry, linear);
        double[] bySharpness = QuadraticForms(slopes, placed);
        (gradient[KernelShape.Linear], gradient[KernelShape.Sharpness]) = (byLinear.Sum(), bySharpness.Sum());
        for (int coordinate = 0; coordinate < byLinear.Length; coordinate++)
        {
            gradient[shape.LinearPlace(coordinate)] += byLinear[coordinate];
            gradient[shape.SharpnessPlace(coordinate)] += bySharpness[coordinate];
        }

        return gradient;
    }

    /// <summary>
    /// The slope of the log likelihood along each entry of the covariance K: (α·αᵀ/σ² − G)/2, where G is the inverse of
    /// K with the mean projected out, α = G·y, and σ² is the likeliest scale. Null if the labels do not vary.
    /// </summary>
    private Matrix<double>? SlopesByCovariance(Matrix<double> covariance, Matrix<double> labels)
    {
        Matrix<double> inverse = Products.Gram(new Cholesky(covariance).InverseFactor().Transposed, _alone);
        double[] ones = [.. Enumerable.Repeat(1.0, inverse.Rows)];
        double[] sums = [.. Enumerable.Range(0, inverse.Rows).Select(row => Spans.Dot(inverse[row], ones))];
        double total = sums.Sum();
        for (int row = 0; row < inverse.Rows; row++)
            Spans.AddScaled(inverse[row], sums, -sums[row] / total);

        Matrix<double> alphas = Products.Multiply(inverse.AsIs, labels.AsIs, _alone);
        Matrix<double> fits = Products.Multiply(alphas.Transposed, labels.AsIs, _alone);
        double misfit = Enumerable.Range(0, fits.Rows).Sum(component => fits[component, component]);
        if (!(misfit > 1e-20) || inverse.Rows < 3)
            return null;

        // Components of unequal size say less than as many equal ones.
        double effectiveComponents = misfit * misfit / Spans.Dot(fits.Data, fits.Data);
        Matrix<double> slopes = Products.Gram(alphas.AsIs, _alone);
        Spans.Scale(slopes.Data.AsSpan(), effectiveComponents / 2 * (inverse.Rows - 1) / misfit);
        Spans.AddScaled(slopes.Data, inverse.Data, -effectiveComponents / 2);
        return slopes;
    }

    /// <summary>xᵀ·A·x for each column x.</summary>
    private double[] QuadraticForms(Matrix<double> form, Matrix<float> columns)
    {
        Matrix<double> images = Products.Multiply(form.AsIs, columns.AsIs, _alone);
        var sums = new double[columns.Columns];
        for (int row = 0; row < columns.Rows; row++)
        {
            ReadOnlySpan<double> image = images[row];
            ReadOnlySpan<float> values = columns[row];
            for (int column = 0; column < sums.Length; column++)
                sums[column] += image[column] * values[column];
        }

        return sums;
    }

    private sealed record Batch(Matrix<float> Coordinates, Matrix<double> Labels, int[] Groups)
    {
        /// <summary>
        /// The pairs of rows of one group, each row with itself too; none if all groups are single rows.
        /// </summary>
        public (int Row, int Other)[] PairsInGroups { get; } =
            Groups.Distinct().Count() == Groups.Length
                ? []
                :
                [
                    .. Enumerable
                        .Range(0, Groups.Length)
                        .GroupBy(row => Groups[row])
                        .SelectMany(rows => rows.SelectMany(_ => rows, (row, other) => (row, other))),
                ];
    }
}
