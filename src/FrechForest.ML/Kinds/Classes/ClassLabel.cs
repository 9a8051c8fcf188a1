using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Spaces.Classes;
using FrechForest.Spaces.Labels;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Classes;

/// <summary>A class, with the columns and annotations that ML.NET's own classifiers give.</summary>
internal sealed class ClassLabel(ClassBinding binding, int[] classes) : TrainedLabel
{
    // A unanimous forest is not certain, and one wrong probability of 0 makes ML.NET's binary log-loss infinite.
    private const double LeastProbability = 1e-6;

    private readonly ClassLabels _labels = new(classes, binding.ClassCount);

    public override ColumnBinding Binding => binding;

    public override LabelSet Labels => _labels;

    public override object Item(int row) => (double)classes[row];

    public override object Present(object mean) => binding.Present((double)ClassLabels.Likeliest(mean));

    public override IEnumerable<OutputColumn> ScoreColumns(LabelOutput output, PredictionRegion? region)
    {
        string task = binding.IsBinary ? "BinaryClassification" : "MulticlassClassification";
        yield return ClassColumn(
            OutputNames.PredictedLabel,
            prediction => prediction.Mean is { } mean ? ClassLabels.Likeliest(mean) : -1,
            ScoreAnnotations.Builder(task, OutputNames.PredictedLabel)
        );
        DataViewSchema.Annotations.Builder score = ScoreAnnotations.Builder(task, OutputNames.Score);
        if (binding.IsBinary)
        {
            // ML.NET expects a score whose sign is the decision.
            yield return OutputColumn.Float(OutputNames.Score, prediction =>
                Probabilities(prediction) is { } both ? both[1] - both[0] : double.NaN
            ) with
            {
                Annotations = score.ToAnnotations(),
            };
            yield return OutputColumn.Float(OutputNames.Probability, prediction =>
                Math.Clamp(Probabilities(prediction)?[1] ?? double.NaN, LeastProbability, 1 - LeastProbability)
            ) with
            {
                Annotations = ScoreAnnotations.Of(task, OutputNames.Probability),
            };
            yield break;
        }

        if (binding.KeyValues is { Names: var names })
        {
            var slotNames = new VBuffer<ReadOnlyMemory<char>>(
                names.Length,
                Array.ConvertAll(names, name => name.AsMemory())
            );
            score.Add(
                "SlotNames",
                new VectorDataViewType(TextDataViewType.Instance, names.Length),
                (ref VBuffer<ReadOnlyMemory<char>> target) => slotNames.CopyTo(ref target)
            );
            binding.KeyValues.AddTo(score, "TrainingLabelValues");
        }

        yield return OutputColumn.Floats(OutputNames.Score, output.Layout, Probabilities) with
        {
            Annotations = score.ToAnnotations(),
        };
    }

    public override IEnumerable<OutputColumn> ObservedColumns() =>
        [
            ClassColumn(
                binding.Name,
                prediction => prediction.TrainingRow is int row ? classes[row] : -1,
                new DataViewSchema.Annotations.Builder()
            ),
        ];

    private double[]? Probabilities(Prediction prediction) =>
        prediction.Mean is { } mean ? _labels.Resolve(mean) : null;

    private OutputColumn ClassColumn(
        string name,
        Func<Prediction, int> classOf,
        DataViewSchema.Annotations.Builder annotations
    )
    {
        binding.KeyValues?.AddTo(annotations);
        return binding.IsBinary
            ? new(
                name,
                BooleanDataViewType.Instance,
                prediction => Getters.Scalar(() => classOf(prediction) == 1),
                annotations.ToAnnotations()
            )
            : new(
                name,
                new KeyDataViewType(typeof(uint), binding.ClassCount),
                prediction => Getters.Scalar(() => (uint)(classOf(prediction) + 1)),
                annotations.ToAnnotations()
            );
    }
}
