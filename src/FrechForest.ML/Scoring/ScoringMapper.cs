using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Interop;
using FrechForest.ML.Models;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Scoring;

/// <summary>Binds a model to an input schema.</summary>
internal static class ScoringMapper
{
    public static AppendingMapper Create(
        FrechetModel model,
        FrechetOutputOptions outputs,
        PredictionRegion? region,
        DataViewSchema inputSchema
    )
    {
        var schema = new InputSchema(inputSchema);
        Array.ForEach(model.Features, feature => feature.Check(schema));
        OutputColumn[] columns =
        [
            .. model.Label.ScoreColumns(model.Label.Binding.Output.At(outputs.TimeColumnName, schema), region),
            .. region?.Columns ?? [],
            .. NeighborColumns(outputs),
        ];
        HashSet<int> readColumns =
        [
            .. model
                .Features.SelectMany(feature => feature.Inputs)
                .Append(outputs.TimeColumnName)
                .OfType<string>()
                .Select(name => inputSchema[name].Index),
        ];
        return new AppendingMapper(
            inputSchema,
            OutputColumn.Append(inputSchema, columns),
            readColumns,
            (input, numbering) =>
            {
                var prediction = new RowPrediction(model, outputs, input, numbering);
                return column => columns[column].CreateGetter(prediction);
            }
        );
    }

    /// <summary>What <see cref="Create"/> adds for every kind of label, as an estimator announces it.</summary>
    public static IEnumerable<SchemaShape.Column> CommonShapes(FrechetOutputOptions outputs)
    {
        if (outputs.RegionLevel is not null)
            yield return OutputColumn.ShapeOfFloats(OutputNames.Radius, SlotLayout.Scalar);
        if (outputs.NumberOfNeighbors == 0)
            yield break;
        yield return MLNetInternals.ShapeColumn(
            OutputNames.NeighborRows,
            SlotLayout.Variable.Kind,
            NumberDataViewType.Int32
        );
        yield return OutputColumn.ShapeOfFloats(OutputNames.NeighborWeights, SlotLayout.Variable);
    }

    private static IEnumerable<OutputColumn> NeighborColumns(FrechetOutputOptions outputs)
    {
        if (outputs.NumberOfNeighbors == 0)
            yield break;
        yield return new OutputColumn(
            OutputNames.NeighborRows,
            new VectorDataViewType(NumberDataViewType.Int32),
            prediction => Getters.Vector(() => Array.ConvertAll(prediction.Neighbors, neighbor => neighbor.Row))
        );
        yield return OutputColumn.Floats(OutputNames.NeighborWeights, SlotLayout.Variable, prediction =>
            Array.ConvertAll(prediction.Neighbors, neighbor => neighbor.Weight)
        );
    }
}
