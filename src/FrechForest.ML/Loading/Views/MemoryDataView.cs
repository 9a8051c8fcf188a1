using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Views;

/// <summary>
/// An immutable table in memory. ML.NET's own, which takes columns chosen at run time, is not public.
/// </summary>
internal sealed class MemoryDataView : IDataView
{
    private readonly IReadOnlyList<MemoryColumn> _columns;
    private readonly int _rowCount;

    public MemoryDataView(IReadOnlyList<MemoryColumn> columns, int rowCount)
    {
        var builder = new DataViewSchema.Builder();
        foreach (var column in columns)
            builder.AddColumn(column.Name, column.Type, column.Annotations);
        (Schema, _columns, _rowCount) = (builder.ToSchema(), columns, rowCount);
    }

    public DataViewSchema Schema { get; }

    public bool CanShuffle => true;

    public long? GetRowCount() => _rowCount;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column>? columnsNeeded, Random? rand = null)
    {
        var active = new bool[_columns.Count];
        foreach (var column in columnsNeeded ?? [])
            active[IndexOf(column)] = true;
        int[]? order = null;
        if (rand is not null)
        {
            order = [.. Enumerable.Range(0, _rowCount)];
            rand.Shuffle(order);
        }
        return new Cursor(this, active, order);
    }

    public DataViewRowCursor[] GetRowCursorSet(
        IEnumerable<DataViewSchema.Column> columnsNeeded,
        int n,
        Random? rand = null
    ) => [GetRowCursor(columnsNeeded, rand)];

    private int IndexOf(DataViewSchema.Column column) =>
        column.Index < _columns.Count
            ? column.Index
            : throw new ArgumentOutOfRangeException(nameof(column), $"Column '{column.Name}' belongs to other data.");

    private sealed class Cursor(MemoryDataView view, bool[] active, int[]? order) : DataViewRowCursor
    {
        private int _position = -1;
        private bool _ended;

        public override long Position => _position;

        public override long Batch => 0;

        public override DataViewSchema Schema => view.Schema;

        public override bool IsColumnActive(DataViewSchema.Column column) => active[view.IndexOf(column)];

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column)
        {
            if (!IsColumnActive(column))
                throw new InvalidOperationException($"Column '{column.Name}' is not active in this cursor.");
            var source = view._columns[column.Index];
            return source.MakeGetter(CurrentRow) as ValueGetter<TValue>
                ?? throw new InvalidOperationException(
                    $"Column '{source.Name}' is of type {source.Type} and cannot be read as {typeof(TValue)}."
                );
        }

        // A row keeps its id under shuffling.
        public override ValueGetter<DataViewRowId> GetIdGetter() =>
            (ref DataViewRowId id) => id = new DataViewRowId((ulong)CurrentRow(), 0);

        public override bool MoveNext()
        {
            _ended |= _position + 1 == view._rowCount;
            _position = _ended ? -1 : _position + 1;
            return !_ended;
        }

        protected override void Dispose(bool disposing)
        {
            (_ended, _position) = (true, -1);
            base.Dispose(disposing);
        }

        private int CurrentRow() =>
            _position >= 0
                ? order?[_position] ?? _position
                : throw new InvalidOperationException(
                    "The cursor is not on a row: a getter needs MoveNext to have returned true."
                );
    }
}
