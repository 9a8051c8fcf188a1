using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.Spaces.Images;

/// <summary>
/// The default for feature images: each candidate split compares them in a way of its own, drawn from
/// <see cref="ImageViews"/>. An item is the user's slots, as they were read.
/// </summary>
internal sealed class ImageFeature(ImagePyramid pyramid, double[]?[] images)
    : EmbeddedFeature<double[]>(images, Identities.Points)
{
    private const int FewestCandidates = 5;
    private const int MostCandidates = 32;

    private readonly ImageViews _views = new(pyramid);

    public PixelLayout Layout => pyramid.Layout;

    /// <summary>A larger image has more places to look.</summary>
    public override int DefaultCandidates =>
        Math.Clamp((int)Math.Sqrt(Layout.Width * Layout.Height), FewestCandidates, MostCandidates);

    protected override int Width => pyramid.Length;

    public static ImageFeature Fit(PixelLayout layout, double[]?[] images) =>
        new(new ImagePyramid(layout, Frame.Fit([.. images.OfType<double[]>()], 1)), images);

    public static ImageFeature Load(ModelReader reader, PixelLayout layout, double[][] images)
    {
        var pyramid = new ImagePyramid(layout, Frame.Load(reader, 1));
        reader.Reserve((pyramid.Length + (long)Window.Padding) * (images.Length + 1));
        return new ImageFeature(pyramid, images);
    }

    public override CoordinateSource CreateCoordinates() => new ImageCoordinates(Layout, Items);

    public override Feature Over(IReadOnlyList<object> items) => new ImageFeature(pyramid, Unbox(items));

    public override long DrawView(RandomStream random) => _views.Draw(random);

    public override bool IsValidView(long view) => _views.IsValid(view);

    public override string DescribeView(long view) => _views.Describe(view);

    public override object Center(ReadOnlySpan<int> rows, double[] weights)
    {
        var (chosen, shares) = Gather(rows, weights);
        return new EuclideanSpace(Layout.Slots).Mean(chosen, shares);
    }

    public override Router CreateRouter() => new ViewRouter(this);

    public override Query CreateQuery() => new ViewQuery(this);

    public override QueryBlock CreateBlock(double warpingSplitsPerRow) =>
        new SeparateQueries(this, sizeof(float) * (long)(Width + Window.Padding));

    public override void SaveParameters(ModelWriter writer) => pyramid.Frame.Save(writer);

    protected override void Embed(double[] item, Span<float> coordinates) => pyramid.Embed(item, coordinates);

    private sealed class ViewRouter(ImageFeature feature) : Router
    {
        private readonly PointTable _points = feature.Points;
        private readonly Scratch<ImageWindow.Step> _steps = new();

        public override void Route(
            in Split split,
            IReadOnlyList<object> centers,
            ReadOnlySpan<int> rows,
            Partition sides
        )
        {
            ReadOnlySpan<float> left = feature.PointOf(split.Left, centers);
            ReadOnlySpan<float> right = feature.PointOf(split.Right, centers);
            feature._views.WindowOf(split.View).Route(_points, left, right, rows, sides, _steps);
        }
    }

    private sealed class ViewQuery(ImageFeature feature) : Query<double[]>
    {
        private readonly PointTable _points = feature.Points;
        private readonly float[] _point = new float[feature.Width + Window.Padding];
        private readonly ImageViews _views = feature._views;

        public override bool GoesRight(in Split split) =>
            _views.WindowOf(split.View).GoesRight(_point, _points[split.Left], _points[split.Right]);

        protected override void LoadPresent(double[] item) => feature.Embed(item, _point);
    }
}
