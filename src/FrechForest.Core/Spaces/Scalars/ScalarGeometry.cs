using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Scalars;

/// <summary>Numbers.</summary>
internal sealed class ScalarGeometry : FeatureGeometry
{
    public override ObjectCoordinates FitCoordinates(object[] items) => new([1], item => [(double)item]);

    public override FeatureSetting[] Vary(object[] items, int mode) =>
        Array.ConvertAll(Quantiles.Of(items.Cast<double>()), value => new FeatureSetting(value, value));
}
