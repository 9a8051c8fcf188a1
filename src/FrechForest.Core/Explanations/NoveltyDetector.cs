using FrechForest.Numerics;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Explanations;

/// <summary>
/// Measures in three ways how unlike some rows another one is. Trees would not do: they route a far outlier like a row
/// at the edge, and ignore what does not bear on the label. It is safe to share between threads.
/// </summary>
internal sealed class NoveltyDetector
{
    public const int MeasureCount = 3;

    private const int Neighbors = 5;

    // More coordinates than this are added onto each other with random signs, which keeps distances roughly.
    private const int MostCoordinates = 192;

    // Added to each variance, as a share of the mean variance. It grows when there are few rows to a coordinate.
    private const double LeastShrinkage = 1e-3;
    private const double ShrinkageAtOneRowEach = 0.1;

    private const double TieBreaker = 1e-7;

    private readonly StandardFeature[] _features;
    private readonly int _fullWidth;
    private readonly int _width;
    private readonly Matrix<double> _points;
    private readonly double[] _squaredLengths;
    private readonly Matrix<double> _whitening;

    /// <param name="geometries">That of each feature.</param>
    /// <param name="rows">The objects of each row, with null for a missing one.</param>
    public NoveltyDetector(FeatureGeometry[] geometries, object?[][] rows)
    {
        _features =
        [
            .. geometries.Select(
                (geometry, feature) => new StandardFeature(geometry, [.. rows.Select(row => row[feature])])
            ),
        ];
        _fullWidth = _features.Sum(feature => feature.Width);
        _width = Math.Clamp(_fullWidth, 1, MostCoordinates);
        _points = new Matrix<double>(rows.Length, _width, [.. rows.SelectMany(row => Place(row).Point)]);
        _squaredLengths = [.. Enumerable.Range(0, rows.Length).Select(row => Spans.Dot(_points[row], _points[row]))];
        _whitening = FitWhitening();
    }

    /// <summary>
    /// The distance to the nearest rows, which finds an empty region; the Mahalanobis distance, which finds a broken
    /// correlation; and how far one feature is beyond all rows, which the other features would drown.
    /// </summary>
    public double[] Measure(object?[] row)
    {
        var (point, reach) = Place(row);
        double nearest = DistanceToNearest(point);
        double mahalanobis = 0;
        for (int axis = 0; axis < _width; axis++)
        {
            double along = Spans.Dot(_whitening[axis][..(axis + 1)], point);
            mahalanobis += along * along;
        }

        return [nearest, mahalanobis, Math.Max(1, reach) + (TieBreaker * nearest)];
    }

    private (double[] Point, double Reach) Place(object?[] row)
    {
        var coordinates = new double[_fullWidth];
        double reach = 0;
        for (int feature = 0, start = 0; feature < _features.Length; start += _features[feature++].Width)
            reach = Math.Max(reach, _features[feature].Write(row[feature], coordinates.AsSpan(start)));

        var point = new double[_width];
        for (int slot = 0; slot < coordinates.Length; slot++)
        {
            bool isNegated = (RandomStream.Mix((ulong)slot) & 1) == 1;
            point[slot % _width] += isNegated ? -coordinates[slot] : coordinates[slot];
        }

        return (point, reach);
    }

    private double DistanceToNearest(double[] point)
    {
        // The smallest squares so far, in increasing order.
        Span<double> smallest = stackalloc double[Math.Min(Neighbors, _points.Rows)];
        smallest.Fill(double.MaxValue);
        double squaredLength = Spans.Dot(point, point);
        for (int other = 0; other < _points.Rows; other++)
        {
            double square = squaredLength + _squaredLengths[other] - (2 * Spans.Dot(point, _points[other]));
            if (!(square < smallest[^1]))
                continue;
            smallest[^1] = Math.Max(0, square);
            smallest.Sort();
        }

        double sum = 0;
        foreach (double square in smallest)
            sum += Math.Sqrt(square);
        return sum / smallest.Length;
    }

    /// <summary>
    /// The inverse of the Cholesky factor of the points' shrunken covariance. It is lower triangular.
    /// </summary>
    private Matrix<double> FitWhitening()
    {
        var covariance = new Matrix<double>(_width, _width);
        for (int row = 0; row < _points.Rows; row++)
        {
            for (int slot = 0; slot < _width; slot++)
                Spans.AddScaled(covariance[slot][..(slot + 1)], _points[row], _points[row, slot] / _points.Rows);
        }

        double meanVariance = _squaredLengths.Sum() is > 0 and double trace ? trace / _width / _points.Rows : 1;
        double shrinkage = meanVariance * (LeastShrinkage + (ShrinkageAtOneRowEach * _width / _points.Rows));
        for (int slot = 0; slot < _width; slot++)
            covariance[slot, slot] += shrinkage;
        return new Cholesky(covariance).InverseFactor();
    }
}
