using FrechForest.Runtime;
using FrechForest.Spaces;
using FrechForest.Storage;
using FrechForest.Trees;
using Microsoft.ML;

namespace FrechForest.ML;

/// <summary>The training data, read once into typed columns.</summary>
internal sealed record TrainingTable(ColumnData Label, ColumnData[] Features, TrainingRows Rows)
{
    /// <summary>Reads the rows that have a label and a weight above zero.</summary>
    public static TrainingTable Read(
        IDataView data,
        ColumnBinding label,
        ColumnBinding[] features,
        ScalarBinding? weight,
        CancellationToken cancellation
    )
    {
        ColumnBinding[] all = weight is null ? [label, .. features] : [label, weight, .. features];
        using DataViewRowCursor cursor = data.GetRowCursor(
            all.SelectMany(binding => binding.Inputs).Distinct().Select(name => data.Schema[name])
        );
        var reader = new RowReader(cursor);
        ColumnData labels = label.CreateData();
        ColumnData[] columns = Array.ConvertAll(features, feature => feature.CreateData());
        Func<bool> appendLabel = labels.CreateAppender(reader, ReadPurpose.Label);
        Func<bool>[] appendFeatures = Array.ConvertAll(columns, column =>
            column.CreateAppender(reader, ReadPurpose.Feature)
        );
        Func<double>? readWeight = weight?.CreateReader(reader, ReadPurpose.Feature);
        var (positions, weights) = (new List<int>(), new List<double>());
        ColumnBinding reading = label;
        int position = 0;
        try
        {
            for (; cursor.MoveNext(); position++)
            {
                cancellation.ThrowIfCancellationRequested();
                reader.Advance();
                reading = label;
                if (position == Limits.Rows)
                    throw new InvalidObjectException($"the data has more than the limit of {Limits.Rows} rows");
                bool hasLabel = appendLabel();
                reading = weight ?? label;
                double rowWeight = !hasLabel ? 0 : readWeight?.Invoke() ?? 1;
                if (rowWeight is not >= 0)
                    throw new InvalidObjectException("the weight is negative or missing");
                if (rowWeight < TrainingRows.LeastWeight)
                {
                    labels.RemoveLast();
                    continue;
                }

                positions.Add(position);
                weights.Add(rowWeight);
                for (int feature = 0; feature < features.Length; feature++)
                {
                    reading = features[feature];
                    appendFeatures[feature]();
                }
            }
        }
        catch (InvalidObjectException invalid)
        {
            throw Complaints.BadCell(reading.Name, position, invalid.Message);
        }

        return positions.Count > 0
            ? new TrainingTable(labels, columns, new TrainingRows(position, [.. positions], [.. weights]))
            : throw new InvalidDataException(
                position == 0
                    ? $"There are no usable rows: the data is empty, so column '{label.Name}' has no label to learn from."
                    : $"There are no usable rows: none of the {position} rows has a label in column '{label.Name}'{(weight is null ? "" : " and a weight above 0")}."
            );
    }

    public static TrainingTable Load(ModelReader reader)
    {
        var table = new TrainingTable(
            ColumnData.Load(reader),
            reader.ReadList(() => ColumnData.Load(reader), Limits.Columns),
            TrainingRows.Load(reader)
        );
        ModelReader.Require(
            table.Features.Append(table.Label).All(column => column.Count == table.Rows.Weights.Length),
            "its columns differ in length"
        );
        return table;
    }

    public void Save(ModelWriter writer)
    {
        Label.Save(writer);
        writer.WriteList(Features, feature => feature.Save(writer));
        Rows.Save(writer);
    }

    /// <summary>
    /// The columns as the engine sees them. The same table always gives the same result, on any machine.
    /// </summary>
    public (TrainedLabel Label, TrainingSet Data) Fit(Workers workers)
    {
        TrainedLabel label = Label.FitLabel();
        return (
            label,
            new TrainingSet(
                workers.Map(Features.Length, feature => Features[feature].FitFeature()),
                label.Labels,
                Rows.Weights
            )
        );
    }

    /// <summary>
    /// Runs a step of training, and gives a complaint about an object the column and the rows that it concerns.
    /// </summary>
    public T Explaining<T>(Func<T> step) =>
        Complaints.Explaining(step, Label.Binding.Name, name =>
            Features
                .Append(Label)
                .Where(column => column.Binding.Name == name)
                .SelectMany(column => Rows.InputPositions.Select((position, row) => (column.Item(row), position)))
        );
}
