using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Spaces.Classes;
using FrechForest.Spaces.Labels;
using FrechForest.Storage;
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

    public override LabelCalibration Calibrate(HeldOutRows heldOut, FrechetOutputOptions outputs) =>
        ClassCalibration.Fit(heldOut, outputs, _labels, binding.ClassCount);

    /// <summary>A region of version 1 is only a radius.</summary>
    public override LabelCalibration LoadCalibration(ModelReader reader, FrechetOutputOptions outputs) =>
        reader.Version == 1 ? new ClassCalibration(null, null) : ClassCalibration.Load(reader);

    public override IEnumerable<OutputColumn> ScoreColumns(LabelOutput output, Calibration calibration)
    {
        string task = binding.IsBinary ? "BinaryClassification" : "MulticlassClassification";
        var fitted = (ClassCalibration?)calibration.ForLabel;
        double? threshold = calibration.Outputs.DecisionThreshold;

        double[]? Probabilities(Prediction prediction)
        {
            double[]? probabilities = prediction.Mean is { } mean ? _labels.Resolve(mean) : null;
            return probabilities is null ? null : fitted?.Scaling?.Apply(probabilities) ?? probabilities;
        }

        // ML.NET expects a binary score whose sign is the decision.
        double Margin(Prediction prediction) =>
            Probabilities(prediction) is [var no, var yes] ? yes - no - ((2 * (threshold ?? 0.5)) - 1) : double.NaN;

        int Decision(Prediction prediction)
        {
            if (prediction.Mean is not { } mean)
                return -1;
            return binding.IsBinary ? (Margin(prediction) > 0 ? 1 : 0) : ClassLabels.Likeliest(mean);
        }

        yield return ClassColumn(
            OutputNames.PredictedLabel,
            Decision,
            ScoreAnnotations.Builder(task, OutputNames.PredictedLabel)
        );
        DataViewSchema.Annotations.Builder score = ScoreAnnotations.Builder(task, OutputNames.Score);
        if (binding.IsBinary)
        {
            double Probability(Prediction prediction) =>
                Math.Clamp(Probabilities(prediction)?[1] ?? double.NaN, LeastProbability, 1 - LeastProbability);
            yield return OutputColumn.Float(OutputNames.Score, Margin) with
            {
                Annotations = score.ToAnnotations(),
            };
            yield return OutputColumn.Float(OutputNames.Probability, Probability) with
            {
                Annotations = ScoreAnnotations.Of(task, OutputNames.Probability),
            };
        }
        else
        {
            NameSlots(score);
            binding.KeyValues?.AddTo(score, "TrainingLabelValues");
            yield return OutputColumn.Floats(OutputNames.Score, output.Layout, Probabilities) with
            {
                Annotations = score.ToAnnotations(),
            };
        }

        if (fitted?.LeastInSet is double least)
            yield return SetColumn(prediction => SetOf(Probabilities(prediction), least, Decision(prediction)));
    }

    public override IEnumerable<OutputColumn> ObservedColumns() =>
        [
            ClassColumn(
                binding.Name,
                prediction => prediction.TrainingRow is int row ? classes[row] : -1,
                new DataViewSchema.Annotations.Builder()
            ),
        ];

    /// <summary>The predicted class is always in the set, which is therefore never empty.</summary>
    private bool[] SetOf(double[]? probabilities, double least, int predicted) =>
        probabilities is null
            ? new bool[binding.ClassCount]
            : [.. probabilities.Select((probability, @class) => probability >= least || @class == predicted)];

    private OutputColumn SetColumn(Func<Prediction, bool[]> setOf)
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        NameSlots(annotations);
        var type = new VectorDataViewType(BooleanDataViewType.Instance, binding.ClassCount);
        return new(
            OutputNames.PredictedSet,
            type,
            prediction => Getters.Vector(() => setOf(prediction)),
            annotations.ToAnnotations()
        );
    }

    private void NameSlots(DataViewSchema.Annotations.Builder annotations)
    {
        if (binding.KeyValues is not { Names: var names })
            return;
        var slotNames = new VBuffer<ReadOnlyMemory<char>>(
            names.Length,
            Array.ConvertAll(names, name => name.AsMemory())
        );
        annotations.Add(
            "SlotNames",
            new VectorDataViewType(TextDataViewType.Instance, names.Length),
            (ref VBuffer<ReadOnlyMemory<char>> target) => slotNames.CopyTo(ref target)
        );
    }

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
