using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Models;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using Microsoft.ML;

namespace FrechForest.ML.Scoring;

/// <summary>
/// Scores the row that an input stands on, once however many columns ask. All scratch space lives here.
/// </summary>
internal sealed class RowPrediction : Prediction
{
    private readonly FrechetModel _model;
    private readonly FrechetOutputOptions _outputs;
    private readonly RowReader _reader;
    private readonly IRowScorer _scorer;
    private readonly Func<FeatureValue>[] _readers;
    private readonly FeatureValue[] _row;
    private readonly Func<double[]>? _readTimes;
    private readonly RowNumbering _numbering;
    private readonly int _valuesPerTime;
    private long _position = -1;
    private readonly ErrorScale? _scale;
    private ForestScorer? _scaleScorer;
    private double? _errorScale;
    private object? _mean;
    private double[]? _times;
    private (int Row, double Weight)[]? _neighbors;

    public RowPrediction(FrechetModel model, Calibration calibration, DataViewRow input, RowNumbering numbering)
    {
        (_model, _outputs, _scale, _numbering) = (model, calibration.Outputs, calibration.Scale, numbering);
        _valuesPerTime = model.Label.Binding.Output.ValuesPerTime;
        _reader = new RowReader(input);
        _scorer = model.Learner.CreateScorer();
        _readers = Array.ConvertAll(model.Features, binding => binding.CreateValueReader(_reader, model.Log));
        _row = new FeatureValue[_readers.Length];
        _readTimes = _outputs.TimeColumnName is { } name
            ? model.Label.Binding.CreateTimesReader(_reader, name, model.Log)
            : null;
    }

    public override object? Mean => Score()._mean;

    public override double[]? Times => Score()._times;

    public override (int Row, double Weight)[] Neighbors =>
        Score()._neighbors ??= Array.ConvertAll(_scorer.Neighbors(_outputs.NumberOfNeighbors), neighbor =>
            (_model.Rows.InputPositions[neighbor.Row], neighbor.Weight)
        );

    public override double ErrorScale =>
        _scale is null ? 1 : Score()._errorScale ??= _scale.At(LeavesIn(_scale.Forest));

    private ReadOnlySpan<int> LeavesIn(Forest forest)
    {
        if (_scorer is ForestScorer own)
            return own.Leaves;
        _scaleScorer ??= new ForestScorer(forest);
        _scaleScorer.FindLeaves(_row);
        return _scaleScorer.Leaves;
    }

    private RowPrediction Score()
    {
        long position = _reader.Row.Position;
        if (position < 0)
            throw new InvalidOperationException("The cursor is not on a row. Call MoveNext first.");
        if (position == _position)
            return this;

        (_position, _neighbors, _errorScale) = (-1, null, null);
        _reader.Advance();
        int feature = 0;
        try
        {
            for (; feature < _readers.Length; feature++)
                _row[feature] = _readers[feature]();
            _times = _readTimes is null ? null : Checked(_readTimes());
            _mean = _scorer.Predict(_row);
        }
        catch (InvalidObjectException invalid)
        {
            string column =
                feature < _readers.Length
                    ? _model.Features[feature].Name
                    : _outputs.TimeColumnName ?? _model.Label.Binding.Name;
            throw DataErrors.BadCell(column, position, invalid.Message, _numbering);
        }
        catch (InvalidAnswerException invalid)
        {
            throw DataErrors.BadCell(invalid.Column, position, invalid.Message, _numbering);
        }

        _position = position;
        return this;
    }

    private double[] Checked(double[] times)
    {
        Numbers.Check(times, "time");
        long slots = (long)times.Length * _valuesPerTime;
        return slots <= Limits.Slots
            ? times
            : throw new InvalidObjectException(
                $"a prediction at these times has {slots} values, and the limit is {Limits.Slots}"
            );
    }
}
