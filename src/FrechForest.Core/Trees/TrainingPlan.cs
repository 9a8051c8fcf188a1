using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;

namespace FrechForest.Trees;

/// <summary>Settings with their defaults resolved, and the work that all trees share done once.</summary>
internal sealed class TrainingPlan
{
    /// <summary>Objects that are all equally far apart peel off one a level; this keeps that from costing n².</summary>
    public const int DefaultMaximumDepth = 256;

    private TrainingPlan(
        TrainingSet data,
        TreeSettings settings,
        SearchStrategy strategy,
        int trees,
        long cacheBytes,
        Workers workers
    )
    {
        (Data, Settings, Strategy, Cancellation) = (data, settings, strategy, workers.Cancellation);
        Candidates = [.. data.Features.Select(strategy.CandidatesFor)];
        HasMissing = workers.Map(data.Features.Length, feature =>
            data.Features[feature].Identity.Contains(Identities.Missing)
        );
        LabelIdentity = data.Labels.Identity;
        CreateCriterion = data.Labels.PrepareCriterion(settings.ExactVariance, workers);
        bool ignoresLabels = settings.Splitter == SplitterKind.PurelyRandom;
        LearningFeatures =
        [
            .. Enumerable
                .Range(0, data.Features.Length)
                .Where(i => data.Features[i].LearnsFromLabels && !ignoresLabels),
        ];
        SketchedLabels = LearningFeatures.Length > 0 ? LabelSketch.Of(data.Labels, workers) : [];

        var budget = new DistanceBudget(cacheBytes);
        double searches = SearchesPerRowAndFeature(trees);
        void Prepare(bool warping, double searchesPerRow)
        {
            for (int feature = 0; feature < data.Features.Length; feature++)
            {
                if (data.Features[feature].HasWarpingViews == warping)
                    data.Features[feature].Prepare(budget, searchesPerRow * Candidates[feature], workers);
            }
        }

        // No warped distance is cached before the pilot has said that the trees need them.
        Prepare(warping: false, searches);
        Prepare(warping: true, searchesPerRow: 0);
        bool mayDropWarping = strategy.TestsWarping && Array.Exists(data.Features, feature => feature.HasWarpingViews);
        if (mayDropWarping && WarpingPilot.ShowsWarpingNeedless(this, workers))
            Strategy = strategy with { WarpsTime = false };
        else
            Prepare(warping: true, searches);
    }

    public TrainingSet Data { get; }

    public TreeSettings Settings { get; }

    public SearchStrategy Strategy { get; private set; }

    public bool IsForLoneTree { get; private init; }

    public CancellationToken Cancellation { get; }

    /// <summary>For each feature, the candidate splits to try at a node.</summary>
    public int[] Candidates { get; }

    public int MinimumLeafSize => Strategy.MinimumLeafSize;

    public int MaximumDepth => Settings.MaximumDepth ?? DefaultMaximumDepth;

    /// <summary>For purely random trees. The default is the rate at which the paper proves them consistent.</summary>
    public int CutsPerFeature =>
        Settings.CutsPerFeature
        ?? (int)Math.Ceiling((2 * Math.Pow(Data.Count, 1.0 / (Data.Features.Length + 2))) - 1e-9);

    public bool[] HasMissing { get; }

    public int[] LabelIdentity { get; }

    /// <summary>The features that learn from each tree's labels before it grows.</summary>
    public int[] LearningFeatures { get; }

    /// <summary>The labels as those features see them.</summary>
    public double[][] SketchedLabels { get; }

    public Func<double[], SplitCriterion> CreateCriterion { get; }

    public static TrainingPlan ForForest(
        TrainingSet data,
        TreeSettings settings,
        int trees,
        long cacheBytes,
        Workers workers
    ) => new(data, settings, SearchStrategy.ForForest(data, settings), trees, cacheBytes, workers);

    /// <summary>
    /// For one tree, which is grown again for each of <paramref name="folds"/> to choose how far to prune it.
    /// </summary>
    public static TrainingPlan ForLoneTree(
        TrainingSet data,
        TreeSettings settings,
        int folds,
        long cacheBytes,
        Workers workers
    ) =>
        new(data, settings, SearchStrategy.ForLoneTree(data, settings), folds + 1, cacheBytes, workers)
        {
            IsForLoneTree = true,
        };

    /// <summary>The same shared work, under a strategy that gives each feature as many candidates.</summary>
    public TrainingPlan With(SearchStrategy strategy)
    {
        var copy = (TrainingPlan)MemberwiseClone();
        copy.Strategy = strategy;
        return copy;
    }

    /// <summary>
    /// About how often a row is compared with other training rows, which tells whether caching distances pays.
    /// </summary>
    private double SearchesPerRowAndFeature(int trees)
    {
        if (Settings.Splitter != SplitterKind.RandomPairs)
            return 0;

        // The bootstrap leaves a third of the rows out, and ranking on samples spares them the top levels.
        int rows = Strategy.Effort == SearchEffort.Exhaustive ? Data.Count : Math.Min(Data.Count, 2048);
        double levels = 0.63 * Math.Log2(1 + rows);
        return trees * levels * Strategy.FeaturesPerSplit / Data.Features.Length;
    }
}
