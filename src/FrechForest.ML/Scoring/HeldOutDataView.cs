using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Models;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Scoring;

/// <summary>
/// The label and the held-out prediction of each row of the training data, computed as they are read.
/// </summary>
internal sealed class HeldOutDataView : IDataView
{
    private readonly FrechetModel _model;
    private readonly ErrorScale? _scale;
    private readonly OutputColumn[] _columns;

    public HeldOutDataView(FrechetModel model, Calibration calibration)
    {
        (_model, _scale) = (model, calibration.Scale);
        IEnumerable<OutputColumn> predicted = ScoringMapper.PredictionColumns(
            model,
            calibration,
            model.Label.Binding.Output
        );
        _columns = [.. model.Label.ObservedColumns(), .. predicted.Select(new OutputNaming(calibration.Outputs).Apply)];
        Schema = OutputColumn.Append([], _columns);
    }

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; }

    public long? GetRowCount() => _model.Rows.InputCount;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new Cursor(this, [.. (columnsNeeded ?? []).Select(column => column.Index)]);

    public DataViewRowCursor[] GetRowCursorSet(
        IEnumerable<DataViewSchema.Column> columnsNeeded,
        int n,
        Random? rand = null
    ) => [GetRowCursor(columnsNeeded)];

    private sealed class HeldOutPrediction(FrechetModel model, ErrorScale? scale) : Prediction
    {
        private readonly IHeldOutPredictor _predictor = model.Learner.CreateHeldOutPredictor();
        private object? _mean;

        public long Position { get; private set; } = -1;

        public override int? TrainingRow =>
            Position < 0 ? throw new InvalidOperationException("The cursor is not on a row. Call MoveNext first.")
            : Array.BinarySearch(model.Rows.InputPositions, (int)Position) is >= 0 and int row ? row
            : null;

        public override object? Mean =>
            TrainingRow is int row ? _mean ??= model.Explaining(() => _predictor.Predict(row)) : null;

        public override double[]? Times => TrainingRow is int row ? model.Label.TimesOf(row) : null;

        public override double ErrorScale => scale is not null && TrainingRow is int row ? scale.HeldOut[row] : 1;

        public void MoveTo(long position) => (Position, _mean) = (position, null);
    }

    private sealed class Cursor(HeldOutDataView view, HashSet<int> active) : DataViewRowCursor
    {
        private readonly HeldOutPrediction _prediction = new(view._model, view._scale);
        private long _next;

        public override long Position => _prediction.Position;

        public override long Batch => 0;

        public override DataViewSchema Schema => view.Schema;

        public override bool MoveNext()
        {
            _prediction.MoveTo(_next < view.GetRowCount() ? _next++ : -1);
            return Position >= 0;
        }

        public override ValueGetter<DataViewRowId> GetIdGetter() =>
            (ref DataViewRowId id) => id = new DataViewRowId((ulong)Position, 0);

        public override bool IsColumnActive(DataViewSchema.Column column) => active.Contains(column.Index);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            IsColumnActive(column)
                ? Getters.Typed<TValue>(view._columns[column.Index].CreateGetter(_prediction), column)
                : throw Getters.NotActive(column);

        protected override void Dispose(bool disposing)
        {
            _next = long.MaxValue;
            _prediction.MoveTo(-1);
            base.Dispose(disposing);
        }
    }
}
