using FrechForest.Spaces;
using FrechForest.Storage;

namespace FrechForest.ML;

/// <summary>
/// Which <see cref="PointSpace"/> a column uses, short of the number of slots, which the data decides.
/// </summary>
/// <param name="Kind">The kind of object.</param>
/// <param name="Metric">An <see cref="ImageMetric"/> or a <see cref="CovarianceMetric"/>.</param>
/// <param name="Arrangement">
/// An image's width (0 if not given), a shape's dimensions, or a <see cref="MatrixLayout"/>.
/// </param>
/// <param name="Distribution">What the slots of a distribution are.</param>
internal sealed record PointKind(
    ColumnKind Kind,
    int Metric = 0,
    int Arrangement = 0,
    DistributionLayout? Distribution = null
)
{
    public bool IsSlicedImage => Kind == ColumnKind.Image && Metric == (int)ImageMetric.SlicedWasserstein;

    public bool IsEuclidean => Kind is ColumnKind.Vector or ColumnKind.Image && !IsSlicedImage;

    /// <summary>Whether the slots are an unordered sample, in which NaN is only padding.</summary>
    public bool IsSample => Distribution?.Kind == DistributionKind.Samples;

    public static PointKind Load(ModelReader reader, ColumnKind kind)
    {
        var loaded = new PointKind(
            kind,
            reader.ReadInteger(0, 1, "a metric"),
            reader.ReadInteger(0, Limits.Slots, "an arrangement")
        );
        if (kind != ColumnKind.Distribution)
            return loaded;
        var (layout, knots) = (reader.ReadEnum<DistributionKind>(), reader.ReadDoubles());
        return loaded with
        {
            Distribution =
                layout == DistributionKind.Samples ? DistributionLayout.Samples
                : layout == DistributionKind.Histogram ? DistributionLayout.Histogram(knots)
                : DistributionLayout.Quantiles(knots),
        };
    }

    public PointSpace CreateSpace(int slotCount, SlotLayout layout) =>
        Kind switch
        {
            ColumnKind.Shape => new ShapeSpace(slotCount, Arrangement),
            ColumnKind.Distribution => new DistributionSpace(
                Distribution!,
                IsSample && layout.IsVariable ? 0 : slotCount
            ),
            ColumnKind.Covariance => CovarianceSpace.Create(
                slotCount,
                (CovarianceMetric)Metric,
                (MatrixLayout)Arrangement
            ),
            ColumnKind.Direction => new DirectionSpace(slotCount),
            _ when IsSlicedImage => new SlicedWassersteinSpace(slotCount, ImageWidth(layout)),
            ColumnKind.Image when Arrangement > 0 && slotCount % Arrangement != 0 => throw new InvalidObjectException(
                $"{slotCount} pixels do not fill rows of width {Arrangement}"
            ),
            _ => new EuclideanSpace(slotCount),
        };

    /// <summary>The width that was given, or the last dimension of a vector that has several; 0 for neither.</summary>
    public int ImageWidth(SlotLayout layout) =>
        Arrangement == 0 && layout.Dimensions.Length > 1 ? layout.Dimensions[^1] : Arrangement;

    public void Save(ModelWriter writer)
    {
        writer.WriteInteger(Metric);
        writer.WriteInteger(Arrangement);
        if (Distribution is null)
            return;
        writer.WriteInteger((int)Distribution.Kind);
        writer.WriteDoubles(Distribution.Knots);
    }
}
