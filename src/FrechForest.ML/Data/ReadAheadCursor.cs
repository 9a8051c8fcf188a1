using System.Runtime.ExceptionServices;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Data;

/// <summary>
/// A cursor that can look at the rows to come. Until <see cref="ReadAhead"/> is called it only passes its source on.
/// Whatever goes wrong in reading ahead is thrown when the cursor gets there.
/// </summary>
internal sealed class ReadAheadCursor : DataViewRowCursor
{
    private const int MostBufferedValues = 1 << 22;

    private readonly DataViewRowCursor _source;
    private readonly Dictionary<int, ColumnBuffer> _columns;
    private readonly ValueGetter<DataViewRowId> _readId;
    private readonly List<(long Position, long Batch, DataViewRowId Id)> _rows = [];
    private ExceptionDispatchInfo? _failure;
    private bool _sourceHasEnded;
    private int _shown = -1;

    private ReadAheadCursor(DataViewRowCursor source, DataViewSchema.Column[] active, int threads)
    {
        (_source, Threads) = (source, threads);
        _readId = source.GetIdGetter();
        _columns = active.ToDictionary(
            column => column.Index,
            column => ColumnBuffer.Create(source, column, () => _shown)
        );
    }

    /// <summary>How many threads the consumer may use on the rows ahead.</summary>
    public int Threads { get; }

    public override long Position => _shown < 0 ? _source.Position : _rows[_shown].Position;

    public override long Batch => _shown < 0 ? _source.Batch : _rows[_shown].Batch;

    public override DataViewSchema Schema => _source.Schema;

    /// <summary>The place of the current row among those that were read ahead; -1 if it is not one of them.</summary>
    public int PlaceInBlock => _shown;

    /// <summary>The source, able to read ahead if the cells of its active columns can be kept.</summary>
    public static DataViewRowCursor Around(DataViewRowCursor source, DataViewSchema.Column[] active, int threads) =>
        Array.TrueForAll(active, column => ColumnBuffer.CanHold(column.Type))
            ? new ReadAheadCursor(source, active, threads)
            : source;

    /// <summary>
    /// Whether the rows come from a collection or a file. Any other source may be live, and a prediction must not wait
    /// for rows that have yet to happen.
    /// </summary>
    public static bool IsAtRest(IDataView data) =>
        data.GetRowCount() is not null
        || data.GetType().DeclaringType == typeof(TextLoader)
        || (data is IDataTransform transform && IsAtRest(transform.Source));

    /// <summary>
    /// Starts a block at the current row, and calls <paramref name="visit"/> on each of its rows in turn.
    /// </summary>
    public void ReadAhead(int mostRows, Action visit)
    {
        _rows.Clear();
        long values = 0;
        do
        {
            DataViewRowId id = default;
            _readId(ref id);
            foreach (ColumnBuffer column in _columns.Values)
                values += column.Store(_rows.Count);
            _shown = _rows.Count;
            _rows.Add((_source.Position, _source.Batch, id));
            visit();
        } while (_rows.Count < mostRows && values < MostBufferedValues && TryMoveSource());
        _shown = 0;
    }

    public override bool MoveNext()
    {
        if (_shown >= 0 && ++_shown < _rows.Count)
            return true;
        _shown = -1;
        _failure?.Throw();
        return !_sourceHasEnded && _source.MoveNext();
    }

    public override ValueGetter<DataViewRowId> GetIdGetter() =>
        (ref DataViewRowId id) =>
        {
            if (_shown < 0)
                _readId(ref id);
            else
                id = _rows[_shown].Id;
        };

    public override bool IsColumnActive(DataViewSchema.Column column) => _columns.ContainsKey(column.Index);

    public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
        _columns.TryGetValue(column.Index, out ColumnBuffer? buffer)
            ? Getters.Typed<TValue>(buffer.Getter, column)
            : throw Getters.NotActive(column);

    protected override void Dispose(bool disposing)
    {
        _shown = -1;
        _sourceHasEnded = true;
        if (disposing)
            _source.Dispose();
        base.Dispose(disposing);
    }

    private bool TryMoveSource()
    {
        try
        {
            _sourceHasEnded = !_source.MoveNext();
            return !_sourceHasEnded;
        }
        catch (Exception failure)
        {
            _failure = ExceptionDispatchInfo.Capture(failure);
            return false;
        }
    }
}
