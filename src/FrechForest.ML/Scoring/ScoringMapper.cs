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
    public static AppendingMapper Create(FrechetModel model, Calibration calibration, DataViewSchema inputSchema)
    {
        var schema = new InputSchema(inputSchema);
        FrechetOutputOptions outputs = calibration.Outputs;
        Array.ForEach(model.Features, feature => feature.Check(schema));
        LabelOutput output = model.Label.Binding.Output.At(outputs.TimeColumnName, schema);
        var naming = new OutputNaming(outputs);
        OutputColumn[] columns =
        [
            .. PredictionColumns(model, calibration, output)
                .Concat(NeighborColumns(outputs))
                .Concat(InspectionColumns.Of(model, outputs))
                .Select(naming.Apply),
        ];

        IEnumerable<string> inputs = model
            .Features.SelectMany(feature => feature.Inputs)
            .Concat(outputs.TimeColumnName is { } times ? model.Label.Binding.InputsForTimes(schema, times) : []);
        DataViewSchema.Column[] passed = [.. inputSchema.Where(column => !naming.IsStale(column))];
        Func<int, Delegate> Connect(DataViewRow input, RowNumbering numbering)
        {
            var prediction = new RowPrediction(model, calibration, input, numbering);
            return column => columns[column].CreateGetter(prediction);
        }

        return new AppendingMapper(
            inputSchema,
            OutputColumn.Append(passed, columns),
            [.. inputs.Select(name => inputSchema[name].Index)],
            Connect,
            Array.ConvertAll(passed, column => column.Index)
        );
    }

    /// <summary>The columns that new rows and held-out rows both get.</summary>
    public static IEnumerable<OutputColumn> PredictionColumns(
        FrechetModel model,
        Calibration calibration,
        LabelOutput output
    )
    {
        IEnumerable<OutputColumn> columns = model.Label.ScoreColumns(output, calibration);
        return calibration.Outputs.RegionLevel is null
            ? columns
            : columns.Append(
                OutputColumn.Float(OutputNames.Radius, prediction => calibration.Radius * prediction.ErrorScale)
            );
    }

    /// <summary>What <see cref="Create"/> gives, as an estimator announces it.</summary>
    public static SchemaShape OutputShape(
        SchemaShape input,
        IEnumerable<SchemaShape.Column> scoreShapes,
        FrechetOutputOptions outputs
    )
    {
        var naming = new OutputNaming(outputs);
        SchemaShape.Column[] added =
        [
            .. scoreShapes.Concat(CommonShapes(outputs)).Concat(InspectionColumns.Shapes(outputs)).Select(naming.Apply),
        ];
        bool Stays(SchemaShape.Column column) =>
            !naming.IsStale(column) && added.All(output => output.Name != column.Name);
        return new SchemaShape([.. input.Where(Stays), .. added]);
    }

    private static IEnumerable<SchemaShape.Column> CommonShapes(FrechetOutputOptions outputs)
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
