using FrechForest.ML.Columns;
using FrechForest.Spaces.Labels;

namespace FrechForest.ML.Kinds.Custom;

/// <summary>An object of a user's space.</summary>
internal sealed class CustomLabel<T>(CustomBinding<T> binding, T[] items) : TrainedLabel
    where T : class
{
    public override ColumnBinding Binding => binding;

    public override LabelSet Labels { get; } = new MetricLabels<T>(binding.Space, items, binding.Cell.Equality);

    public override object Item(int row) => items[row];

    public override object Present(object mean) => binding.Present(mean);

    public override IEnumerable<OutputColumn> ScoreColumns(LabelOutput output, Calibration calibration) =>
        [Column(OutputNames.Score, prediction => (T?)prediction.Mean)];

    public override IEnumerable<OutputColumn> ObservedColumns() =>
        [Column(binding.Name, prediction => prediction.TrainingRow is int row ? items[row] : null)];

    private OutputColumn Column(string name, Func<Prediction, T?> item) =>
        new(name, binding.Output.Layout.TypeOf(binding.Output.ItemType), prediction =>
            binding.Cell.Getter(() => item(prediction))
        );
}
