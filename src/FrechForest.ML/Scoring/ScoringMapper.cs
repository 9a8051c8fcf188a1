using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML;

/// <summary>A model bound to an input schema: it passes the input columns through and appends the prediction.</summary>
internal sealed class ScoringMapper : IRowToRowMapper
{
    private readonly FrechetModel _model;
    private readonly FrechetOutputOptions _outputs;
    private readonly OutputColumn[] _columns;
    private readonly HashSet<int> _readColumns;

    public ScoringMapper(FrechetModel model, FrechetOutputOptions outputs, PredictionRegion? region, DataViewSchema inputSchema)
    {
        var schema = new InputSchema(inputSchema);
        Array.ForEach(model.Features, feature => feature.Check(schema));
        (_model, _outputs, InputSchema) = (model, outputs, inputSchema);
        _columns = [.. model.Label.ScoreColumns(model.Label.Binding.Output.At(outputs.TimesColumnName, schema), region), .. region?.Columns ?? [], .. NeighborColumns(outputs)];
        _readColumns = [.. model.Features.SelectMany(feature => feature.Inputs).Append(outputs.TimesColumnName).OfType<string>().Select(name => inputSchema[name].Index)];
        OutputSchema = OutputColumn.Append(inputSchema, _columns);
    }

    public DataViewSchema InputSchema { get; }

    public DataViewSchema OutputSchema { get; }

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns)
    {
        HashSet<int> wanted = [.. dependingColumns.Select(column => column.Index)];
        bool scores = wanted.Any(index => index >= InputSchema.Count);
        return [.. InputSchema.Where(column => wanted.Contains(column.Index) || (scores && _readColumns.Contains(column.Index)))];
    }

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns) => GetRow(input, activeColumns, isReordered: false);

    /// <param name="input">The row to score.</param>
    /// <param name="activeColumns">The output columns that will be read.</param>
    /// <param name="isReordered">Whether the input's position differs from the row's place in the data, which an error must say.</param>
    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns, bool isReordered)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(activeColumns);
        bool fits = input.Schema == InputSchema || input.Schema.Select(column => (column.Name, column.Type)).SequenceEqual(InputSchema.Select(column => (column.Name, column.Type)));
        return fits
            ? new ScoredRow(this, input, [.. activeColumns.Select(column => column.Index)], isReordered)
            : throw new ArgumentException("The row does not have the schema that the mapper was made for.", nameof(input));
    }

    private static IEnumerable<OutputColumn> NeighborColumns(FrechetOutputOptions outputs)
    {
        if (outputs.NumberOfNeighbors == 0)
            yield break;
        yield return new OutputColumn(OutputNames.NeighborRows, new VectorDataViewType(NumberDataViewType.Int32),
            prediction => Getters.Vector(() => Array.ConvertAll(prediction.Neighbors, neighbor => neighbor.Row)));
        yield return OutputColumn.Floats(OutputNames.NeighborWeights, SlotLayout.Variable, prediction => Array.ConvertAll(prediction.Neighbors, neighbor => neighbor.Weight));
    }

    private sealed class ScoredRow(ScoringMapper mapper, DataViewRow input, HashSet<int> active, bool isReordered) : DataViewRow
    {
        private RowPrediction? _prediction;

        public override long Position => input.Position;

        public override long Batch => input.Batch;

        public override DataViewSchema Schema => mapper.OutputSchema;

        public override ValueGetter<DataViewRowId> GetIdGetter() => input.GetIdGetter();

        public override bool IsColumnActive(DataViewSchema.Column column) => active.Contains(column.Index);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column)
        {
            if (!IsColumnActive(column))
                throw new InvalidOperationException($"Column '{column.Name}' is not active.");
            return column.Index < input.Schema.Count
                ? input.GetGetter<TValue>(input.Schema[column.Index])
                : mapper._columns[column.Index - input.Schema.Count].Getter<TValue>(_prediction ??= new RowPrediction(mapper._model, mapper._outputs, input, isReordered));
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                input.Dispose();
            base.Dispose(disposing);
        }
    }
}
