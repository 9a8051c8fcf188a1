using FrechForest.ML;
using FrechForest.ML.Columns;
using FrechForest.ML.Inspection;
using FrechForest.ML.Models;
using FrechForest.ML.Transformers;

namespace Microsoft.ML;

/// <summary>Adds the novelty score to a Fréchet model that was saved without it.</summary>
public static class FrechetNoveltyExtensions
{
    /// <summary>
    /// The same model with <see cref="FrechetOutputOptions.Novelty"/> set. A loaded model needs this, because its file
    /// holds the rows that the score compares with only if the score was asked for.
    /// </summary>
    /// <typeparam name="TModel">The type of the model.</typeparam>
    /// <param name="model">The model.</param>
    /// <param name="trainingData">The rows that it was trained on, in their order. Their labels are not needed.</param>
    /// <exception cref="ArgumentException">The data has another number of rows than the training data had.</exception>
    public static TModel WithNovelty<TModel>(this TModel model, IDataView trainingData)
        where TModel : FrechetTransformer
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(trainingData);
        model.RequireWhole("Adding the novelty score");
        TrainingRows rows = model.Trained.Rows;
        ColumnData[] columns = Array.ConvertAll(model.Trained.Features, binding => binding.CreateData());
        using var stream = new RowStream(model.Trained, trainingData, []);
        Func<bool>[] appenders = Array.ConvertAll(columns, column =>
            column.CreateAppender(stream.Reader, ReadPurpose.Scoring)
        );
        int count = 0;
        for (; stream.MoveNext(); count++)
        {
            bool wasUsed = Array.BinarySearch(rows.InputPositions, count) >= 0;
            for (int feature = 0; wasUsed && feature < columns.Length; feature++)
                stream.Read(columns[feature].Binding.Name, appenders[feature]);
        }

        if (count != rows.InputCount)
        {
            throw new ArgumentException(
                $"The data has {count} rows, and the model's training data had {rows.InputCount}.",
                nameof(trainingData)
            );
        }

        FrechetModel sampled = model.Trained.With(model.Trained.Learner);
        sampled.Sample = TrainingSample.Draw(columns, rows.Groups);
        TrainingSample.Require(sampled.Sample);
        Calibration calibration = model.Calibration with { Outputs = model.Outputs with { Novelty = true } };
        return (TModel)TransformerCodec.Create(sampled, calibration, (model as FrechetTreeTransformer)?.PruningPath);
    }
}
