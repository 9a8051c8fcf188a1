using FrechForest.ML.Columns;
using FrechForest.Spaces.Labels;
using FrechForest.Spaces.Points;

namespace FrechForest.ML.Kinds.Points;

/// <summary>A point of a <see cref="PointSpace"/>.</summary>
internal sealed class PointLabel(PointBinding binding, double[][] points, LabelSet<double[]> labels) : TrainedLabel
{
    public override ColumnBinding Binding => binding;

    public override LabelSet Labels => labels;

    public override object Item(int row) => points[row];

    public override object Present(object mean) => binding.Present(labels.Resolve(mean));

    public override IEnumerable<OutputColumn> ScoreColumns(LabelOutput output, Calibration calibration) =>
        [
            OutputColumn.Floats(OutputNames.Score, output.Layout, prediction =>
                prediction.Mean is { } mean ? binding.Space!.Decode(labels.Resolve(mean)) : null
            ),
        ];

    public override IEnumerable<OutputColumn> ObservedColumns() =>
        [
            OutputColumn.Floats(binding.Name, binding.Layout, prediction =>
                prediction.TrainingRow is int row ? binding.SlotsOfLabel(points[row]) : null
            ),
        ];
}
