using FrechForest.Learning;
using FrechForest.Spaces.Features;

namespace FrechForest.Trees;

/// <summary>
/// How trees search for their splits, where the user's options do not say. Each strategy is one method here.
/// </summary>
/// <param name="FeaturesPerSplit">The paper's mtry.</param>
/// <param name="CandidatesFor">The paper's ntry, for a feature.</param>
/// <param name="MinimumLeafSize">The fewest rows in a leaf.</param>
/// <param name="Effort">How the search adapts to a node's size.</param>
/// <param name="InheritsViews">Whether a node also tries the features and views of its nearest ancestors.</param>
internal sealed record SearchStrategy(
    int FeaturesPerSplit,
    Func<Feature, int> CandidatesFor,
    int MinimumLeafSize,
    SearchEffort Effort,
    bool InheritsViews
)
{
    private const int FewFeatures = 12;

    /// <summary>Whether a <see cref="WarpingPilot"/> may turn <see cref="WarpsTime"/> off.</summary>
    public bool TestsWarping { get; init; } = true;

    /// <summary>Whether candidates may compare curves under a warping of time.</summary>
    public bool WarpsTime { get; init; } = true;

    /// <summary>A lone tree has no others to average with, so it tries every feature, eight times as hard.</summary>
    public static SearchStrategy ForLoneTree(TrainingSet data, TreeSettings settings) =>
        Exhaustive(data.Features.Length, settings.Splitter, candidateFactor: 8).With(settings);

    public static SearchStrategy ForForest(TrainingSet data, TreeSettings settings)
    {
        if (settings.ExactVariance || settings.Splitter != SplitterKind.RandomPairs)
            return Exhaustive(DefaultFeaturesPerSplit(data), settings.Splitter, candidateFactor: 1).With(settings);
        if (data.Labels.IsCategorical)
            return Classification(data).With(settings);
        if (!Array.TrueForAll(data.Features, feature => feature.IsCheap))
            return Regression(data, SearchEffort.Economical).With(settings);
        if (data.Features.Length > FewFeatures && settings.FeaturesPerSplit is null)
            return WideTableRegression(data).With(settings);
        return Regression(data, SearchEffort.Thorough).With(settings);
    }

    /// <summary>
    /// The paper's search: maximal trees, and no short cut at any node. 2-means needs only one start.
    /// </summary>
    private static SearchStrategy Exhaustive(int featuresPerSplit, SplitterKind splitter, int candidateFactor) =>
        new(
            featuresPerSplit,
            feature =>
                splitter == SplitterKind.TwoMeans && feature.HasCenters
                    ? 1
                    : candidateFactor * feature.DefaultCandidates,
            MinimumLeafSize: 1,
            SearchEffort.Exhaustive,
            InheritsViews: false
        )
        {
            TestsWarping = false,
        };

    private static SearchStrategy Classification(TrainingSet data) =>
        new(
            DefaultFeaturesPerSplit(data),
            feature => feature.DefaultCandidates,
            LeafSizeForWeights(data.Weights),
            SearchEffort.Thorough,
            InheritsViews: true
        );

    private static SearchStrategy Regression(TrainingSet data, SearchEffort effort) =>
        new(
            DefaultFeaturesPerSplit(data),
            feature => feature.DefaultCandidates,
            RegressionLeafSize(data),
            effort,
            InheritsViews: true
        );

    /// <summary>
    /// Among many numbers few tend to matter, and one look at each finds those better than three looks at a third.
    /// </summary>
    private static SearchStrategy WideTableRegression(TrainingSet data) =>
        Regression(data, SearchEffort.Thorough) with
        {
            FeaturesPerSplit = data.Features.Length,
            CandidatesFor = _ => 1,
        };

    /// <summary>
    /// Random splits decorrelate the trees already, so leaving features out pays only where it saves much time.
    /// </summary>
    private static int DefaultFeaturesPerSplit(TrainingSet data)
    {
        int features = data.Features.Length;
        int customary = data.Labels.IsCategorical ? (int)(2 * Math.Sqrt(features)) : features / 3;
        return Math.Min(features, Math.Max(FewFeatures, customary));
    }

    /// <summary>
    /// 1 below 256 rows, and one more for each eightfold, up to 5. Labels that are mostly gaps need enough rows to fill
    /// them.
    /// </summary>
    private static int RegressionLeafSize(TrainingSet data)
    {
        int forRows = Math.Max(Math.Clamp((int.Log2(data.Count) - 2) / 3, 1, 5), data.Labels.LeafSize);
        int forGaps = (int)Math.Min(1 / data.Labels.ObservedShare, data.Count / 20);
        return Math.Max(Math.Max(forRows, forGaps), LeafSizeForWeights(data.Weights));
    }

    /// <summary>
    /// Unequal weights make a mean as noisy as one of fewer rows, by Kish's design effect, and leaves grow to make up
    /// for it. Equal weights give 1.
    /// </summary>
    private static int LeafSizeForWeights(double[] weights)
    {
        double total = weights.Sum();
        double designEffect = weights.Length * weights.Sum(weight => weight / total * (weight / total));
        return (int)Math.Max(1, Math.Min(Math.Round(designEffect * designEffect), weights.Length / 100));
    }

    /// <summary>
    /// The user's own mtry and ntry are kept to the letter, so they turn off what would add or save candidates.
    /// </summary>
    private SearchStrategy With(TreeSettings settings)
    {
        SearchStrategy strategy = this with { MinimumLeafSize = settings.MinimumLeafSize ?? MinimumLeafSize };
        if (settings.FeaturesPerSplit is int features)
            strategy = strategy with { FeaturesPerSplit = features, InheritsViews = false };
        if (settings.CandidatesPerFeature is int candidates)
            strategy = strategy with
            {
                CandidatesFor = _ => candidates,
                Effort = SearchEffort.Exhaustive,
                InheritsViews = false,
            };
        return strategy;
    }
}
