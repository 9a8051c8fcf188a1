using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.Spaces.Covariances;

/// <summary>Positive definite matrices under the distance √Σ log² λ, over the eigenvalues λ of A⁻¹B.</summary>
/// <remarks>
/// A point is the lower Cholesky factor L of the matrix L·Lᵀ, row by row without its zeros, whatever the layout of the
/// slots.
/// </remarks>
internal sealed class AffineInvariantSpace(MatrixSlots layout) : PointSpace, IChartedSpace<double[]>
{
    private const int MostSteps = 200;

    // The variance is strongly convex, so the gradient's length bounds the distance to the true mean.
    private const double Tolerance = 1e-8;
    private const double VarianceRounding = 1e-12;

    private readonly int _order = layout.Order;

    public override int Dimension => LowerTriangle.Start(_order);

    public override int DecodedLength => layout.Count;

    public override bool IsFlat => false;

    public override double[] Encode(ReadOnlySpan<double> slots) => layout.ReadFactor(slots);

    public override double[] Decode(double[] point) => layout.Write(LowerTriangle.Square(point, _order));

    public override double Distance(double[] a, double[] b)
    {
        // A fixed order of the arguments makes the rounding, too, symmetric.
        int comparison = a.AsSpan().SequenceCompareTo(b);
        if (comparison == 0)
            return 0;
        double[] logs = (
            comparison < 0 ? RelativeLogarithm(a, b, withVectors: false) : RelativeLogarithm(b, a, withVectors: false)
        ).Values;
        return Math.Sqrt(UnitVectors.Dot(logs, logs));
    }

    public IChart<double[]> FitChart(IReadOnlyList<double[]> items, IReadOnlyList<double>? weights) =>
        new AffineInvariantChart(TangentChart.FitOrigin(this, items, weights), _order);

    public IChart<double[]> LoadChart(ModelReader reader) =>
        new AffineInvariantChart(TangentChart.ReadOrigin(reader, this), _order);

    /// <summary>The Karcher mean, which is unique, by gradient descent from the heaviest item.</summary>
    public override double[] Mean(IReadOnlyList<double[]> items, IReadOnlyList<double>? weights = null)
    {
        var sample = new WeightedPoints(items, weights);
        Position mean = Evaluate(sample, [.. sample.Heaviest]);
        double stepSize = mean.SafeStepSize;
        for (
            int step = 0;
            step < MostSteps && UnitVectors.Dot(mean.Downhill, mean.Downhill) > Tolerance * Tolerance;
            step++
        )
        {
            Position? next = Move(mean.Point, mean.Downhill, stepSize) is { } point ? Evaluate(sample, point) : null;
            if (next?.Variance <= mean.Variance * (1 + VarianceRounding))
                (stepSize, mean) = (NextStepSize(mean, next, stepSize), next);
            else if (stepSize > mean.SafeStepSize)
                stepSize = Math.Max(stepSize / 4, mean.SafeStepSize);
            else
                break;
        }

        return mean.Point;
    }

    /// <summary>The Barzilai–Borwein rule: the inverse of the curvature that the last step met.</summary>
    private static double NextStepSize(Position before, Position after, double stepSize)
    {
        double[] change = [.. before.Downhill.Zip(after.Downhill, (a, b) => a - b)];
        double estimate = stepSize * UnitVectors.Dot(before.Downhill, change) / UnitVectors.Dot(change, change);
        return estimate > after.SafeStepSize ? Math.Min(estimate, 1) : after.SafeStepSize;
    }

    private Position Evaluate(WeightedPoints sample, double[] point)
    {
        var downhill = new double[_order * _order];
        double variance = 0,
            curvature = 0;
        for (int item = 0; item < sample.Points.Length; item++)
        {
            (double[] logs, double[] vectors) = RelativeLogarithm(point, sample.Points[item], withVectors: true);
            Decompositions.AddComposed(downhill, logs, vectors, sample.Shares[item]);
            variance += sample.Shares[item] * UnitVectors.Dot(logs, logs);
            double halfSpread = (logs.Max() - logs.Min()) / 2;
            curvature += sample.Shares[item] * (halfSpread > 0 ? halfSpread / Math.Tanh(halfSpread) : 1);
        }

        // The Hessian lies between 1 and the curvature. Whole steps would diverge for widely spread matrices.
        return new Position(point, variance, downhill, 1 / curvature);
    }

    /// <summary>
    /// The logarithm of the matrix at <paramref name="to"/>, in the variables that whiten <paramref name="from"/>.
    /// </summary>
    private (double[] Values, double[] Vectors) RelativeLogarithm(double[] from, double[] to, bool withVectors) =>
        Decompositions.LogEigenOfSquare(LowerTriangle.Solve(from, to, _order), _order, withVectors);

    private double[]? Move(double[] from, double[] direction, double stepSize)
    {
        // The overall scale is a flat direction, so it takes its whole step at once.
        double logScale = 0;
        for (int i = 0; i < direction.Length; i += _order + 1)
            logScale += direction[i] / _order;
        double[] move =
        [
            .. direction.Select((value, i) => stepSize * (i % (_order + 1) == 0 ? value - logScale : value)),
        ];

        double[]? factor = LowerTriangle.Cholesky(Decompositions.Exponential(move, _order), _order);
        return factor is null ? null : LowerTriangle.Multiply(from, factor, _order, Math.Exp(logScale / 2));
    }

    private sealed record Position(double[] Point, double Variance, double[] Downhill, double SafeStepSize);
}
