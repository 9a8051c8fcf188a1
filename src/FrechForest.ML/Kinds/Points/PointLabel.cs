using FrechForest.ML.Columns;
using FrechForest.Spaces;
using FrechForest.Spaces.Labels;
using FrechForest.Spaces.Points;

namespace FrechForest.ML.Kinds.Points;

/// <summary>A point of a <see cref="PointSpace"/>.</summary>
internal sealed class PointLabel(PointBinding binding, double[][] points) : TrainedLabel
{
    private readonly PointSpace _space = binding.Space!;
    private readonly LabelSet<double[]> _labels = binding.Space!.IsFlat
        ? new VectorLabels(points, binding.Space.Dimension) { Nearest = binding.Space.Nearest }
        : new MetricLabels<double[]>(binding.Space, points, Identities.Points);

    public override ColumnBinding Binding => binding;

    public override LabelSet Labels => _labels;

    public override object Item(int row) => points[row];

    public override object Present(object mean) => binding.Present(_labels.Resolve(mean));

    public override IEnumerable<OutputColumn> ScoreColumns(LabelOutput output, Calibration calibration) =>
        [
            OutputColumn.Floats(OutputNames.Score, output.Layout, prediction =>
                prediction.Mean is { } mean ? _space.Decode(_labels.Resolve(mean)) : null
            ),
        ];

    public override IEnumerable<OutputColumn> ObservedColumns() =>
        [
            OutputColumn.Floats(binding.Name, binding.Layout, prediction =>
                prediction.TrainingRow is int row ? _space.Decode(points[row]) : null
            ),
        ];
}
