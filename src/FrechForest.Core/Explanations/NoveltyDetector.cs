using System.Numerics;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using Matrices = MathNet.Numerics.LinearAlgebra;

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
    private readonly float[][] _points;
    private readonly float[][] _whitening;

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
        _points = Array.ConvertAll(rows, row => Place(row).Point);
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
        double mahalanobis = _whitening.Sum(axis => Math.Pow(Dot(axis, point), 2));
        return [nearest, mahalanobis, Math.Max(1, reach) + (TieBreaker * nearest)];
    }

    private static float Dot(float[] a, float[] b)
    {
        Vector<float> sum = default;
        for (int i = 0; i < a.Length; i += Vector<float>.Count)
            sum += new Vector<float>(a, i) * new Vector<float>(b, i);
        return Vector.Sum(sum);
    }

    private static float SquaredDistance(float[] a, float[] b)
    {
        Vector<float> sum = default;
        for (int i = 0; i < a.Length; i += Vector<float>.Count)
        {
            Vector<float> difference = new Vector<float>(a, i) - new Vector<float>(b, i);
            sum += difference * difference;
        }

        return Vector.Sum(sum);
    }

    /// <summary>Zeros that fill whole SIMD vectors.</summary>
    private float[] NewPoint() =>
        new float[(_width + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count];

    private (float[] Point, double Reach) Place(object?[] row)
    {
        var coordinates = new double[_fullWidth];
        double reach = 0;
        for (int feature = 0, start = 0; feature < _features.Length; start += _features[feature++].Width)
            reach = Math.Max(reach, _features[feature].Write(row[feature], coordinates.AsSpan(start)));

        float[] point = NewPoint();
        for (int slot = 0; slot < coordinates.Length; slot++)
        {
            bool isNegated = (RandomStream.Mix((ulong)slot) & 1) == 1;
            point[slot % _width] += (float)(isNegated ? -coordinates[slot] : coordinates[slot]);
        }

        return (point, reach);
    }

    private double DistanceToNearest(float[] point)
    {
        // The smallest squares so far, in increasing order.
        Span<float> smallest = stackalloc float[Math.Min(Neighbors, _points.Length)];
        smallest.Fill(float.MaxValue);
        foreach (float[] other in _points)
        {
            float square = SquaredDistance(point, other);
            if (!(square < smallest[^1]))
                continue;
            smallest[^1] = square;
            smallest.Sort();
        }

        double sum = 0;
        foreach (float square in smallest)
            sum += Math.Sqrt(square);
        return sum / smallest.Length;
    }

    /// <summary>The principal axes of the points, each divided by the shrunken spread along it.</summary>
    private float[][] FitWhitening()
    {
        var table = Matrices.Double.DenseMatrix.Create(_points.Length, _width, (row, slot) => _points[row][slot]);
        var covariance = table.TransposeThisAndMultiply(table) / _points.Length;
        double meanVariance = covariance.Trace() / _width;
        if (!(meanVariance > 0))
            return [];
        double shrinkage = meanVariance * (LeastShrinkage + (ShrinkageAtOneRowEach * _width / _points.Length));
        var eigen = covariance.Evd(Matrices.Symmetricity.Symmetric);
        float[] Axis(int number)
        {
            float[] axis = NewPoint();
            double spread = Math.Sqrt(eigen.EigenValues[number].Real + shrinkage);
            for (int slot = 0; slot < _width; slot++)
                axis[slot] = (float)(eigen.EigenVectors[slot, number] / spread);
            return axis;
        }

        return [.. Enumerable.Range(0, _width).Select(Axis)];
    }
}
