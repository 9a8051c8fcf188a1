using FrechForest.ML.Interop;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Data;

/// <summary>
/// The lazy result of a transform: each cursor maps the rows of one input cursor as they are read. A mapper that gains
/// from blocks of rows can be given a <see cref="ReadAheadCursor"/>.
/// </summary>
internal sealed class MappedDataView(IDataView input, AppendingMapper mapper, bool readsAhead = false)
    : IUnexportableView
{
    public IDataView Input => input;

    public bool CanShuffle => input.CanShuffle;

    public DataViewSchema Schema => mapper.OutputSchema;

    public long? GetRowCount() => input.GetRowCount();

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null)
    {
        DataViewSchema.Column[] active = [.. columnsNeeded ?? []];
        return Wrap(
            input.GetRowCursor(mapper.GetDependencies(active), rand),
            active,
            IsShuffled(rand),
            Environment.ProcessorCount
        );
    }

    public DataViewRowCursor[] GetRowCursorSet(
        IEnumerable<DataViewSchema.Column> columnsNeeded,
        int n,
        Random? rand = null
    )
    {
        DataViewSchema.Column[] active = [.. columnsNeeded ?? []];
        DataViewRowCursor[] cursors = input.GetRowCursorSet(mapper.GetDependencies(active), n, rand);
        int threads = Math.Max(1, Environment.ProcessorCount / cursors.Length);
        return [.. cursors.Select(cursor => Wrap(cursor, active, cursors.Length > 1 || IsShuffled(rand), threads))];
    }

    private bool IsShuffled(Random? rand) => rand is not null && CanShuffle;

    private Cursor Wrap(DataViewRowCursor source, DataViewSchema.Column[] active, bool isReordered, int threads)
    {
        if (readsAhead && Array.Exists(active, mapper.Computes) && ReadAheadCursor.IsAtRest(input))
            source = ReadAheadCursor.Around(source, [.. mapper.GetDependencies(active)], threads);
        return new(source, mapper.GetRow(source, active, isReordered ? RowNumbering.Reordered : RowNumbering.InOrder));
    }

    private sealed class Cursor(DataViewRowCursor source, DataViewRow mapped) : DataViewRowCursor
    {
        public override long Position => mapped.Position;

        public override long Batch => mapped.Batch;

        public override DataViewSchema Schema => mapped.Schema;

        public override bool MoveNext() => source.MoveNext();

        public override ValueGetter<DataViewRowId> GetIdGetter() => mapped.GetIdGetter();

        public override bool IsColumnActive(DataViewSchema.Column column) => mapped.IsColumnActive(column);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            mapped.GetGetter<TValue>(column);

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                mapped.Dispose();
            base.Dispose(disposing);
        }
    }
}
