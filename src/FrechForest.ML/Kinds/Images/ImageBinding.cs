using FrechForest.ML.Drawings;
using FrechForest.ML.Kinds.Points;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Images;
using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Images;

/// <summary>An image as a vector of pixels.</summary>
/// <param name="column">The column.</param>
/// <param name="metric">The distance.</param>
/// <param name="width">The pixels in a row, or 0 if the user did not say.</param>
internal sealed class ImageBinding(string column, ImageMetric metric, int width) : PointBinding(column)
{
    public override string KindName => "image";

    public override string? WhyNotALabel =>
        IsSliced
            ? "cannot use the sliced Wasserstein distance, which has no mean image. Use ImageMetric.Euclidean"
            : null;

    public override bool IsRecognizable => !IsSliced;

    protected override (int Metric, int Arrangement) Options => ((int)metric, width);

    protected override bool KeepsSlots => !IsSliced;

    private bool IsSliced => metric == ImageMetric.SlicedWasserstein;

    /// <summary>The width that was given, or the last dimension of a vector that has several; 0 for neither.</summary>
    private int KnownWidth => width == 0 && Layout.Dimensions.Length > 1 ? Layout.Dimensions[^1] : width;

    /// <summary>The layout of a feature that is compared in views; null if it is compared whole.</summary>
    private PixelLayout? ViewedPixels =>
        metric == ImageMetric.Euclidean && Space is not null ? PixelsOf(Space.Dimension) : null;

    public static PointBinding LoadSettings(ModelReader reader)
    {
        // Version 1 has no views, so its Euclidean images are compared whole.
        ImageMetric Meant(ImageMetric saved) =>
            reader.Version == 1 && saved == ImageMetric.Euclidean ? ImageMetric.WholeImage : saved;
        return LoadSettings(
            reader,
            (name, metric, width) => new ImageBinding(name, Meant((ImageMetric)metric), width),
            metrics: 3
        );
    }

    public override Feature FitFeature(double[]?[] items) =>
        ViewedPixels is { } pixels ? ImageFeature.Fit(pixels, items) : base.FitFeature(items);

    /// <summary>A sliced Wasserstein image cannot be rebuilt from its projections, which are given instead.</summary>
    public override object Present(object item) => IsSliced ? ((double[])item).Clone() : base.Present(item);

    public override Drawing Describe(object example)
    {
        if (PixelsOf(((double[])example).Length) is not { } pixels)
            return LineDrawing.BySlot;
        double ValueAt(object image, int x, int y, int channel) => ((double[])image)[pixels.SlotOf(x, y, channel)];
        return new RasterDrawing(pixels.Width, pixels.Height, ValueAt) { Channels = pixels.Channels };
    }

    protected override Feature LoadFlatFeature(ModelReader reader, double[][] items) =>
        ViewedPixels is { } pixels ? ImageFeature.Load(reader, pixels, items) : base.LoadFlatFeature(reader, items);

    protected override PointSpace CreateSpace(int slotCount)
    {
        if (IsSliced)
            return new SlicedWassersteinSpace(slotCount, KnownWidth);
        if (width > 0 && slotCount % width != 0)
            throw new InvalidObjectException($"{slotCount} pixels do not fill rows of width {width}");
        return new EuclideanSpace(slotCount);
    }

    /// <summary>Null if nothing tells the width.</summary>
    private PixelLayout? PixelsOf(int slots)
    {
        if (Layout.Dimensions is [1 or 3, int rows, int columns])
            return new PixelLayout(columns, rows, Layout.Dimensions[0]);
        if (Layout.Dimensions is [int height, int across, 1 or 3])
            return new PixelLayout(across, height, Layout.Dimensions[2], IsInterleaved: true);
        int side = KnownWidth > 0 ? KnownWidth : (int)Math.Sqrt(slots);
        bool fits = KnownWidth > 0 ? slots % side == 0 : side * side == slots;
        return fits ? new PixelLayout(side, slots / side) : null;
    }
}
