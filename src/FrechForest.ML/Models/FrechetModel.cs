using FrechForest.Forests;
using FrechForest.Runtime;
using FrechForest.Trees;

namespace FrechForest.ML;

/// <summary>
/// Everything that training produced. It is immutable, apart from figures that it computes when first asked.
/// </summary>
/// <param name="features">How each feature is read.</param>
/// <param name="label">The training labels.</param>
/// <param name="forest">The trees.</param>
/// <param name="settings">The options that shaped the trees.</param>
/// <param name="rows">Where the training rows stood in the input.</param>
/// <param name="fingerprint">Tells whether another model learned from the same data.</param>
internal sealed class FrechetModel(
    ColumnBinding[] features,
    TrainedLabel label,
    Forest forest,
    ForestSettings settings,
    TrainingRows rows,
    DataFingerprint fingerprint
)
{
    private OutOfBagEstimate? _outOfBag;

    public ColumnBinding[] Features => features;

    public TrainedLabel Label => label;

    public Forest Forest => forest;

    public ForestSettings Settings => settings;

    public TrainingRows Rows => rows;

    public DataFingerprint Fingerprint => fingerprint;

    /// <summary>The model of freshly grown trees, which it takes over.</summary>
    public static FrechetModel Of(
        TrainingTable table,
        TrainedLabel label,
        TrainingSet data,
        BaggedTree[] trees,
        ForestSettings settings,
        Workers workers
    ) =>
        new(
            Array.ConvertAll(table.Features, column => column.Binding),
            label,
            ForestAssembly.FromTraining(data, trees, settings.Trees.ExactVariance, workers),
            settings,
            table.Rows,
            DataFingerprint.Of(table, workers)
        );

    public OutOfBagEstimate OutOfBag(Workers workers) =>
        _outOfBag ??= Explaining(() => OutOfBagEstimate.Of(forest, workers));

    /// <summary>Runs work on the labels, and gives a complaint about one its column and row.</summary>
    public T Explaining<T>(Func<T> step) =>
        Complaints.Explaining(step, label.Binding.Name, _ =>
            rows.InputPositions.Select((position, row) => ((object?)label.Item(row), position))
        );
}
