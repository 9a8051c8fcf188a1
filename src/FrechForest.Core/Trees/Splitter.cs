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
/// The paper's split function: it proposes candidate splits of a feature. One thread owns it.
/// </summary>
internal abstract class Splitter
{
    public static Splitter Create(TrainingPlan plan, SplitEvaluator evaluator, double[] weights) =>
        plan.Settings.Splitter switch
        {
            SplitterKind.TwoMeans => new TwoMeansSplitter(plan, evaluator, weights),
            SplitterKind.PurelyRandom => new PurelyRandomSplitter(plan, evaluator),
            _ => new RandomPairSplitter(plan, evaluator),
        };

    public virtual void BeginTree(RandomStream random) { }

    /// <summary>Proposes the candidates for a feature whose present objects are not all equal.</summary>
    public abstract void Propose(in FeatureAtNode feature, RandomStream random);
}
