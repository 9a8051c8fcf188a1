using FrechForest.Runtime;

namespace FrechForest.Trees;

/// <summary>Chooses which slots of the sparse features a node tries. One thread owns it.</summary>
internal sealed class SlotSearch(TrainingPlan plan, RowRouter router, SplitEvaluator evaluator)
{
    private readonly SlotSplitter[] _splitters =
    [
        .. plan
            .Data.Features.Index()
            .Where(feature => feature.Item.Slots is not null)
            .Select(feature => new SlotSplitter(plan, feature.Index, feature.Item.Slots!, evaluator)),
    ];

    public bool HasSlots => _splitters.Length > 0;

    /// <summary>Gives the evaluator the best split of each sparse feature.</summary>
    /// <returns>How many of the other features the node should still try.</returns>
    public int Run(ReadOnlySpan<int> rows, bool isRetry, RandomStream random)
    {
        int? mtry = isRetry ? null : plan.Settings.FeaturesPerSplit;
        foreach (SlotSplitter splitter in _splitters)
        {
            splitter.Begin(router.Present(splitter.Feature, rows, out ReadOnlySpan<int> missing), missing);
            if (isRetry || mtry is not null || plan.IsForLoneTree)
                splitter.ListAll();
            else
                splitter.ListSome(random);
            while (mtry is null && splitter.Untried > 0)
                splitter.TryNext(random);
        }

        int others = mtry is null ? plan.Strategy.FeaturesPerSplit : DrawEvenly(mtry.Value, random);
        foreach (SlotSplitter splitter in _splitters)
            splitter.Submit(router.Present(splitter.Feature, rows, out ReadOnlySpan<int> missing), missing);
        return others;
    }

    /// <summary>
    /// The user's mtry counts each slot as a feature, and draws them all alike. Slots are tried here, and the other
    /// features that were drawn are counted.
    /// </summary>
    private int DrawEvenly(int mtry, RandomStream random)
    {
        int allOthers = plan.Data.Features.Length - _splitters.Length;
        int others = 0;
        int untried = allOthers + _splitters.Sum(splitter => splitter.Untried);
        for (int slots = 0; slots + others < mtry && untried > 0; untried--)
        {
            if (SplitterAt(random.Next(untried)) is { } splitter)
                slots += splitter.TryNext(random) ? 1 : 0;
            else
                others++;
        }

        return others;
    }

    /// <summary>The owner of a place among all untried slots; null past their end.</summary>
    private SlotSplitter? SplitterAt(int place)
    {
        foreach (SlotSplitter splitter in _splitters)
        {
            place -= splitter.Untried;
            if (place < 0)
                return splitter;
        }

        return null;
    }
}
