using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.Spaces.Directions;

/// <summary>
/// A direction as the tangent vector that leads to it from the mean. That tears the sphere open at the antipode, so
/// directions that come near it are taken as their unit vectors instead.
/// </summary>
internal sealed class DirectionChart(double[] origin, bool isTangent) : TangentChart(origin)
{
    private const double NearAntipode = 0.85 * Math.PI;
    private const double ToleratedShare = 0.01;

    public static DirectionChart Fit(PointSpace space, IReadOnlyList<double[]> items, IReadOnlyList<double>? weights)
    {
        double[] origin = FitOrigin(space, items, weights);
        int nearAntipode = items.Count(item => UnitVectors.Angle(origin, item) > NearAntipode);
        return new DirectionChart(origin, isTangent: nearAntipode <= ToleratedShare * items.Count);
    }

    public override double[] CoordinatesOf(double[] item)
    {
        if (!isTangent)
            return [.. item];
        double[] heading = Across(item);
        double angle = UnitVectors.TryNormalize(heading) ? UnitVectors.Angle(Origin, item) : 0;
        return Array.ConvertAll(heading, value => angle * value);
    }

    public override double[] ItemAt(double[] coordinates)
    {
        double[] point = [.. coordinates];
        if (isTangent)
        {
            double[] tangent = Across(coordinates);
            double angle = Math.Sqrt(UnitVectors.Dot(tangent, tangent));
            double along = Math.Cos(angle);
            double across = angle > 0 ? Math.Sin(angle) / angle : 0;
            point = [.. Origin.Zip(tangent, (start, heading) => (along * start) + (across * heading))];
        }

        return UnitVectors.TryNormalize(point) ? point : Origin;
    }

    public override void Save(ModelWriter writer)
    {
        base.Save(writer);
        writer.WriteBool(isTangent);
    }

    /// <summary>The part of a vector at right angles to the origin.</summary>
    private double[] Across(double[] vector)
    {
        double along = UnitVectors.Dot(Origin, vector);
        return [.. vector.Zip(Origin, (value, start) => value - (along * start))];
    }
}
