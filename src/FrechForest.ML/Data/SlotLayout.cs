using FrechForest.Storage;
using Microsoft.ML.Data;
using VectorKind = Microsoft.ML.SchemaShape.Column.VectorKind;

namespace FrechForest.ML.Data;

/// <summary>Whether a column is a scalar, a fixed vector or a variable one.</summary>
/// <param name="Kind">Which of the three.</param>
/// <param name="Dimensions">Those of a fixed vector. An estimator's schema does not have them yet.</param>
internal sealed record SlotLayout(VectorKind Kind, int[] Dimensions)
{
    public static SlotLayout Scalar { get; } = new(VectorKind.Scalar, []);

    public static SlotLayout Variable { get; } = new(VectorKind.VariableVector, []);

    public bool IsVector => Kind != VectorKind.Scalar;

    public bool IsVariable => Kind == VectorKind.VariableVector;

    /// <summary>The number of slots, or 0 where it is not known.</summary>
    public int Size =>
        !IsVector ? 1
        : Dimensions.Length == 0 ? 0
        : Dimensions.Aggregate((size, dimension) => size * dimension);

    public static SlotLayout Of(DataViewType type) =>
        type is not VectorDataViewType vector ? Scalar
        : vector.IsKnownSize ? new(VectorKind.Vector, [.. vector.Dimensions])
        : Variable;

    public static SlotLayout Load(ModelReader reader)
    {
        bool isVector = reader.ReadBool();
        int[] dimensions = reader.ReadIntegers(1, Limits.Slots, "a vector's dimension");
        ModelReader.Require(
            dimensions.Aggregate(1.0, (size, dimension) => size * dimension) <= Limits.Slots,
            "a vector is too long"
        );
        return !isVector ? Scalar
            : dimensions.Length == 0 ? Variable
            : new(VectorKind.Vector, dimensions);
    }

    public DataViewType TypeOf(PrimitiveDataViewType item) =>
        !IsVector ? item
        : IsVariable ? new VectorDataViewType(item)
        : new VectorDataViewType(item, Dimensions);

    public void Save(ModelWriter writer)
    {
        writer.WriteBool(IsVector);
        writer.WriteIntegers(Dimensions);
    }
}
