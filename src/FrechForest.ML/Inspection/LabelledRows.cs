using FrechForest.Explanations;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Models;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using FrechForest.Storage;
using Microsoft.ML;

namespace FrechForest.ML.Inspection;

/// <summary>Reads rows with their labels, to measure a model's error on them as their features are permuted.</summary>
internal static class LabelledRows
{
    public static GroupImportance Read(ExplainedModel explained, IDataView data, string? weightColumn)
    {
        FrechetModel model = explained.Model;
        ColumnBinding label = model.Label.Binding;
        label.Check(new InputSchema(data.Schema));
        ColumnData labels = label.CreateData();
        var (rows, weights) = (new List<FeatureValue[]>(), new List<double>());
        var positions = new List<long>();
        using (
            var stream = new RowStream(
                model,
                data,
                weightColumn is null ? label.Inputs : label.Inputs.Append(weightColumn)
            )
        )
        {
            Func<bool> appendLabel = labels.CreateAppender(stream.Reader, ReadPurpose.Label);
            Func<double> readWeight = stream.CreateWeightReader(weightColumn);
            while (stream.MoveNext())
            {
                double weight = stream.Read(label.Name, appendLabel) ? readWeight() : 0;
                if (weight < TrainingRows.LeastWeight)
                {
                    labels.RemoveLast();
                    continue;
                }

                rows.Add(stream.ReadFeatures());
                weights.Add(weight);
                positions.Add(stream.Position);
            }
        }

        if (rows.Count < 2)
            throw new InvalidDataException($"Permuting needs at least two rows with a label in column '{label.Name}'.");
        if (TrainingRowsAmong(model, labels, positions) is not { } own)
            return new(
                [.. rows],
                [.. weights],
                () => NewRowLoss(explained, labels),
                model.Learner.Seed,
                Workers.Default
            );
        if (model.Learner is not Forests.Forest { HasHeldOutPredictions: true } forest)
        {
            throw new InvalidOperationException(
                "These are the model's training rows, on which even noise would seem important. Only a forest with "
                    + "ComputeOutOfBag can hold them out, so give the explainer rows that this model has not seen."
            );
        }

        return new(
            Array.ConvertAll(own, row => rows[row]),
            Array.ConvertAll(own, row => weights[row]),
            () => GroupImportance.OutOfBagLoss(forest),
            model.Learner.Seed,
            Workers.Default
        );
    }

    /// <summary>
    /// Where each training row is among the rows read, if every training label stands at its old position; otherwise
    /// null.
    /// </summary>
    private static int[]? TrainingRowsAmong(FrechetModel model, ColumnData labels, List<long> positions)
    {
        int[] rows = Array.ConvertAll(model.Rows.InputPositions, position => positions.BinarySearch(position));
        if (rows.Any(row => row < 0))
            return null;
        string Hash(IEnumerable<object?> items) =>
            ModelWriter.Hash(writer => labels.Binding.WriteObjects(writer, [.. items]));
        bool areSame =
            Hash(rows.Select(labels.Item)) == Hash(Enumerable.Range(0, rows.Length).Select(model.Label.Item));
        return areSame ? rows : null;
    }

    private static RowLoss NewRowLoss(ExplainedModel explained, ColumnData labels)
    {
        FrechetModel model = explained.Model;
        IRowScorer scorer = model.Learner.CreateScorer();
        if (model.Label.CreateJointLoss(labels) is { } jointLoss)
            return (row, features) => jointLoss(row, scorer.Predict(features));
        if (model.Learner.Labels.IsCategorical)
        {
            return (row, features) =>
                model.Label.Present(scorer.Predict(features)).Equals(labels.Binding.Present(labels.Item(row)!)) ? 0 : 1;
        }

        ScoredRow scored = explained.CreateScoredRow();
        Func<object, double> lossOf = labels.Binding.CreateLossReader(
            scored.Reader,
            new InputSchema(scored.Schema),
            OutputNames.Score,
            OutputNames.ScoreTimes
        );
        return (row, features) =>
        {
            scored.Show(scorer.Predict(features));
            return lossOf(labels.Item(row)!);
        };
    }
}
