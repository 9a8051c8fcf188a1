using FrechForest.Runtime;

namespace FrechForest.Trees;

/// <summary>One feature at one node, as a <see cref="Splitter"/> sees it.</summary>
internal readonly ref struct FeatureAtNode(
    int index,
    ReadOnlySpan<int> present,
    ReadOnlySpan<int> missing,
    int candidates,
    long? view
)
{
    public int Index { get; } = index;

    public ReadOnlySpan<int> Present { get; } = present;

    public ReadOnlySpan<int> Missing { get; } = missing;

    /// <summary>How many candidates to propose.</summary>
    public int Candidates { get; } = candidates;

    /// <summary>The view of them all; null to draw one for each.</summary>
    public long? View { get; } = view;
}

/// <summary>
/// The paper's split function: it enters candidate splits of a feature in a contest. One thread owns it.
/// </summary>
internal abstract class Splitter
{
    public static Splitter Create(TrainingPlan plan, SplitContest contest, double[] weights) =>
        plan.Settings.Splitter switch
        {
            SplitterKind.TwoMeans => new TwoMeansSplitter(plan, contest, weights),
            SplitterKind.PurelyRandom => new PurelyRandomSplitter(plan, contest),
            _ => new RandomPairSplitter(plan, contest),
        };

    public virtual void BeginTree(RandomStream random) { }

    /// <summary>Enters the candidates for a feature whose present objects are not all equal.</summary>
    public abstract void Propose(in FeatureAtNode feature, RandomStream random);
}
