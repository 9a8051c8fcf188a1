using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Interop;
using FrechForest.ML.Models;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Scoring;

/// <summary>The columns that tell where a row stands among the training rows, whatever the label is.</summary>
internal static class InspectionColumns
{
    public static IEnumerable<OutputColumn> Of(FrechetModel model, FrechetOutputOptions outputs)
    {
        if (outputs.Novelty)
            yield return OutputColumn.Float(OutputNames.Novelty, prediction => prediction.Novelty);
        if (outputs.Leaves)
        {
            var type = new VectorDataViewType(NumberDataViewType.Int32, model.Forest!.Trees.Length);
            yield return new OutputColumn(OutputNames.Leaves, type, prediction =>
                Getters.Vector(() => prediction.Leaves)
            );
        }
    }

    /// <summary>What <see cref="Of"/> gives, as an estimator announces it.</summary>
    public static IEnumerable<SchemaShape.Column> Shapes(FrechetOutputOptions outputs)
    {
        if (outputs.Novelty)
            yield return OutputColumn.ShapeOfFloats(OutputNames.Novelty, SlotLayout.Scalar);
        if (outputs.Leaves)
            yield return MLNetInternals.ShapeColumn(
                OutputNames.Leaves,
                SchemaShape.Column.VectorKind.Vector,
                NumberDataViewType.Int32
            );
    }
}
