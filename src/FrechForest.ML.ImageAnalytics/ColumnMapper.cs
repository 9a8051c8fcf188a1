using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.ImageAnalytics;

/// <summary>A stage bound to a schema. It passes the input's columns through, and computes its own only when that is read.</summary>
internal sealed class ColumnMapper : IRowToRowMapper
{
    private readonly ColumnStage _stage;
    private readonly int _source;

    public ColumnMapper(ColumnStage stage, DataViewSchema inputSchema, DataViewSchema.Column source, DataViewType outputType)
    {
        var schema = new DataViewSchema.Builder();
        schema.AddColumns(inputSchema);
        schema.AddColumn(stage.OutputName, outputType);
        (_stage, _source, InputSchema, OutputSchema) = (stage, source.Index, inputSchema, schema.ToSchema());
    }

    public DataViewSchema InputSchema { get; }

    public DataViewSchema OutputSchema { get; }

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns) =>
        [.. dependingColumns.Select(column => column.Index < InputSchema.Count ? column.Index : _source).Distinct().Select(index => InputSchema[index])];

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns) => new Row(this, input, activeColumns);

    public IDataView Apply(IDataView input) => new View(this, input);

    private sealed class View(ColumnMapper mapper, IDataView input) : IDataView
    {
        public DataViewSchema Schema => mapper.OutputSchema;

        public bool CanShuffle => input.CanShuffle;

        public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
            new Row(mapper, input.GetRowCursor(mapper.GetDependencies(columnsNeeded ??= []), rand), columnsNeeded);

        public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
            [.. input.GetRowCursorSet(mapper.GetDependencies(columnsNeeded ??= []), n, rand).Select(cursor => new Row(mapper, cursor, columnsNeeded))];

        public long? GetRowCount() => input.GetRowCount();
    }

    /// <summary>A row of the output. It moves only if the input is a cursor.</summary>
    private sealed class Row(ColumnMapper mapper, DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns) : DataViewRowCursor
    {
        private readonly HashSet<int> _active = [.. activeColumns.Select(column => column.Index)];

        public override DataViewSchema Schema => mapper.OutputSchema;

        public override long Batch => input.Batch;

        public override long Position => input.Position;

        public override bool IsColumnActive(DataViewSchema.Column column) => _active.Contains(column.Index);

        public override bool MoveNext() => ((DataViewRowCursor)input).MoveNext();

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            !IsColumnActive(column) ? throw new InvalidOperationException($"Column '{column.Name}' is not active.")
            : column.Index < input.Schema.Count ? input.GetGetter<TValue>(input.Schema[column.Index])
            : mapper._stage.CreateGetter(input, input.Schema[mapper._source]) as ValueGetter<TValue>
                ?? throw new InvalidOperationException($"Column '{column.Name}' is {column.Type}, and cannot be read as {typeof(TValue).Name}.");

        public override ValueGetter<DataViewRowId> GetIdGetter() => input.GetIdGetter();

        protected override void Dispose(bool disposing)
        {
            base.Dispose(disposing);
            if (disposing)
                input.Dispose();
        }
    }
}
