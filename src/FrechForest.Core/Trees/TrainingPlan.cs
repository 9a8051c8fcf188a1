using FrechForest.Runtime;
using FrechForest.Spaces;

namespace FrechForest.Trees;

/// <summary>The data that trees learn from. Every weight is positive.</summary>
internal sealed record TrainingSet(Feature[] Features, LabelSet Labels, double[] Weights)
{
    public int Count => Labels.Count;
}

/// <summary>Settings with their defaults resolved, and the work that all trees share done once.</summary>
internal sealed class TrainingPlan
{
    /// <summary>Objects that are all equally far apart peel off one a level; this keeps that from costing n².</summary>
    public const int DefaultMaximumDepth = 256;

    // A lone tree has no others to average with, so it searches harder.
    private const int LoneTreeEffort = 8;
    private const int FewFeatures = 12;

    public TrainingPlan(
        TrainingSet data,
        TreeSettings settings,
        bool isLoneTree,
        int trees,
        long cacheBytes,
        Workers workers
    )
    {
        (Data, Settings, Cancellation) = (data, settings, workers.Cancellation);
        int features = data.Features.Length;
        bool searchesFully = isLoneTree || settings.ExactVariance || settings.Splitter != SplitterKind.RandomPairs;
        bool classifies = data.Labels.IsCategorical,
            isPlainTable = Array.TrueForAll(data.Features, feature => feature.IsPlain);

        // Among many numbers few tend to matter, and one cheap look at each finds those better than three looks at a
        // third.
        bool looksAtEach =
            isPlainTable
            && !classifies
            && !searchesFully
            && features > FewFeatures
            && settings.FeaturesPerSplit is null;
        FeaturesPerSplit = settings.FeaturesPerSplit
            ?? (isLoneTree || looksAtEach ? features : DefaultFeaturesPerSplit(features, classifies));
        MinimumLeafSize = settings.MinimumLeafSize
            ?? (searchesFully || classifies ? 1 : DefaultLeafSize(data.Count, data.Labels.ObservedShare));
        MaximumDepth = settings.MaximumDepth ?? DefaultMaximumDepth;
        CutsPerFeature = settings.CutsPerFeature
            ?? (int)Math.Ceiling((2 * Math.Pow(data.Count, 1.0 / (features + 2))) - 1e-9);
        bool adapts = !searchesFully && settings.CandidatesPerFeature is null;
        Effort = new SearchEffort(adapts, classifies || isPlainTable, FeaturesPerSplit, MinimumLeafSize);
        Candidates = Array.ConvertAll(data.Features, feature =>
            settings.CandidatesPerFeature
            ?? (
                looksAtEach || (settings.Splitter == SplitterKind.TwoMeans && feature.HasCenters)
                    ? 1
                    : feature.DefaultCandidates * (isLoneTree ? LoneTreeEffort : 1)
            )
        );

        HasMissing = workers.Map(features, feature => data.Features[feature].Identity.Contains(Identities.Missing));
        LabelIdentity = data.Labels.Identity;
        CreateCriterion = data.Labels.PrepareCriterion(settings.ExactVariance, workers);

        // Levels of a tree that a row takes part in: the bootstrap leaves a third out, and samples spare the top ones.
        double levels = 0.63 * Math.Log2(1 + Math.Min(data.Count, adapts ? 2048 : int.MaxValue));
        double searches =
            settings.Splitter == SplitterKind.RandomPairs ? trees * levels * FeaturesPerSplit / features : 0;
        var budget = new DistanceBudget(cacheBytes);
        for (int feature = 0; feature < features; feature++)
            data.Features[feature].Prepare(budget, searches * Candidates[feature], workers);
    }

    public TrainingSet Data { get; }

    public TreeSettings Settings { get; }

    public CancellationToken Cancellation { get; }

    public int FeaturesPerSplit { get; }

    /// <summary>For each feature, the candidate splits to try at a node.</summary>
    public int[] Candidates { get; }

    public int MinimumLeafSize { get; }

    public int MaximumDepth { get; }

    public int CutsPerFeature { get; }

    public SearchEffort Effort { get; }

    /// <summary>
    /// Whether a node also tries the features and views of its nearest ancestors. A set mtry or ntry is kept to the
    /// letter.
    /// </summary>
    public bool InheritsViews => Effort.Adapts && Settings.FeaturesPerSplit is null;

    public bool[] HasMissing { get; }

    public int[] LabelIdentity { get; }

    public Func<double[], SplitCriterion> CreateCriterion { get; }

    /// <summary>
    /// Random splits decorrelate the trees already, so leaving features out pays only where it saves much time.
    /// </summary>
    private static int DefaultFeaturesPerSplit(int features, bool classifies) =>
        Math.Min(features, Math.Max(FewFeatures, classifies ? (int)(2 * Math.Sqrt(features)) : features / 3));

    /// <summary>
    /// 1 below 256 rows, and one more for each eightfold, up to 5. Labels that are mostly gaps need enough rows to fill
    /// them.
    /// </summary>
    private static int DefaultLeafSize(int rows, double observedShare) =>
        Math.Max(Math.Clamp((int.Log2(rows) - 2) / 3, 1, 5), (int)Math.Min(1 / observedShare, rows / 20));
}
