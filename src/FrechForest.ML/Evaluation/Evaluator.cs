using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Kinds;
using FrechForest.Spaces;
using Microsoft.ML;

namespace FrechForest.ML.Evaluation;

/// <summary>Reads the labels and the predictions of scored data, and measures the distance between them.</summary>
internal static class Evaluator
{
    public static FrechetMetrics Evaluate(
        IDataView data,
        FrechetColumn column,
        string scoreColumn,
        string timesColumn,
        ModelLog log,
        bool isFold = false
    )
    {
        var schema = new InputSchema(data.Schema);
        ColumnBinding binding = LabelBinder.ForRegression(column, schema);
        schema.Find(scoreColumn);
        if (binding is IStandardizable { IsStandardized: true })
            FitUnits(data, binding);
        ColumnData labels = binding.CreateData();
        var scoreNames = new ScoreNames(scoreColumn, timesColumn);
        string[] names = [.. binding.Inputs, .. binding.InputsForEvaluation(scoreNames)];

        // One pass reads both, since a second pass over a shuffled view would pair them wrongly.
        using DataViewRowCursor cursor = data.GetRowCursor(
            data.Schema.Where(input => !input.IsHidden && names.Contains(input.Name))
        );
        var reader = new RowReader(cursor);
        Func<bool> appendLabel = labels.CreateAppender(reader, ReadPurpose.Label);
        LabelEvaluation evaluation = binding.CreateEvaluation(reader, schema, scoreNames, log);
        string reading = binding.Name;
        try
        {
            while (cursor.MoveNext())
            {
                reader.Advance();
                reading = binding.Name;
                bool hasLabel = appendLabel();
                reading = scoreColumn;
                if (!hasLabel || !evaluation.TryAdd(labels.Item(labels.Count - 1)!))
                    labels.RemoveLast();
            }

            // One fold may well have nothing in the label's stretch, and training refuses it if all have nothing.
            if (!isFold)
                binding.RefuseIfEmptied();
            if (labels.Count == 0)
                return new FrechetMetrics(double.NaN, double.NaN, 0);
            var (error, variance, survival) = evaluation.Summarize(labels, isFold);
            return new FrechetMetrics(error, HeldOutEstimate.Explained(error, variance), labels.Count)
            {
                Survival = survival,
            };
        }
        catch (Exception invalid) when (invalid is InvalidObjectException or InvalidAnswerException)
        {
            throw cursor.Position >= 0
                ? DataErrors.BadCell(reading, cursor.Position, invalid.Message)
                : new InvalidDataException($"Column '{binding.Name}': {invalid.Message}.");
        }
    }

    /// <summary>The units of standardised labels come from all of them, before any loss can be measured.</summary>
    private static void FitUnits(IDataView data, ColumnBinding binding)
    {
        using DataViewRowCursor cursor = data.GetRowCursor(binding.Inputs.Distinct().Select(name => data.Schema[name]));
        var reader = new RowReader(cursor);
        ColumnData labels = binding.CreateData();
        Func<bool> appendLabel = labels.CreateAppender(reader, ReadPurpose.Label);
        try
        {
            while (cursor.MoveNext())
            {
                reader.Advance();
                if (!appendLabel())
                    labels.RemoveLast();
            }
        }
        catch (InvalidObjectException invalid)
        {
            throw DataErrors.BadCell(binding.Name, cursor.Position, invalid.Message);
        }

        if (labels.Count > 0)
            labels.FitLabel();
    }
}
