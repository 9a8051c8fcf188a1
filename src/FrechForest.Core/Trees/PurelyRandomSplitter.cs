using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Trees;

/// <summary>Applies cuts that were drawn before the tree began, so the partition owes nothing to the labels.</summary>
internal sealed class PurelyRandomSplitter(TrainingPlan plan, SplitEvaluator evaluator) : Splitter
{
    private RandomCuts[] _cuts = [];

    public override void BeginTree(RandomStream random) =>
        _cuts = Array.ConvertAll(plan.Data.Features, feature => feature.DrawCuts(plan.CutsPerFeature, random));

    public override void Propose(in FeatureAtNode feature, RandomStream random)
    {
        var split = new Split { Feature = feature.Index };
        if (!evaluator.HasBest && _cuts[feature.Index].TryDraw(feature.Present, random, evaluator.Centers, ref split))
            evaluator.Try(split, feature.Present, feature.Missing);
    }
}
