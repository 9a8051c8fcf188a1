using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.Spaces.Shapes;

/// <summary>
/// Landmark shapes under the full Procrustes distance: what is left between two shapes of unit size after the best
/// shift, scaling and rotation of one. It lies between 0 and 1. A mirror image is a different shape.
/// </summary>
/// <remarks>
/// A point is the interleaved landmarks (x1, y1, x2, y2, ...) with their centroid moved to the origin and their sum of
/// squares scaled to one. It keeps the orientation that it came with.
/// </remarks>
internal sealed class ShapeSpace : PointSpace, IChartedSpace<double[]>
{
    private const int MostSteps = 500;
    private const double Tolerance = 1e-12;

    private readonly int _dimensions;

    public ShapeSpace(int slotCount, int dimensions)
    {
        if (dimensions is not (2 or 3))
            throw new InvalidObjectException($"a shape has 2 or 3 dimensions, not {dimensions}");
        if (slotCount < 3 * dimensions || slotCount % dimensions != 0)
            throw new InvalidObjectException(
                $"{slotCount} slots are not 3 or more landmarks of {dimensions} coordinates each"
            );
        _dimensions = dimensions;
        Dimension = slotCount;
    }

    public override int Dimension { get; }

    public override int DecodedLength => Dimension;

    public override bool IsFlat => false;

    public override double[] Encode(ReadOnlySpan<double> slots)
    {
        SlotCount.Require(slots, Dimension);
        var point = new double[Dimension];
        for (int axis = 0; axis < _dimensions; axis++)
        {
            // Measured from the first landmark, equal coordinates cancel exactly, which they need not against their
            // mean.
            double sum = 0;
            for (int i = axis; i < point.Length; i += _dimensions)
                sum += point[i] = slots[i] - slots[axis];
            double centre = sum / (point.Length / _dimensions);
            for (int i = axis; i < point.Length; i += _dimensions)
                point[i] -= centre;
        }

        return UnitVectors.TryNormalize(point)
            ? point
            : throw new InvalidObjectException("all landmarks are at one point");
    }

    public override double[] Decode(double[] point) => [.. point];

    public override double Distance(double[] a, double[] b)
    {
        // A fixed order of the arguments makes the rounding, too, symmetric.
        int order = a.AsSpan().SequenceCompareTo(b);
        if (order == 0)
            return 0;
        if (order > 0)
            (a, b) = (b, a);
        return Math.Sqrt(
            _dimensions == 2
                ? PlanarFit.Between(a, b).SquaredResidual(a, b)
                : SpatialFit.Between(a, b).SquaredResidual(a, b)
        );
    }

    /// <summary>The full Procrustes mean, of unit size and turned to face as the heaviest item does.</summary>
    public override double[] Mean(IReadOnlyList<double[]> items, IReadOnlyList<double>? weights = null)
    {
        var sample = new WeightedPoints(items, weights);
        double[] mean = sample.SearchMean(this, start => Descend(sample, start), SafeRadius);
        return TurnedTo(mean, sample.Heaviest);
    }

    /// <summary>A shape of unit size, turned to face as another does.</summary>
    public double[] TurnedTo(double[] shape, double[] target)
    {
        var turned = new double[Dimension];
        AddFitted(shape, target, 1, turned);
        return UnitVectors.TryNormalize(turned) ? turned : [.. shape];
    }

    public IChart<double[]> FitChart(IReadOnlyList<double[]> items, IReadOnlyList<double>? weights) =>
        new ShapeChart(this, TangentChart.FitOrigin(this, items, weights));

    public IChart<double[]> LoadChart(ModelReader reader) =>
        new ShapeChart(this, TangentChart.ReadOrigin(reader, this));

    /// <summary>Generalised Procrustes analysis: fit every item to the mean, average, and repeat.</summary>
    private double[] Descend(WeightedPoints sample, double[] start)
    {
        double[] mean = [.. start];
        var next = new double[Dimension];
        for (int step = 0; step < MostSteps; step++)
        {
            Array.Clear(next);
            for (int item = 0; item < sample.Points.Length; item++)
                AddFitted(sample.Points[item], mean, sample.Shares[item], next);
            if (!UnitVectors.TryNormalize(next))
                break;
            (mean, next) = (next, mean);
            if (UnitVectors.Angle(mean, next) < Tolerance)
                break;
        }

        return mean;
    }

    private void AddFitted(double[] shape, double[] target, double weight, double[] sum)
    {
        if (_dimensions == 2)
            PlanarFit.Between(shape, target).AddTo(sum, shape, weight);
        else
            SpatialFit.Between(shape, target).AddTo(sum, shape, weight);
    }

    // A planar mean is an eigenvector, and the leading one if it explains over half. In space, a shape that is nearly a
    // line can spin about it, so the items must be close in comparison with its thickness.
    private double SafeRadius(double[] mean) => _dimensions == 2 ? Math.Sqrt(0.5) : SpatialFit.Thickness(mean) / 2;
}
