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
internal sealed class AppendingMapper(
    DataViewSchema inputSchema,
    DataViewSchema outputSchema,
    HashSet<int> readColumns,
    Func<DataViewRow, RowNumbering, Func<int, Delegate>> connect
) : IRowToRowMapper
{
    public DataViewSchema InputSchema => inputSchema;

    public DataViewSchema OutputSchema => outputSchema;

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns)
    {
        HashSet<int> wanted = [.. dependingColumns.Select(column => column.Index)];
        bool computes = wanted.Any(index => index >= InputSchema.Count);
        return
        [
            .. InputSchema.Where(column =>
                wanted.Contains(column.Index) || (computes && readColumns.Contains(column.Index))
            ),
        ];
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
            ? new MappedRow(OutputSchema, input, [.. activeColumns.Select(column => column.Index)], () =>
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
            return column.Index < input.Schema.Count
                ? input.GetGetter<TValue>(input.Schema[column.Index])
                : Getters.Typed<TValue>((_createGetter ??= connect())(column.Index - input.Schema.Count), column);
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                input.Dispose();
            base.Dispose(disposing);
        }
    }
}
