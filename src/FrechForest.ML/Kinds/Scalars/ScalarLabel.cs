using FrechForest.ML.Columns;
using FrechForest.Spaces.Labels;

namespace FrechForest.ML.Kinds.Scalars;

/// <summary>A number.</summary>
internal sealed class ScalarLabel(ScalarBinding binding, double[] values) : TrainedLabel
{
    private readonly VectorLabels _labels = new(Array.ConvertAll(values, value => new[] { value }), 1);

    public override ColumnBinding Binding => binding;

    public override LabelSet Labels => _labels;

    public override object Item(int row) => values[row];

    public override object Present(object mean) => Value(mean);

    public override IEnumerable<OutputColumn> ScoreColumns(LabelOutput output, PredictionRegion? region)
    {
        yield return OutputColumn.Float(OutputNames.Score, prediction => Value(prediction.Mean)) with
        {
            Annotations = ScoreAnnotations.Of("Regression", OutputNames.Score),
        };
        if (region is null)
            yield break;
        yield return OutputColumn.Float(OutputNames.LowerBound, prediction => Value(prediction.Mean) - region.Radius);
        yield return OutputColumn.Float(OutputNames.UpperBound, prediction => Value(prediction.Mean) + region.Radius);
    }

    public override IEnumerable<OutputColumn> ObservedColumns() =>
        [OutputColumn.Float(binding.Name, prediction => prediction.TrainingRow is int row ? values[row] : double.NaN)];

    private double Value(object? mean) => mean is null ? double.NaN : _labels.Resolve(mean)[0];
}
