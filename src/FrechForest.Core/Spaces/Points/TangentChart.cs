using FrechForest.Storage;

namespace FrechForest.Spaces.Points;

/// <summary>A chart of a curved <see cref="PointSpace"/> that touches it at one point, its origin.</summary>
internal abstract class TangentChart(double[] origin) : IChart<double[]>
{
    // A mean is costly, and any point among the items serves as an origin.
    private const int MostItemsOfOrigin = 256;

    public int Width => origin.Length;

    protected double[] Origin => origin;

    public static double[] FitOrigin(PointSpace space, IReadOnlyList<double[]> items, IReadOnlyList<double>? weights)
    {
        int stride = 1 + (items.Count / MostItemsOfOrigin);
        return space.Mean(
            [.. items.Where((_, i) => i % stride == 0)],
            weights?.Where((_, i) => i % stride == 0).ToArray()
        );
    }

    public static double[] ReadOrigin(ModelReader reader, PointSpace space)
    {
        double[] origin = reader.ReadDoubles();
        ModelReader.Require(origin.Length == space.Dimension, "the origin of a chart has the wrong length");
        return origin;
    }

    public abstract double[] CoordinatesOf(double[] item);

    public abstract double[] ItemAt(double[] coordinates);

    public virtual void Save(ModelWriter writer) => writer.WriteDoubles(origin);
}
