namespace FrechForest.Spaces.Features;

/// <summary>Objects that have only a distance, placed by their distances to a few of them.</summary>
internal sealed class MetricGeometry<T>(IMetricSpace<T> space) : FeatureGeometry
    where T : class
{
    private const int MostLandmarks = 12;

    public override ObjectCoordinates FitCoordinates(object[] items)
    {
        int count = Math.Min(MostLandmarks, items.Length);
        T[] landmarks = [.. Enumerable.Range(0, count).Select(i => (T)items[i * items.Length / count])];
        return new([count], item => Array.ConvertAll(landmarks, landmark => space.Distance((T)item, landmark)));
    }
}
