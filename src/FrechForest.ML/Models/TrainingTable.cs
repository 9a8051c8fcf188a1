using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Runtime;
using FrechForest.Spaces;
using FrechForest.Storage;
using Microsoft.ML;

namespace FrechForest.ML.Models;

/// <summary>The training data, read once into typed columns.</summary>
internal sealed record TrainingTable(ColumnData Label, ColumnData[] Features, TrainingRows Rows)
{
    /// <summary>Where a model of this table will write its warnings.</summary>
    public ModelLog Log { get; init; } = ModelLog.None;

    /// <summary>The features as users count them, with each slot of a sparse vector.</summary>
    public long FeatureCount => Features.Sum(column => (long)column.Binding.FeatureCount);

    public static void CheckCount(int features)
    {
        if (features > Limits.Columns)
            throw InputSchema.Mismatch($"There are {features} features, and the limit is {Limits.Columns}.");
    }

    /// <summary>Reads the rows that have a label and a weight above zero.</summary>
    public static TrainingTable Read(
        IDataView data,
        ColumnBinding label,
        ColumnBinding[] features,
        ColumnBinding<double>? weight,
        SamplingKeys? keys,
        CancellationToken cancellation
    )
    {
        ColumnBinding[] all = weight is null ? [label, .. features] : [label, weight, .. features];
        IEnumerable<string> inputs = all.SelectMany(binding => binding.Inputs).Append(keys?.Column).OfType<string>();
        using DataViewRowCursor cursor = data.GetRowCursor(inputs.Distinct().Select(name => data.Schema[name]));
        var reader = new RowReader(cursor);
        ColumnData labels = label.CreateData();
        ColumnData[] columns = Array.ConvertAll(features, feature => feature.CreateData());
        Func<bool> appendLabel = labels.CreateAppender(reader, ReadPurpose.Label);
        Func<bool>[] appendFeatures = Array.ConvertAll(columns, column =>
            column.CreateAppender(reader, ReadPurpose.Feature)
        );
        Func<double>? readWeight = weight?.CreateReader(reader, ReadPurpose.Feature);
        var (positions, weights) = (new List<int>(), new List<double>());
        Func<int>? readGroup = keys?.CreateReader(cursor);
        var groups = new List<int>();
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
                if (readGroup is not null)
                    groups.Add(readGroup());
                for (int feature = 0; feature < features.Length; feature++)
                {
                    reading = features[feature];
                    appendFeatures[feature]();
                }
            }
        }
        catch (InvalidObjectException invalid)
        {
            throw DataErrors.BadCell(reading.Name, position, invalid.Message);
        }

        Array.ForEach(all, binding => binding.RefuseIfEmptied());
        if (positions.Count > 0)
            return new TrainingTable(
                labels,
                columns,
                new TrainingRows(position, [.. positions], [.. weights]) { Groups = keys is null ? null : [.. groups] }
            );
        string cause =
            position == 0
                ? $"the data is empty, so column '{label.Name}' has no label to learn from"
                : $"none of the {position} rows has a label in column '{label.Name}'"
                    + (weight is null ? "" : " and a weight above 0");
        throw new InvalidDataException($"There are no usable rows: {cause}.");
    }

    public static TrainingTable Load(ModelReader reader)
    {
        var table = new TrainingTable(
            ColumnCodec.Read(reader),
            reader.ReadList(() => ColumnCodec.Read(reader), Limits.Columns),
            TrainingRows.Load(reader)
        );
        ModelReader.Require(
            table.Features.Append(table.Label).All(column => column.Count == table.Rows.Weights.Length),
            "its columns differ in length"
        );
        return table;
    }

    /// <summary>The table with each feature in the form that its values call for.</summary>
    public TrainingTable Settle(bool allowsSparse)
    {
        ColumnData[] settled = [.. Features.SelectMany(column => column.Binding.Settle(column, allowsSparse))];
        CheckCount(settled.Length);
        return this with { Features = settled };
    }

    public void Save(ModelWriter writer)
    {
        ColumnCodec.Write(writer, Label);
        writer.WriteList(Features, feature => ColumnCodec.Write(writer, feature));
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
            {
                Groups = Rows.Groups,
            }
        );
    }

    /// <summary>
    /// Runs a step of training, and gives an error about an object the column and the rows that it concerns.
    /// </summary>
    public T Explaining<T>(Func<T> step) =>
        DataErrors.Explaining(step, Label.Binding.Name, name =>
            Features
                .Append(Label)
                .Where(column => column.Binding.Name == name)
                .SelectMany(column => Rows.InputPositions.Select((position, row) => (column.Item(row), position)))
        );
}
