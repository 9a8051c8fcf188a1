using FrechForest.Ensembles;
using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Runtime;

namespace FrechForest.ML.Models;

/// <summary>
/// Everything that training produced. It is immutable, apart from figures that it computes when first asked.
/// </summary>
/// <param name="features">How each feature is read.</param>
/// <param name="label">The training labels.</param>
/// <param name="learner">What predicts.</param>
/// <param name="rows">Where the training rows stood in the input.</param>
/// <param name="fingerprint">Tells whether another model learned from the same data.</param>
internal sealed class FrechetModel(
    ColumnBinding[] features,
    TrainedLabel label,
    ILearner learner,
    TrainingRows rows,
    DataFingerprint fingerprint
)
{
    private HeldOutEstimate? _heldOut;

    public ColumnBinding[] Features => features;

    /// <summary>The features as users count them, with each slot of a sparse vector.</summary>
    public IEnumerable<string> FeatureNames =>
        features.SelectMany(
            (binding, feature) => Enumerable.Range(0, binding.FeatureCount).Select(slot => FeatureName(feature, slot))
        );

    public TrainedLabel Label => label;

    public ILearner Learner => learner;

    /// <summary>The learner's trees, for what only trees offer; null if it has none.</summary>
    public Forest? Forest => learner as Forest ?? (learner as Ensemble)?.Forest;

    /// <summary>For a learner with no trees, some that tell which rows have like errors; null if none do.</summary>
    public Forest? ErrorForest { get; set; }

    /// <summary>The trees over which an <see cref="ErrorScale"/> averages.</summary>
    public Forest? Neighborhoods => Forest ?? ErrorForest;

    /// <summary>Whether it has dropped its held-out predictions, and all else that scoring does not read.</summary>
    public bool IsForScoringOnly { get; init; }

    public TrainingRows Rows => rows;

    public DataFingerprint Fingerprint => fingerprint;

    /// <summary>That of the context that trained the model, or that loaded it.</summary>
    public ModelLog Log { get; set; } = ModelLog.None;

    /// <summary>What the novelty score needs; null in a model whose file was saved without that score.</summary>
    public TrainingSample? Sample { get; set; }

    public static FrechetModel Of(TrainingTable table, TrainedLabel label, ILearner learner, Workers workers) =>
        new(
            Array.ConvertAll(table.Features, column => column.Binding),
            label,
            learner,
            table.Rows,
            DataFingerprint.Of(table, workers)
        )
        {
            Log = table.Log,
            Sample = TrainingSample.Draw(table.Features, table.Rows.Groups),
        };

    /// <summary>A feature's name, with its stretch if its column serves as several features.</summary>
    /// <param name="feature">The feature.</param>
    /// <param name="slot">One slot of a sparse feature, or null for all of it.</param>
    public string FeatureName(int feature, int? slot = null)
    {
        ColumnBinding binding = features[feature];
        bool isAmbiguous =
            binding.Stretch is { } stretch
            && stretch != Stretch.Whole
            && features.Count(other => other.Name == binding.Name) > 1;
        string name = slot is null ? binding.Name : binding.NameOf(slot.Value);
        return isAmbiguous ? $"{name} ({binding.Stretch})" : name;
    }

    /// <summary>The same columns and rows with another learner.</summary>
    public FrechetModel With(ILearner other) =>
        new(features, label, other, rows, fingerprint)
        {
            Log = Log,
            Sample = Sample,
            ErrorForest = ErrorForest,
        };

    public HeldOutEstimate HeldOut(Workers workers) =>
        _heldOut ??= Explaining(() => HeldOutEstimate.Of(learner, workers));

    /// <summary>Runs work on the labels, and gives an error about one its column and row.</summary>
    public T Explaining<T>(Func<T> step) =>
        DataErrors.Explaining(step, label.Binding.Name, _ =>
            rows.InputPositions.Select((position, row) => ((object?)label.Item(row), position))
        );
}
