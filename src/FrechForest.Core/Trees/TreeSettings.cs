namespace FrechForest.Trees;

/// <summary>How candidate splits are found. The numbers are part of the model format.</summary>
internal enum SplitterKind
{
    RandomPairs = 0,
    TwoMeans = 1,
    PurelyRandom = 2,
}

/// <summary>
/// Everything but the data that decides what a tree looks like. Null leaves a choice to <see cref="TrainingPlan"/>.
/// </summary>
internal sealed record TreeSettings
{
    public int Seed { get; init; }

    public int? FeaturesPerSplit { get; init; }

    public int? CandidatesPerFeature { get; init; }

    public int? MinimumLeafSize { get; init; }

    public int? MaximumDepth { get; init; }

    public int? CutsPerFeature { get; init; }

    public SplitterKind Splitter { get; init; }

    public bool ExactVariance { get; init; }
}
