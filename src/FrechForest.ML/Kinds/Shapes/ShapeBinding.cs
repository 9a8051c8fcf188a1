using FrechForest.ML.Drawings;
using FrechForest.ML.Kinds.Points;
using FrechForest.Spaces.Points;
using FrechForest.Spaces.Shapes;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Shapes;

/// <summary>Landmarks, compared regardless of position, scale and rotation.</summary>
internal sealed class ShapeBinding(string column, int dimensions) : PointBinding(column)
{
    public override string KindName => "shape";

    protected override (int Metric, int Arrangement) Options => (0, dimensions);

    public static PointBinding LoadSettings(ModelReader reader) =>
        LoadSettings(reader, (name, _, dimensions) => new ShapeBinding(name, dimensions));

    public override Drawing Describe(object example) => new ShapeOutline(dimensions, (double[])example).Describe();

    protected override PointSpace CreateSpace(int slotCount) => new ShapeSpace(slotCount, dimensions);
}
