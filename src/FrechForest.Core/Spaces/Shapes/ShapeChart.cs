using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Shapes;

/// <summary>A shape as its landmarks at unit size, turned to face the mean shape.</summary>
internal sealed class ShapeChart(ShapeSpace space, double[] origin) : TangentChart(origin)
{
    public override double[] CoordinatesOf(double[] item) => space.TurnedTo(item, Origin);

    public override double[] ItemAt(double[] coordinates)
    {
        try
        {
            return space.Encode(coordinates);
        }
        catch (InvalidObjectException)
        {
            // All landmarks fell on one point.
            return Origin;
        }
    }
}
