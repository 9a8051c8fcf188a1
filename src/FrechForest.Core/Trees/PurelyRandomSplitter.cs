using FrechForest.Runtime;
using FrechForest.Spaces;

namespace FrechForest.Trees;

/// <summary>Applies cuts that were drawn before the tree began, so the partition owes nothing to the labels.</summary>
internal sealed class PurelyRandomSplitter(TrainingPlan plan, SplitContest contest) : Splitter
{
    private RandomCuts[] _cuts = [];

    public override void BeginTree(RandomStream random) =>
        _cuts = Array.ConvertAll(plan.Data.Features, feature => feature.DrawCuts(plan.CutsPerFeature, random));

    public override void Propose(in FeatureAtNode feature, RandomStream random)
    {
        var split = new Split { Feature = feature.Index };
        if (!contest.HasWinner && _cuts[feature.Index].TryDraw(feature.Present, random, contest.Centers, ref split))
            contest.Try(split, feature.Present, feature.Missing);
    }
}
