using Microsoft.ML;
using Microsoft.ML.Data;
using VectorKind = Microsoft.ML.SchemaShape.Column.VectorKind;

namespace FrechForest.ML;

/// <summary>
/// The columns that a trainer promises before it has seen data. They mirror those of <see cref="ScoringMapper"/>.
/// </summary>
internal static class OutputShapes
{
    public static IEnumerable<SchemaShape.Column> Of(
        TaskKind task,
        LabelOutput? regression,
        SchemaShape.Column label,
        FrechetOutputOptions outputs
    )
    {
        IEnumerable<SchemaShape.Column> columns = regression is null
            ? Classes(task, label)
            : Objects(regression, outputs.RegionLevel is not null);
        if (outputs.RegionLevel is not null)
            columns = columns.Append(Floats(OutputNames.Radius, VectorKind.Scalar));
        return outputs.NumberOfNeighbors == 0
            ? columns
            :
            [
                .. columns,
                MLNetInternals.ShapeColumn(
                    OutputNames.NeighborRows,
                    VectorKind.VariableVector,
                    NumberDataViewType.Int32
                ),
                Floats(OutputNames.NeighborWeights, VectorKind.VariableVector),
            ];
    }

    private static IEnumerable<SchemaShape.Column> Objects(LabelOutput output, bool hasRegion)
    {
        yield return MLNetInternals.ShapeColumn(OutputNames.Score, output.Layout.Kind, output.ItemType);
        if (output.TimeType is not null)
            yield return MLNetInternals.ShapeColumn(OutputNames.ScoreTimes, VectorKind.VariableVector, output.TimeType);
        if (!hasRegion || !output.HasBounds)
            yield break;
        yield return Floats(OutputNames.LowerBound, output.Layout.Kind);
        yield return Floats(OutputNames.UpperBound, output.Layout.Kind);
    }

    private static SchemaShape.Column[] Classes(TaskKind task, SchemaShape.Column label)
    {
        if (task == TaskKind.Binary)
        {
            return
            [
                MLNetInternals.ShapeColumn(OutputNames.PredictedLabel, VectorKind.Scalar, BooleanDataViewType.Instance),
                Floats(OutputNames.Score, VectorKind.Scalar),
                Floats(OutputNames.Probability, VectorKind.Scalar),
            ];
        }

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

    private static SchemaShape.Column Floats(string name, VectorKind kind) =>
        MLNetInternals.ShapeColumn(name, kind, NumberDataViewType.Single);
}
