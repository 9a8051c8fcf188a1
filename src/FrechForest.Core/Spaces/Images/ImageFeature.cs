using FrechForest.Spaces.Features;
using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.Spaces.Images;

/// <summary>Images of a known width and height. An item is the user's slots, as they were read.</summary>
internal sealed class ImageFeature(PixelLayout layout, Frame frame, double[]?[] images)
    : EmbeddedFeature<double[]>(images, Identities.Points)
{
    public PixelLayout Layout => layout;

    public override int DefaultCandidates => 5;

    protected override int Width => layout.Slots;

    public static ImageFeature Fit(PixelLayout layout, double[]?[] images) =>
        new(layout, Frame.Fit([.. images.OfType<double[]>()], layout.Slots), images);

    public static ImageFeature Load(ModelReader reader, PixelLayout layout, double[][] images) =>
        new(layout, Frame.Load(reader, layout.Slots), images);

    public override Feature Over(IReadOnlyList<object> items) => new ImageFeature(layout, frame, Unbox(items));

    public override object Center(ReadOnlySpan<int> rows, double[] weights)
    {
        var (chosen, shares) = Gather(rows, weights);
        return new EuclideanSpace(layout.Slots).Mean(chosen, shares);
    }

    public override void SaveParameters(ModelWriter writer) => frame.Save(writer);

    protected override void Embed(double[] item, Span<float> coordinates)
    {
        for (int i = 0; i < item.Length; i++)
            coordinates[i] = (float)frame.Place(item[i], i);
    }
}
