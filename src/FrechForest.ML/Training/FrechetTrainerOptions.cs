using FrechForest.ML.Data;
using FrechForest.Trees;

namespace FrechForest.ML;

/// <summary>
/// The options that all Fréchet trainers share. A trainer copies them when it is created. Null means the default.
/// </summary>
public abstract class FrechetTrainerOptions
{
    private const string DefaultLabel = "Label";
    private const string DefaultFeatures = "Features";

    private protected FrechetTrainerOptions() { }

    /// <summary>What to predict: the paper's output Y. By default <see cref="LabelColumnName"/>.</summary>
    public FrechetColumn? Label { get; set; }

    /// <summary>
    /// What to predict from: the paper's inputs X. By default <see cref="FeatureColumnName"/>.
    /// </summary>
    public IReadOnlyList<FrechetColumn>? Features { get; set; }

    /// <summary>
    /// The column to predict, read as its type suggests; "Label" by default. Set this or <see cref="Label"/>.
    /// </summary>
    public string LabelColumnName { get; set; } = DefaultLabel;

    /// <summary>
    /// The column to predict from: a scalar for each slot of a fixed vector, or one curve if its length varies;
    /// "Features" by default. Set this or <see cref="Features"/>.
    /// </summary>
    public string FeatureColumnName { get; set; } = DefaultFeatures;

    /// <summary>A numeric column with each row's weight. Rows of weight 0 are skipped.</summary>
    public string? ExampleWeightColumnName { get; set; }

    /// <summary>
    /// For classification, whether to weigh the rows so that every class has the same total weight. Rare classes are
    /// then predicted more often, and probabilities and held-out figures describe a population with equal classes.
    /// </summary>
    public bool BalanceClasses { get; set; }

    /// <summary>
    /// A column whose value is shared by rows that belong together, such as those of one subject or site. They are
    /// drawn and held out together, so that out-of-bag figures, importance, regions, pruning and tuning describe new
    /// subjects.
    /// </summary>
    public string? SamplingKeyColumnName { get; set; }

    /// <summary>
    /// The number of features drawn at each node: the paper's mtry. By default a lone tree uses all, and a forest all
    /// up to 12. Of more it uses a third, or for classes twice their square root, but at least 12; regression on
    /// scalars and categories alone uses all.
    /// </summary>
    public int? FeaturesPerSplit { get; set; }

    /// <summary>
    /// The number of candidate splits for each drawn feature: the paper's ntry. From n(n−1)/2, every pair of a node's n
    /// rows is tried. With 2-means it is the number of starts. The default depends on the kind of feature, a curve's
    /// length and the size of the node.
    /// </summary>
    public int? CandidatesPerFeature { get; set; }

    /// <summary>
    /// The fewest rows in a leaf, each counted as often as the bootstrap drew it. The paper grows maximal trees, which
    /// is 1. That is the default too, except in a regression forest with the default splitter and variance, where it is
    /// 2 from 256 rows and one more for each eightfold, up to 5, and more for labels that are mostly gaps.
    /// </summary>
    public int? MinimumExampleCountPerLeaf { get; set; }

    /// <summary>The most splits between the root and a leaf; 256 by default. The paper has no limit.</summary>
    public int? MaximumDepth { get; set; }

    /// <summary>The paper's split function; <see cref="FrechetSplitter.RandomPairs"/> by default.</summary>
    public FrechetSplitter Splitter { get; set; }

    /// <summary>
    /// For <see cref="FrechetSplitter.PurelyRandom"/>, the cuts drawn on each feature: the paper's kₙ. The default for
    /// n rows and p features is 2·n^(1/(p+2)).
    /// </summary>
    public int? CutsPerFeature { get; set; }

    /// <summary>How the paper's Fréchet variance is computed; <see cref="FrechetVariance.Fast"/> by default.</summary>
    public FrechetVariance Variance { get; set; }

    /// <summary>What scoring gives beyond the plain prediction.</summary>
    public FrechetOutputOptions? Outputs { get; set; }

    /// <summary>
    /// The seed, which with the data and options decides the model. By default it is drawn from the <c>MLContext</c>.
    /// </summary>
    public int? Seed { get; set; }

    /// <summary>The number of threads; by default one for each processor. It does not change the model.</summary>
    public int? NumberOfThreads { get; set; }

    /// <summary>
    /// The memory for distances that all trees share, in megabytes; 512 by default. Beyond it they are computed on
    /// demand, with the same result.
    /// </summary>
    public int DistanceCacheMegabytes { get; set; } = 512;

    /// <summary>Told after each tree, on the thread that grew it, one call at a time.</summary>
    public IProgress<FrechetProgress>? Progress { get; set; }

    /// <summary>Stops training with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; set; }

    internal long CacheBytes => (long)DistanceCacheMegabytes << 20;

    /// <summary>A checked copy that later changes to this object do not reach.</summary>
    internal static T Snapshot<T>(T options)
        where T : FrechetTrainerOptions
    {
        ArgumentNullException.ThrowIfNull(options);
        var copy = (T)options.MemberwiseClone();
        copy.Features = options.Features is null ? null : [.. options.Features];
        copy.Check();
        return copy;
    }

    internal TreeSettings ToTreeSettings(int seed) =>
        new()
        {
            Seed = seed,
            FeaturesPerSplit = FeaturesPerSplit,
            CandidatesPerFeature = CandidatesPerFeature,
            MinimumLeafSize = MinimumExampleCountPerLeaf,
            MaximumDepth = MaximumDepth,
            CutsPerFeature = CutsPerFeature,
            Splitter = (SplitterKind)Splitter,
            ExactVariance = Variance == FrechetVariance.Exact,
        };

    private protected virtual void Check()
    {
        if (Features is not null && (Features.Count == 0 || Features.Contains(null)))
            throw OptionChecks.OutOfRange(nameof(Features), null, "must list at least one column, and no null");
        CheckColumnName(LabelColumnName, DefaultLabel, Label is null ? null : [Label], nameof(LabelColumnName));
        CheckColumnName(FeatureColumnName, DefaultFeatures, Features, nameof(FeatureColumnName));
        OptionChecks.InRange(FeaturesPerSplit, 1, Limits.Columns, nameof(FeaturesPerSplit));
        OptionChecks.InRange(CandidatesPerFeature, 1, int.MaxValue, nameof(CandidatesPerFeature));
        OptionChecks.InRange(MinimumExampleCountPerLeaf, 1, int.MaxValue, nameof(MinimumExampleCountPerLeaf));
        OptionChecks.InRange(MaximumDepth, 1, int.MaxValue, nameof(MaximumDepth));
        OptionChecks.InRange(CutsPerFeature, 1, Limits.Cuts, nameof(CutsPerFeature));
        OptionChecks.InRange(NumberOfThreads, 1, int.MaxValue, nameof(NumberOfThreads));
        OptionChecks.InRange(DistanceCacheMegabytes, 0, int.MaxValue, nameof(DistanceCacheMegabytes));
        OptionChecks.Defined(Splitter, nameof(Splitter));
        OptionChecks.Defined(Variance, nameof(Variance));
    }

    /// <summary>A name that the described columns overrule would be ignored in silence.</summary>
    private static void CheckColumnName(
        string name,
        string defaultName,
        IReadOnlyList<FrechetColumn>? described,
        string option
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(name, option);
        if (name != defaultName && described?.FirstOrDefault(column => column.Name != name) is { } other)
            throw new ArgumentException(
                $"{option} is '{name}', but a FrechetColumn names '{other.Name}' in its place. Set only one of them.",
                option
            );
    }
}
