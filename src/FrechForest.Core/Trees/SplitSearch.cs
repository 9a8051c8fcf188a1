using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Trees;

/// <summary>
/// Chooses the split of a node: draws the features, and evaluates their candidates. One thread owns it.
/// </summary>
internal sealed class SplitSearch
{
    private const int InheritedViews = 4;

    private readonly TrainingPlan _plan;
    private readonly RowRouter _router;
    private readonly SplitEvaluator _evaluator;
    private readonly Splitter _splitter;
    private readonly SlotSearch _slots;
    private readonly List<Split> _ancestors = [];
    private readonly int[] _featureOrder;
    private readonly int[] _sample;
    private readonly bool _ignoresLabels;
    private int _rootRows;
    private int _nodeRows;

    public SplitSearch(TrainingPlan plan, RowRouter router, int[] draws, double[] weights, List<object> centers)
    {
        (_plan, _router) = (plan, router);
        _evaluator = new SplitEvaluator(plan, router, draws, weights, centers);
        _splitter = Splitter.Create(plan, _evaluator, weights);
        _slots = new SlotSearch(plan, router, _evaluator);
        _featureOrder = new int[plan.Data.Features.Length];
        _sample = new int[plan.Data.Count];
        _ignoresLabels = plan.Settings.Splitter == SplitterKind.PurelyRandom;
    }

    public ref readonly Split Best => ref _evaluator.Best;

    public double Gain { get; private set; }

    public Partition Sides => _evaluator.Sides;

    public void BeginTree(RandomStream random)
    {
        for (int i = 0; i < _featureOrder.Length; i++)
            _featureOrder[i] = i;
        _splitter.BeginTree(random);
    }

    /// <summary>
    /// Finds a split with large enough children, and leaves their rows in <see cref="Sides"/>. Nodes must come depth
    /// first.
    /// </summary>
    public bool TryFind(ReadOnlySpan<int> rows, int depth, RandomStream random)
    {
        (_rootRows, _nodeRows) = (depth == 0 ? rows.Length : _rootRows, rows.Length);
        _ancestors.RemoveRange(depth, _ancestors.Count - depth);
        bool found = SearchSample(rows, random) || SearchAll(rows, random);
        _ancestors.Add(Best);
        return found;
    }

    public bool IsPure(ReadOnlySpan<int> rows) => !_ignoresLabels && AreEqual(rows, _plan.LabelIdentity);

    private static bool AreEqual(ReadOnlySpan<int> rows, int[] identity)
    {
        foreach (int row in rows)
        {
            if (identity[row] != identity[rows[0]])
                return false;
        }

        return true;
    }

    private bool SearchAll(ReadOnlySpan<int> rows, RandomStream random)
    {
        bool found =
            Search(rows, random, usesWholeView: false) || (CanRetry(rows) && Search(rows, random, usesWholeView: true));
        Gain = _evaluator.Gain;
        return found;
    }

    /// <summary>A large node ranks its candidates on a sample, and only the winner routes all its rows.</summary>
    private bool SearchSample(ReadOnlySpan<int> rows, RandomStream random)
    {
        int size = _plan.Strategy.Effort.SampleSize(rows.Length, _plan.MinimumLeafSize);

        // A sample would miss most values of a sparse feature.
        if (size == rows.Length || _slots.HasSlots)
            return false;

        // One row from each of equal stretches keeps the rows in order for the processor's cache.
        Span<int> sample = _sample.AsSpan(0, size);
        for (int i = 0, from = 0, to; i < size; i++, from = to)
        {
            to = (int)((i + 1L) * rows.Length / size);
            sample[i] = rows[from + random.Next(to - from)];
        }

        if (IsPure(sample) || !Search(sample, random, usesWholeView: false))
            return false;
        Gain = _evaluator.Gain * rows.Length / size;
        _router.Route(Best, _evaluator.Centers, rows, Sides);
        return true;
    }

    /// <summary>Whether a failed search is likely down to the draws, and not to the least leaf size.</summary>
    private bool CanRetry(ReadOnlySpan<int> rows) =>
        _plan.MinimumLeafSize == 1 || rows.Length >= 4L * _plan.MinimumLeafSize;

    private bool Search(ReadOnlySpan<int> rows, RandomStream random, bool usesWholeView)
    {
        _evaluator.Begin(rows);
        SearchStrategy strategy = _plan.Strategy;
        if (strategy.InheritsViews && !usesWholeView)
            TryInherited(rows, random);

        int wanted = _slots.HasSlots ? _slots.Run(rows, isRetry: usesWholeView, random) : strategy.FeaturesPerSplit;
        double share = strategy.Effort.CandidateShare(_nodeRows, _rootRows);
        int mostCandidates = strategy.Effort.MostCandidates(_nodeRows, strategy.FeaturesPerSplit);
        int tried = 0;
        for (int position = 0; position < _featureOrder.Length && !_evaluator.IsOptimal; position++)
        {
            // Past mtry, the search goes on only while it has found no split and still may.
            bool needsAnother = !_evaluator.HasBest && (_ignoresLabels || CanRetry(rows));
            if (tried >= wanted && !needsAnother)
                break;
            int feature = DrawFeature(position, random);
            int candidates = (int)Math.Clamp((_plan.Candidates[feature] * share) + 0.5, 1, mostCandidates);
            long? view = usesWholeView ? _plan.Data.Features[feature].WholeView : null;
            if (TryFeature(feature, candidates, view, rows, random))
                tried++;
        }

        _evaluator.End();
        return _evaluator.HasBest;
    }

    /// <summary>One step of a Fisher–Yates shuffle, so that features are drawn without replacement.</summary>
    private int DrawFeature(int position, RandomStream random)
    {
        int chosen = position + random.Next(_featureOrder.Length - position);
        (_featureOrder[position], _featureOrder[chosen]) = (_featureOrder[chosen], _featureOrder[position]);
        return _featureOrder[position];
    }

    /// <summary>
    /// What won above, among more rows, is tried again with a new pair. It goes first and so wins ties, which keeps
    /// small nodes, where many candidates tie, from splitting on features that are only noise.
    /// </summary>
    private void TryInherited(ReadOnlySpan<int> rows, RandomStream random)
    {
        for (int up = 1; up <= Math.Min(InheritedViews, _ancestors.Count) && !_evaluator.IsOptimal; up++)
            TryFeature(_ancestors[^up].Feature, 1, _ancestors[^up].View, rows, random);
    }

    /// <summary>False when the feature is the same for all the rows; it then does not count towards mtry.</summary>
    private bool TryFeature(int index, int candidates, long? view, ReadOnlySpan<int> rows, RandomStream random)
    {
        ReadOnlySpan<int> present = _router.Present(index, rows, out ReadOnlySpan<int> missing);
        Feature feature = _plan.Data.Features[index];

        // The values of a sparse feature are searched by slot, which leaves only its missing rows to try here.
        bool varies = feature.Slots is null && !AreEqual(present, feature.Identity);
        if (varies)
            _splitter.Propose(new FeatureAtNode(index, present, missing, candidates, view), random);

        // With the same representative twice every present row ties, which separates the present from the missing.
        bool partlyMissing = !present.IsEmpty && !missing.IsEmpty && !_ignoresLabels;
        if (partlyMissing)
            _evaluator.Try(
                new Split
                {
                    Feature = index,
                    View = feature.WholeView,
                    Left = present[0],
                    Right = present[0],
                },
                present,
                missing
            );
        return varies || partlyMissing;
    }
}
