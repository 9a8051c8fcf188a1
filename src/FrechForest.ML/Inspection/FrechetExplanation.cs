using FrechForest.Explanations;
using FrechForest.ML.Inspection;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.ML;

/// <summary>
/// Why one row got its prediction: <see cref="Average"/> and the <see cref="Contributions"/> add up to
/// <see cref="Score"/>, number by number. For a label in a curved or a custom space, whose predictions cannot be added,
/// each has one number: a distance along the way from the average prediction to this one.
/// </summary>
public sealed class FrechetExplanation
{
    private readonly ShapleyValues _shapley;

    internal FrechetExplanation(ExplainedModel explained, long position, FeatureValue[] row, double[]? times)
    {
        (Explained, Position, Row) = (explained, position, row);
        Mean = explained.Model.Learner.CreateScorer().Predict(row);
        ScoreTimes = times ??= explained.TimesOf(Mean);
        Func<object, double[]> CreateReader() =>
            explained.AddsScores ? explained.CreateScoreReader(times) : explained.CreateProgressReader(Mean);

        Func<object, double[]> read = CreateReader();
        Background background = explained.Background;
        Score = Array.AsReadOnly(read(Mean));
        Average = Array.AsReadOnly(background.Average(other => read(background.Means[other])));
        _shapley = new ShapleyValues(explained.Model.Learner, background, row, CreateReader);
        Contributions =
        [
            .. _shapley
                .OfFeatures(Workers.Default)
                .Select((values, feature) => new FrechetContribution(explained.Model.FeatureName(feature), values)),
        ];
    }

    /// <summary>
    /// The row's prediction, laid out like the column <c>Score</c>; for two classes, its <c>Probability</c>.
    /// </summary>
    public IReadOnlyList<double> Score { get; }

    /// <summary>The same numbers, averaged over the background rows.</summary>
    public IReadOnlyList<double> Average { get; }

    /// <summary>The times of a predicted curve's points; empty for other labels.</summary>
    public IReadOnlyList<double> Times => Array.AsReadOnly(ScoreTimes ?? []);

    /// <summary>The share of each feature, in the order of the features.</summary>
    public IReadOnlyList<FrechetContribution> Contributions { get; }

    internal ExplainedModel Explained { get; }

    /// <summary>The row's position in its data.</summary>
    internal long Position { get; }

    internal FeatureValue[] Row { get; }

    internal object Mean { get; }

    internal double[]? ScoreTimes { get; }

    /// <summary>
    /// Divides the contribution of a curve feature among up to 12 stretches of its time. They add up to the whole, and
    /// there are none if the row lacks the curve.
    /// </summary>
    /// <param name="featureName">A curve or trajectory feature; the first, if several have the name.</param>
    /// <exception cref="ArgumentException">The model has no such feature.</exception>
    public IReadOnlyList<(double Start, double End, FrechetContribution Contribution)> GetContributionsOverTime(
        string featureName
    ) =>
        OverTime(FeatureNames.Find(Explained.Model, featureName))
        ?? throw new ArgumentException($"'{featureName}' is not a curve, so it has no times.", nameof(featureName));

    /// <summary>Null if the feature's kind has no time.</summary>
    internal (double Start, double End, FrechetContribution Contribution)[]? OverTime(int feature)
    {
        if (Explained.Model.Features[feature].Stretch is null)
            return null;
        if (Row[feature].Boxed is not { } own)
            return [];
        object[] items = [own, .. Explained.Background.Rows.Select(row => row[feature].Boxed).OfType<object>()];
        if (Explained.Model.Features[feature].Geometry.Divide(items) is not { } stretches)
            return null;
        string name = Contributions[feature].Name;
        return
        [
            .. Explained
                .Run(() => _shapley.OfStretches(feature, stretches, Workers.Default))
                .Select(
                    (values, i) => (stretches.Edges[i], stretches.Edges[i + 1], new FrechetContribution(name, values))
                ),
        ];
    }
}
