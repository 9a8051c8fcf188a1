using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML;

/// <summary>The lazy result of a transform: each cursor scores the rows of one input cursor as they are read.</summary>
internal sealed class ScoredDataView(IDataView input, ScoringMapper mapper) : IDataView
{
    public bool CanShuffle => input.CanShuffle;

    public DataViewSchema Schema => mapper.OutputSchema;

    public long? GetRowCount() => input.GetRowCount();

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null)
    {
        DataViewSchema.Column[] active = [.. columnsNeeded ?? []];
        return Wrap(input.GetRowCursor(mapper.GetDependencies(active), rand), active);
    }

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null)
    {
        DataViewSchema.Column[] active = [.. columnsNeeded ?? []];
        return Array.ConvertAll<DataViewRowCursor, DataViewRowCursor>(input.GetRowCursorSet(mapper.GetDependencies(active), n, rand), cursor => Wrap(cursor, active));
    }

    private Cursor Wrap(DataViewRowCursor source, DataViewSchema.Column[] active) => new(source, mapper.GetRow(source, active));

    private sealed class Cursor(DataViewRowCursor source, DataViewRow scored) : DataViewRowCursor
    {
        public override long Position => scored.Position;

        public override long Batch => scored.Batch;

        public override DataViewSchema Schema => scored.Schema;

        public override bool MoveNext() => source.MoveNext();

        public override ValueGetter<DataViewRowId> GetIdGetter() => scored.GetIdGetter();

        public override bool IsColumnActive(DataViewSchema.Column column) => scored.IsColumnActive(column);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) => scored.GetGetter<TValue>(column);

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                scored.Dispose();
            base.Dispose(disposing);
        }
    }
}
