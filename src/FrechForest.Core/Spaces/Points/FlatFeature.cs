using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.Spaces.Points;

/// <summary>Points of a flat space: vectors, images, quantile functions, matrix logarithms.</summary>
internal sealed class FlatFeature(Frame frame, double[]?[] points)
    : EmbeddedFeature<double[]>(points, Identities.Points)
{
    public override int DefaultCandidates => 5;

    protected override int Width => frame.Origin.Length;

    public static FlatFeature Fit(double[]?[] points, int dimension) =>
        new(Frame.Fit([.. points.OfType<double[]>()], dimension), points);

    public override CoordinateSource CreateCoordinates() => new PointCoordinates<double[]>(Items, Width);

    public override Feature Over(IReadOnlyList<object> items) => new FlatFeature(frame, Unbox(items));

    public override object Center(ReadOnlySpan<int> rows, double[] weights)
    {
        var (chosen, shares) = Gather(rows, weights);
        return new EuclideanSpace(Width).Mean(chosen, shares);
    }

    public override void SaveParameters(ModelWriter writer) => frame.Save(writer);

    protected override void Embed(double[] item, Span<float> coordinates)
    {
        for (int i = 0; i < item.Length; i++)
            coordinates[i] = (float)frame.Place(item[i], i);
    }
}
