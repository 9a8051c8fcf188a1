using FrechForest.Ensembles;
using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Models;
using FrechForest.Spaces;
using Microsoft.ML;

namespace FrechForest.ML.Scoring;

/// <summary>
/// Scores the row that an input stands on, once however many columns ask. All scratch space lives here.
/// </summary>
internal sealed class RowPrediction : Prediction
{
    private readonly FrechetModel _model;
    private readonly Calibration _calibration;
    private readonly DataViewRow _input;
    private readonly RowNumbering _numbering;
    private readonly InputRowReader _reader;
    private readonly BlockPrediction? _block;
    private readonly IRowScorer _ownScorer;
    private InputRow _row;
    private IRowScorer? _scorerOnRow;
    private ForestScorer? _leafFinder;
    private long _position = -1;
    private double? _errorScale;
    private (int Row, double Weight)[]? _neighbors;

    public RowPrediction(FrechetModel model, Calibration calibration, DataViewRow input, RowNumbering numbering)
    {
        (_model, _calibration, _input, _numbering) = (model, calibration, input, numbering);
        _reader = new InputRowReader(model, calibration.Outputs.TimeColumnName, input, numbering);
        _row = _reader.CreateRow();
        _ownScorer = model.Learner.CreateScorer();
        if (input is ReadAheadCursor cursor && _ownScorer is IBlockScorer { BlockSize: > 1 } blockScorer)
            _block = new BlockPrediction(cursor, _reader, blockScorer);
    }

    public override object? Mean => Score()._row.Mean;

    public override double[]? Times => Score()._row.Times;

    public override (int Row, double Weight)[] Neighbors =>
        Score()._neighbors ??= Array.ConvertAll(
            Routing(static row => row.ScorerOnRow.Neighbors(row._calibration.Outputs.NumberOfNeighbors)),
            neighbor => (_model.Rows.InputPositions[neighbor.Row], neighbor.Weight)
        );

    public override double Novelty => _model.Sample!.NoveltyOf(Score()._row.Features);

    public override int[] Leaves => Score().Routing(static row => row.LeavesIn(row._model.Forest!).ToArray());

    public override double ErrorScale =>
        _calibration.Scale is null
            ? 1
            : Score()._errorScale ??= Routing(static row => row.ScaleOfRow(row._calibration.Scale!));

    /// <summary>The scorer whose latest prediction was that of this row.</summary>
    private IRowScorer ScorerOnRow => _scorerOnRow ??= _block!.Revisit();

    private double ScaleOfRow(ErrorScale scale) => scale.At(LeavesIn(scale.Forest));

    private ReadOnlySpan<int> LeavesIn(Forest forest)
    {
        if (ScorerOnRow is ForestScorer own)
            return own.Leaves;
        if (ScorerOnRow is EnsembleScorer ensemble && forest == _model.Forest)
            return ensemble.TreesOnRow().Leaves;
        _leafFinder ??= new ForestScorer(forest);
        _leafFinder.FindLeaves(_row.Features);
        return _leafFinder.Leaves;
    }

    /// <summary>Trees that took no part in the prediction can still get a bad answer from a user's space.</summary>
    private T Routing<T>(Func<RowPrediction, T> step)
    {
        try
        {
            return step(this);
        }
        catch (InvalidAnswerException invalid)
        {
            throw DataErrors.BadCell(invalid.Column, _position, invalid.Message, _numbering);
        }
    }

    private RowPrediction Score()
    {
        long position = _input.Position;
        if (position < 0)
            throw new InvalidOperationException("The cursor is not on a row. Call MoveNext first.");
        if (position == _position)
            return this;

        (_position, _neighbors, _errorScale, _scorerOnRow) = (-1, null, null, null);
        try
        {
            Predict();
        }
        catch (InvalidObjectException invalid)
        {
            throw DataErrors.BadCell(_model.Label.Binding.Name, position, invalid.Message, _numbering);
        }
        catch (InvalidAnswerException invalid)
        {
            throw DataErrors.BadCell(invalid.Column, position, invalid.Message, _numbering);
        }

        _position = position;
        return this;
    }

    private void Predict()
    {
        if (_block is null)
        {
            _reader.Read(_row);
            _row.Mean = _ownScorer.Predict(_row.Features);
            _scorerOnRow = _ownScorer;
            return;
        }

        _row = _block.Current();
        if (_row.Mean is null)
            _scorerOnRow = _block.Revisit();
    }
}
