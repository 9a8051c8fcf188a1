using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests;

/// <summary>
/// A strict data view for tests. It refuses inactive columns, counts reads and open cursors, splits and shuffles on
/// request, and like a DataFrame hands out its own arrays.
/// </summary>
internal sealed class Table : IDataView
{
    private readonly List<(string Name, DataViewType Type, Array Cells)> _columns = [];
    private int _reads;
    private int _openCursors;

    public DataViewSchema Schema { get; private set; }

    public bool CanShuffle => true;

    public int Count => _columns[0].Cells.Length;

    public int Reads => _reads;

    public int OpenCursors => _openCursors;

    /// <summary>Called with each row that a cursor moves to.</summary>
    public Action<int> OnRow { get; set; }

    public Table Add(string name, DataViewType type, Array cells)
    {
        _columns.RemoveAll(column => column.Name == name);
        _columns.Add((name, type, cells));
        var builder = new DataViewSchema.Builder();
        _columns.ForEach(column => builder.AddColumn(column.Name, column.Type));
        Schema = builder.ToSchema();
        return this;
    }

    public Table Scalars<T>(string name, IEnumerable<T> cells) => Add(name, TypeOf<T>(), cells.ToArray());

    public Table Texts(string name, IEnumerable<string> cells) => Scalars(name, cells.Select(text => text.AsMemory()));

    public Table Keys(string name, int count, IEnumerable<uint> cells) =>
        Add(name, new KeyDataViewType(typeof(uint), count), cells.ToArray());

    /// <summary>A fixed-size vector column, by default as long as its first row.</summary>
    public Table Vectors<T>(string name, IEnumerable<T[]> cells, params int[] dimensions)
    {
        VBuffer<T>[] buffers = Buffers(cells);
        return Add(
            name,
            new VectorDataViewType(TypeOf<T>(), dimensions.Length > 0 ? dimensions : [buffers[0].Length]),
            buffers
        );
    }

    public Table Ragged<T>(string name, IEnumerable<T[]> cells) =>
        Add(name, new VectorDataViewType(TypeOf<T>()), Buffers(cells));

    /// <summary>A table of the named columns, in that order.</summary>
    public Table Only(params IEnumerable<string> names) =>
        names
            .Select(name => _columns.Single(column => column.Name == name))
            .Aggregate(new Table(), (table, column) => table.Add(column.Name, column.Type, column.Cells));

    public long? GetRowCount() => Count;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random rand = null) =>
        GetRowCursorSet(columnsNeeded, 1, rand)[0];

    public DataViewRowCursor[] GetRowCursorSet(
        IEnumerable<DataViewSchema.Column> columnsNeeded,
        int n,
        Random rand = null
    )
    {
        HashSet<int> active = [.. columnsNeeded.Select(column => column.Index)];
        int[] order = [.. Enumerable.Range(0, Count)];
        rand?.Shuffle(order);
        int cursors = Math.Max(1, n);
        Interlocked.Add(ref _openCursors, cursors);
        return [.. Enumerable.Range(0, cursors).Select(first => new Cursor(this, active, order, first, cursors))];
    }

    public static VBuffer<T>[] Buffers<T>(IEnumerable<T[]> cells) =>
        [.. cells.Select(cell => new VBuffer<T>(cell.Length, cell))];

    private static PrimitiveDataViewType TypeOf<T>() =>
        default(T) switch
        {
            float => NumberDataViewType.Single,
            double => NumberDataViewType.Double,
            int => NumberDataViewType.Int32,
            long => NumberDataViewType.Int64,
            byte => NumberDataViewType.Byte,
            DateTime => DateTimeDataViewType.Instance,
            DateTimeOffset => DateTimeOffsetDataViewType.Instance,
            TimeSpan => TimeSpanDataViewType.Instance,
            bool => BooleanDataViewType.Instance,
            _ => TextDataViewType.Instance,
        };

    private sealed class Cursor(Table table, HashSet<int> active, int[] order, int first, int step) : DataViewRowCursor
    {
        private long _position = -1;
        private bool _isDisposed;

        public override long Position => _position;

        public override long Batch => first + (_position * step);

        public override DataViewSchema Schema => table.Schema;

        public override bool MoveNext()
        {
            _position++;
            if (Batch >= order.Length)
                _position = -1;
            else
                table.OnRow?.Invoke(order[Batch]);
            return _position >= 0;
        }

        public override ValueGetter<DataViewRowId> GetIdGetter() =>
            (ref DataViewRowId id) => id = new DataViewRowId((ulong)order[Batch], 7);

        public override bool IsColumnActive(DataViewSchema.Column column) => active.Contains(column.Index);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column)
        {
            Assert.True(IsColumnActive(column), $"{column.Name} is read but not active.");
            var cells = (TValue[])table._columns[column.Index].Cells;
            return (ref TValue value) =>
            {
                Interlocked.Increment(ref table._reads);
                value = cells[order[Batch]];
            };
        }

        protected override void Dispose(bool disposing)
        {
            if (!_isDisposed)
                Interlocked.Decrement(ref table._openCursors);
            _isDisposed = true;
            base.Dispose(disposing);
        }
    }
}
