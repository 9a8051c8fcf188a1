using FrechForest.Storage;

namespace FrechForest.Spaces.Features;

/// <summary>Objects that are points of a flat space, or that a chart makes into such points.</summary>
/// <param name="items">The objects.</param>
/// <param name="width">The length of a point, if the objects are points already.</param>
/// <param name="space">Their space, if it is curved.</param>
internal sealed class PointCoordinates<T>(T?[] items, int width, IChartedSpace<T>? space = null) : CoordinateSource
    where T : class
{
    // Enough to fit a frame, which looks at no more.
    private const int SampledItems = 256;

    public override IEnumerable<CoordinateMap> Fit(CoordinateRequest request)
    {
        T[] present = [.. items.OfType<T>()];
        if (present.Length == 0)
            return [];
        IChart<T>? chart = space?.FitChart(present, null);
        int stride = chart is null ? 1 : 1 + (present.Length / SampledItems);
        double[][] points = [.. present.Where((_, i) => i % stride == 0).Select(item => PointOf(item, chart))];
        return [new Map(request.Feature, chart, Frame.Fit(points, points[0].Length))];
    }

    public override CoordinateMap Load(ModelReader reader, int feature, CoordinateSource[] sources)
    {
        IChart<T>? chart = space?.LoadChart(reader);
        return new Map(feature, chart, Frame.Load(reader, chart?.Width ?? width));
    }

    private static double[] PointOf(T item, IChart<T>? chart) => chart?.CoordinatesOf(item) ?? (double[])(object)item;

    private sealed class Map(int feature, IChart<T>? chart, Frame frame) : CoordinateMap(feature)
    {
        public override CoordinateRole Role => CoordinateRole.Plain;

        public override int Width => frame.Origin.Length;

        public override CoordinateWriter CreateWriter() => Write;

        public override void Save(ModelWriter writer)
        {
            chart?.Save(writer);
            frame.Save(writer);
        }

        private int Write(ReadOnlySpan<FeatureValue> row, Span<float> coordinates)
        {
            double[]? point = row[Features[0]].As<T>() is { } item ? PointOf(item, chart) : null;
            for (int i = 0; i < coordinates.Length; i++)
                coordinates[i] = point is null ? float.NaN : (float)frame.Place(point[i], i);
            return 0;
        }
    }
}
