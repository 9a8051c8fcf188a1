using System.Runtime.ExceptionServices;
using FrechForest.ML.Data;
using FrechForest.ML.Models;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using Microsoft.ML;

namespace FrechForest.ML.Scoring;

/// <summary>What scoring has read of one row, and its mean once that is known.</summary>
internal sealed class InputRow(int featureCount)
{
    public FeatureValue[] Features { get; } = new FeatureValue[featureCount];

    /// <summary>The times at which a curve is wanted, if the caller chose them.</summary>
    public double[]? Times { get; set; }

    public object? Mean { get; set; }

    /// <summary>Why the row could not be read, if it was read before its turn.</summary>
    public ExceptionDispatchInfo? Failure { get; set; }
}

/// <summary>Reads the cells that a model needs from the row that an input stands on.</summary>
internal sealed class InputRowReader
{
    private readonly FrechetModel _model;
    private readonly RowReader _reader;
    private readonly Func<FeatureValue>[] _readFeatures;
    private readonly Func<double[]>? _readTimes;
    private readonly string? _timeColumn;
    private readonly RowNumbering _numbering;

    public InputRowReader(FrechetModel model, string? timeColumn, DataViewRow input, RowNumbering numbering)
    {
        (_model, _timeColumn, _numbering) = (model, timeColumn, numbering);
        _reader = new RowReader(input);
        _readFeatures = Array.ConvertAll(model.Features, binding => binding.CreateValueReader(_reader, model.Log));
        _readTimes = timeColumn is null ? null : model.Label.Binding.CreateTimesReader(_reader, timeColumn, model.Log);
    }

    public InputRow CreateRow() => new(_readFeatures.Length);

    /// <exception cref="InvalidDataException">A cell is not a valid object.</exception>
    public void Read(InputRow row)
    {
        (row.Mean, row.Failure) = (null, null);
        _reader.Advance();
        int feature = 0;
        try
        {
            for (; feature < _readFeatures.Length; feature++)
                row.Features[feature] = _readFeatures[feature]();
            row.Times = _readTimes is null ? null : Checked(_readTimes());
        }
        catch (InvalidObjectException invalid)
        {
            string column = feature < _readFeatures.Length ? _model.Features[feature].Name : _timeColumn!;
            throw DataErrors.BadCell(column, _reader.Row.Position, invalid.Message, _numbering);
        }
    }

    private double[] Checked(double[] times)
    {
        Numbers.Check(times, "time");
        long slots = (long)times.Length * _model.Label.Binding.Output.ValuesPerTime;
        return slots <= Limits.Slots
            ? times
            : throw new InvalidObjectException(
                $"a prediction at these times has {slots} values, and the limit is {Limits.Slots}"
            );
    }
}
