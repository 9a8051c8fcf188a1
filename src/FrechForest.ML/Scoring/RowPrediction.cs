using FrechForest.Forests;
using FrechForest.Spaces;
using Microsoft.ML;

namespace FrechForest.ML;

/// <summary>
/// Scores the row that an input stands on, once however many columns ask. All scratch space lives here.
/// </summary>
internal sealed class RowPrediction : Prediction
{
    private readonly FrechetModel _model;
    private readonly FrechetOutputOptions _outputs;
    private readonly RowReader _reader;
    private readonly ForestScorer _scorer;
    private readonly Action[] _loaders;
    private readonly Func<double[]>? _readTimes;
    private readonly RowNumbering _numbering;
    private long _position = -1;
    private object? _mean;
    private double[]? _times;
    private (int Row, double Weight)[]? _neighbors;

    public RowPrediction(FrechetModel model, FrechetOutputOptions outputs, DataViewRow input, RowNumbering numbering)
    {
        _numbering = numbering;
        (_model, _outputs, _reader, _scorer) = (model, outputs, new RowReader(input), new ForestScorer(model.Forest));
        _loaders = [.. model.Features.Select((binding, feature) => binding.Connect(_reader, _scorer.Probes[feature]))];
        _readTimes = outputs.TimeColumnName is { } name ? _reader.Slots(name) : null;
    }

    public override object? Mean => Score()._mean;

    public override double[]? Times => Score()._times;

    public override (int Row, double Weight)[] Neighbors =>
        Score()._neighbors ??= Array.ConvertAll(_scorer.Neighbors(_outputs.NumberOfNeighbors), neighbor =>
            (_model.Rows.InputPositions[neighbor.Row], neighbor.Weight)
        );

    private RowPrediction Score()
    {
        long position = _reader.Row.Position;
        if (position < 0)
            throw new InvalidOperationException("The cursor is not on a row. Call MoveNext first.");
        if (position == _position)
            return this;

        (_position, _neighbors) = (-1, null);
        _reader.Advance();
        int feature = 0;
        try
        {
            for (; feature < _loaders.Length; feature++)
                _loaders[feature]();
            _times = _readTimes?.Invoke();
            Numbers.Check(_times, "time");
            if (
                _times is not null
                && (long)_times.Length * ((CurveBinding)_model.Label.Binding).Dimensions is > Limits.Slots and var slots
            )
                throw new InvalidObjectException(
                    $"a prediction at these times has {slots} values, and the limit is {Limits.Slots}"
                );
            _scorer.Descend();
            _mean = _scorer.Predict();
        }
        catch (InvalidObjectException invalid)
        {
            string column =
                feature < _loaders.Length
                    ? _model.Features[feature].Name
                    : _outputs.TimeColumnName ?? _model.Label.Binding.Name;
            throw Complaints.BadCell(column, position, invalid.Message, _numbering);
        }
        catch (InvalidAnswerException invalid)
        {
            throw Complaints.BadCell(invalid.Column, position, invalid.Message, _numbering);
        }

        _position = position;
        return this;
    }
}
