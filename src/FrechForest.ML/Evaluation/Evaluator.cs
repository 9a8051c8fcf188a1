using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Kinds;
using FrechForest.Spaces;
using FrechForest.Spaces.Labels;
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
        bool isFold = false
    )
    {
        var schema = new InputSchema(data.Schema);
        ColumnBinding binding = LabelBinder.ForRegression(column, schema);
        schema.Find(scoreColumn);
        ColumnData labels = binding.CreateData();
        string[] names = [.. binding.Inputs, scoreColumn, timesColumn];

        // One pass reads both, since a second pass over a shuffled view would pair them wrongly.
        using DataViewRowCursor cursor = data.GetRowCursor(
            data.Schema.Where(input => !input.IsHidden && names.Contains(input.Name))
        );
        var reader = new RowReader(cursor);
        Func<bool> appendLabel = labels.CreateAppender(reader, ReadPurpose.Label);
        Func<object, double> lossOf = binding.CreateLossReader(reader, schema, scoreColumn, timesColumn);
        double total = 0;
        string reading = binding.Name;
        try
        {
            while (cursor.MoveNext())
            {
                reader.Advance();
                reading = binding.Name;
                bool hasLabel = appendLabel();
                reading = scoreColumn;
                double loss = hasLabel ? lossOf(labels.Item(labels.Count - 1)!) : double.NaN;
                if (double.IsNaN(loss))
                    labels.RemoveLast();
                else
                    total += loss;
            }

            // One fold may well have nothing in the label's stretch, and training refuses it if all have nothing.
            if (!isFold)
                binding.RefuseIfEmptied();
            return labels.Count == 0
                ? new FrechetMetrics(double.NaN, double.NaN, 0)
                : Summarize(labels.FitLabel().Labels, total / labels.Count);
        }
        catch (Exception invalid) when (invalid is InvalidObjectException or InvalidAnswerException)
        {
            throw cursor.Position >= 0
                ? DataErrors.BadCell(reading, cursor.Position, invalid.Message)
                : new InvalidDataException($"Column '{binding.Name}': {invalid.Message}.");
        }
    }

    private static FrechetMetrics Summarize(LabelSet labels, double error)
    {
        object constant = labels.MeanOfAll([.. Enumerable.Repeat(1.0, labels.Count)]);
        double variance = Enumerable.Range(0, labels.Count).Average(row => labels.Loss(row, constant));
        return new FrechetMetrics(error, HeldOutEstimate.Explained(error, variance), labels.Count);
    }
}
