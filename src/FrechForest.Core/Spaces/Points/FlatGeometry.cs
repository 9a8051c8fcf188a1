using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Points;

/// <summary>Points of a flat space, which are their own coordinates.</summary>
internal sealed class FlatGeometry : FeatureGeometry
{
    public override ObjectCoordinates FitCoordinates(object[] items) =>
        new([((double[])items[0]).Length], item => (double[])item);
}
