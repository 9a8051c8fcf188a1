using FrechForest.ML.Data;
using FrechForest.ML.Models;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using Microsoft.ML;

namespace FrechForest.ML.Inspection;

/// <summary>A cursor that reads a model's features, and whose errors name their column and row.</summary>
internal sealed class RowStream : IDisposable
{
    private readonly FrechetModel _model;
    private readonly DataViewRowCursor _cursor;
    private Func<FeatureValue>[]? _readers;

    /// <param name="model">The model.</param>
    /// <param name="data">The rows.</param>
    /// <param name="otherColumns">Columns that will be read besides the features. The caller has checked them.</param>
    public RowStream(FrechetModel model, IDataView data, IEnumerable<string> otherColumns)
    {
        var schema = new InputSchema(data.Schema);
        Array.ForEach(model.Features, feature => feature.Check(schema));
        IEnumerable<string> names = model.Features.SelectMany(feature => feature.Inputs).Concat(otherColumns);
        (_model, _cursor) = (model, data.GetRowCursor(names.Distinct().Select(name => data.Schema[name])));
        Reader = new RowReader(_cursor);
    }

    public RowReader Reader { get; }

    public long Position => _cursor.Position;

    public bool MoveNext()
    {
        Reader.Advance();
        return _cursor.MoveNext();
    }

    public FeatureValue[] ReadFeatures()
    {
        _readers ??= Array.ConvertAll(_model.Features, binding => binding.CreateValueReader(Reader, _model.Log));
        return [.. _model.Features.Zip(_readers, (binding, read) => Read(binding.Name, read))];
    }

    /// <summary>
    /// Runs a step on the current row, and blames a column for a bad object unless the error names one.
    /// </summary>
    public T Read<T>(string column, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidObjectException invalid)
        {
            throw DataErrors.BadCell(column, Position, invalid.Message);
        }
        catch (InvalidAnswerException invalid)
        {
            throw DataErrors.BadCell(invalid.Column, Position, invalid.Message);
        }
    }

    /// <summary>A reader of the row's weight, which is 1 without a column.</summary>
    public Func<double> CreateWeightReader(string? column)
    {
        if (column is null)
            return () => 1;
        Func<double[]> slots = Reader.Slots(column);
        return () =>
            slots()[0] is >= 0 and <= Limits.Magnitude and double weight
                ? weight
                : throw DataErrors.BadCell(column, Position, "the weight is negative, missing or too large");
    }

    public void Dispose() => _cursor.Dispose();
}
