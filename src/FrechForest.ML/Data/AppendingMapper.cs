using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Data;

/// <summary>
/// A stage bound to a schema. It passes the input's columns through, and computes its own only when they are read.
/// </summary>
/// <param name="inputSchema">The columns that come in.</param>
/// <param name="outputSchema">Those, followed by the stage's own.</param>
/// <param name="readColumns">The input columns that the stage's own depend on.</param>
/// <param name="connect">
/// For one cursor, a function from the number of an appended column to its <see cref="ValueGetter{TValue}"/>.
/// </param>
/// <param name="passedColumns">The input columns that the output begins with; by default all.</param>
internal sealed class AppendingMapper(
    DataViewSchema inputSchema,
    DataViewSchema outputSchema,
    HashSet<int> readColumns,
    Func<DataViewRow, RowNumbering, Func<int, Delegate>> connect,
    int[]? passedColumns = null
) : IRowToRowMapper
{
    private readonly int[] _passed = passedColumns ?? [.. Enumerable.Range(0, inputSchema.Count)];

    public DataViewSchema InputSchema => inputSchema;

    public DataViewSchema OutputSchema => outputSchema;

    /// <summary>Whether an output column is the stage's own.</summary>
    public bool Computes(DataViewSchema.Column column) => column.Index >= _passed.Length;

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns)
    {
        HashSet<int> needed = [];
        foreach (DataViewSchema.Column column in dependingColumns)
            needed.UnionWith(column.Index < _passed.Length ? [_passed[column.Index]] : readColumns);
        return [.. InputSchema.Where(column => needed.Contains(column.Index))];
    }

    /// <summary>The way in for a prediction engine.</summary>
    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns) =>
        GetRow(input, activeColumns, RowNumbering.None);

    public DataViewRow GetRow(
        DataViewRow input,
        IEnumerable<DataViewSchema.Column> activeColumns,
        RowNumbering numbering
    )
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(activeColumns);
        bool fits =
            input.Schema == InputSchema
            || input
                .Schema.Select(column => (column.Name, column.Type))
                .SequenceEqual(InputSchema.Select(column => (column.Name, column.Type)));
        return fits
            ? new MappedRow(OutputSchema, input, _passed, [.. activeColumns.Select(column => column.Index)], () =>
                connect(input, numbering)
            )
            : throw new ArgumentException(
                "The row does not have the schema that the mapper was made for.",
                nameof(input)
            );
    }

    private sealed class MappedRow(
        DataViewSchema schema,
        DataViewRow input,
        int[] passed,
        HashSet<int> active,
        Func<Func<int, Delegate>> connect
    ) : DataViewRow
    {
        private Func<int, Delegate>? _createGetter;

        public override long Position => input.Position;

        public override long Batch => input.Batch;

        public override DataViewSchema Schema => schema;

        public override ValueGetter<DataViewRowId> GetIdGetter() => input.GetIdGetter();

        public override bool IsColumnActive(DataViewSchema.Column column) => active.Contains(column.Index);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column)
        {
            if (!IsColumnActive(column))
                throw Getters.NotActive(column);
            return column.Index < passed.Length
                ? input.GetGetter<TValue>(input.Schema[passed[column.Index]])
                : Getters.Typed<TValue>((_createGetter ??= connect())(column.Index - passed.Length), column);
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                input.Dispose();
            base.Dispose(disposing);
        }
    }
}
