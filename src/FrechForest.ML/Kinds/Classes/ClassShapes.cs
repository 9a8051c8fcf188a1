using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Interop;
using Microsoft.ML;
using Microsoft.ML.Data;
using VectorKind = Microsoft.ML.SchemaShape.Column.VectorKind;

namespace FrechForest.ML.Kinds.Classes;

/// <summary>
/// The columns that a classifier promises before it has seen data. They mirror those of <see cref="ClassLabel"/>.
/// </summary>
internal static class ClassShapes
{
    public static IEnumerable<SchemaShape.Column> Of(SchemaShape.Column label, FrechetOutputOptions outputs)
    {
        ClassBinding.OutputOf(label.IsKey ? new SlotLayout(VectorKind.Vector, []) : SlotLayout.Scalar).Check(outputs);
        SchemaShape.Column[] columns = label.IsKey ? Multiclass(label) : Binary();
        return outputs.RegionLevel is null
            ? columns
            : columns.Append(
                MLNetInternals.ShapeColumn(OutputNames.PredictedSet, VectorKind.Vector, BooleanDataViewType.Instance)
            );
    }

    private static SchemaShape.Column[] Binary() =>
        [
            MLNetInternals.ShapeColumn(OutputNames.PredictedLabel, VectorKind.Scalar, BooleanDataViewType.Instance),
            OutputColumn.ShapeOfFloats(OutputNames.Score, SlotLayout.Scalar),
            OutputColumn.ShapeOfFloats(OutputNames.Probability, SlotLayout.Scalar),
        ];

    private static SchemaShape.Column[] Multiclass(SchemaShape.Column label)
    {
        SchemaShape.Column[] keyValues =
        [
            .. label.Annotations.Where(annotation => annotation.Name == KeyValues.Annotation),
        ];
        SchemaShape.Column[] slotNames =
            keyValues.Length == 0
                ? []
                : [MLNetInternals.ShapeColumn("SlotNames", VectorKind.Vector, TextDataViewType.Instance)];
        return
        [
            MLNetInternals.ShapeColumn(
                OutputNames.PredictedLabel,
                VectorKind.Scalar,
                NumberDataViewType.UInt32,
                isKey: true,
                keyValues
            ),
            MLNetInternals.ShapeColumn(
                OutputNames.Score,
                VectorKind.Vector,
                NumberDataViewType.Single,
                isKey: false,
                slotNames
            ),
        ];
    }
}
