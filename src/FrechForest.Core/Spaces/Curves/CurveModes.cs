using FrechForest.Spaces.Features;
using MathNet.Numerics.LinearAlgebra;

namespace FrechForest.Spaces.Curves;

/// <summary>
/// The principal components of some curves on a grid: their main modes of variation. The channels of a trajectory weigh
/// the same, whatever their units.
/// </summary>
internal static class CurveModes
{
    private const int FewestGridPoints = 16;
    private const int MostGridPoints = 64;

    // The decomposition is cubic in the smaller side of its table, so a wide one gets only so many rows.
    private const int LargestOrder = 256;

    // A mode with less than this share of the first one's variance is rounding.
    private const double LeastShare = 1e-10;

    /// <summary>
    /// Settings that move a curve along one mode and keep the rest of it. Positions are in standard deviations.
    /// </summary>
    public static FeatureSetting[] Along(Curve[] curves, int mode)
    {
        double[] grid = TimeGrid.Fit(curves, FewestGridPoints, MostGridPoints).Times;
        int dimensions = curves[0].Dimensions;
        double[][] values = Array.ConvertAll(curves, curve => CurveBins.Resample(curve, grid));
        double[] mean = [.. values[0].Select((first, slot) => first + values.Average(point => point[slot] - first))];
        double[] spreads = ChannelSpreads(values, mean, dimensions);
        Vector<double> Standardize(double[] point) =>
            Vector<double>.Build.Dense(point.Length, slot => (point[slot] - mean[slot]) / spreads[slot % dimensions]);

        Vector<double>[] points = Array.ConvertAll(values, Standardize);
        if (Component(points, mode) is not { } direction)
            return [];
        double[] scores = Array.ConvertAll(points, direction.DotProduct);
        double deviation = Math.Sqrt(scores.Average(score => score * score));
        var step = new Curve(
            grid,
            [.. direction.Select((part, slot) => part * spreads[slot % dimensions])],
            dimensions
        );
        Curve MoveTo(Curve curve, double score) =>
            Shift(curve, step, score - direction.DotProduct(Standardize(CurveBins.Resample(curve, grid))));
        return Array.ConvertAll(Quantiles.Of(scores), score => new FeatureSetting(
            Shift(new Curve(grid, mean, dimensions), step, score),
            score / deviation
        )
        {
            Move = own => MoveTo((Curve)own, score),
        });
    }

    private static double[] ChannelSpreads(double[][] values, double[] mean, int dimensions)
    {
        var squares = new double[dimensions];
        foreach (double[] point in values)
        {
            for (int slot = 0; slot < point.Length; slot++)
                squares[slot % dimensions] += (point[slot] - mean[slot]) * (point[slot] - mean[slot]);
        }

        return Array.ConvertAll(squares, sum => sum > 0 ? Math.Sqrt(sum / values.Length) : 1);
    }

    /// <summary>A unit vector whose largest entry is positive; null if the points do not have so many modes.</summary>
    private static Vector<double>? Component(Vector<double>[] points, int mode)
    {
        bool isWide = points[0].Count > LargestOrder;
        int stride = isWide ? 1 + ((points.Length - 1) / LargestOrder) : 1;
        Matrix<double> table = Matrix<double>.Build.DenseOfRowVectors(points.Where((_, row) => row % stride == 0));
        Matrix<double> products = isWide ? table.TransposeAndMultiply(table) : table.TransposeThisAndMultiply(table);

        // The eigenvalues come smallest first.
        var eigen = products.Evd(Symmetricity.Symmetric);
        int largest = products.RowCount - 1;
        if (mode > largest || !(eigen.EigenValues[largest - mode].Real > LeastShare * eigen.EigenValues[largest].Real))
            return null;
        Vector<double> vector = eigen.EigenVectors.Column(largest - mode);
        Vector<double> direction = isWide ? table.TransposeThisAndMultiply(vector).Normalize(2) : vector;
        return direction * Math.Sign(direction[direction.AbsoluteMaximumIndex()]);
    }

    private static Curve Shift(Curve curve, Curve step, double amount) =>
        new(
            curve.TimeArray,
            [.. curve.ValueArray.Zip(step.Sample(curve.TimeArray), (value, change) => value + (amount * change))],
            curve.Dimensions
        );
}
