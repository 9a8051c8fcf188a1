using FrechForest.ML.Kinds.Points;
using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Vectors;

/// <summary>One point of a Euclidean space.</summary>
internal sealed class VectorBinding(string column) : PointBinding(column)
{
    public override string KindName => "vector";

    protected override bool KeepsSlots => true;

    public static PointBinding LoadSettings(ModelReader reader) =>
        LoadSettings(reader, (name, _, _) => new VectorBinding(name));

    protected override PointSpace CreateSpace(int slotCount) => new EuclideanSpace(slotCount);
}
