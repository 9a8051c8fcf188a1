using FrechForest.Runtime;
using FrechForest.Spaces;

namespace FrechForest.Trees;

/// <summary>
/// Chooses the split of a node: draws the features, and runs their candidates through a contest. One thread owns it.
/// </summary>
internal sealed class SplitSearch
{
    private const int InheritedViews = 4;

    private readonly TrainingPlan _plan;
    private readonly RowRouter _router;
    private readonly SplitContest _contest;
    private readonly Splitter _splitter;
    private readonly List<Split> _ancestors = [];
    private readonly int[] _featureOrder;
    private readonly int[] _sample;
    private readonly bool _isBlind;
    private int _rootRows;
    private int _nodeRows;

    public SplitSearch(TrainingPlan plan, RowRouter router, int[] draws, double[] weights, List<object> centers)
    {
        (_plan, _router) = (plan, router);
        _contest = new SplitContest(plan, router, draws, weights, centers);
        _splitter = Splitter.Create(plan, _contest, weights);
        _featureOrder = new int[plan.Data.Features.Length];
        _sample = new int[plan.Data.Count];
        _isBlind = plan.Settings.Splitter == SplitterKind.PurelyRandom;
    }

    public ref readonly Split Winner => ref _contest.Winner;

    public double Gain { get; private set; }

    public Partition Sides => _contest.Sides;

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
        _ancestors.Add(Winner);
        return found;
    }

    public bool IsPure(ReadOnlySpan<int> rows) => !_isBlind && AreEqual(rows, _plan.LabelIdentity);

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
            Search(rows, random, usesWholeView: false) || (IsRoomy(rows) && Search(rows, random, usesWholeView: true));
        Gain = _contest.Gain;
        return found;
    }

    /// <summary>A large node ranks its candidates on a sample, and only the winner routes all its rows.</summary>
    private bool SearchSample(ReadOnlySpan<int> rows, RandomStream random)
    {
        int size = _plan.Effort.SampleSize(rows.Length);
        if (size == rows.Length)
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
        Gain = _contest.Gain * rows.Length / size;
        _router.Route(Winner, _contest.Centers, rows, Sides);
        return true;
    }

    /// <summary>Whether a failed search is likely down to the draws, and not to the least leaf size.</summary>
    private bool IsRoomy(ReadOnlySpan<int> rows) =>
        _plan.MinimumLeafSize == 1 || rows.Length >= 4L * _plan.MinimumLeafSize;

    private bool Search(ReadOnlySpan<int> rows, RandomStream random, bool usesWholeView)
    {
        _contest.Begin(rows);
        if (_plan.InheritsViews && !usesWholeView)
            TryInherited(rows, random);
        var (share, mostCandidates) = _plan.Effort.Candidates(_nodeRows, _rootRows);
        for (int position = 0, tried = 0; position < _featureOrder.Length && !_contest.IsDecided; position++)
        {
            if (tried >= _plan.FeaturesPerSplit && (_contest.HasWinner || !(_isBlind || IsRoomy(rows))))
                break;
            int chosen = position + random.Next(_featureOrder.Length - position),
                feature = _featureOrder[chosen];
            (_featureOrder[position], _featureOrder[chosen]) = (feature, _featureOrder[position]);
            long? view = usesWholeView ? _plan.Data.Features[feature].WholeView : null;
            tried += TryFeature(
                feature,
                (int)Math.Clamp((_plan.Candidates[feature] * share) + 0.5, 1, mostCandidates),
                view,
                rows,
                random
            )
                ? 1
                : 0;
        }

        _contest.End();
        return _contest.HasWinner;
    }

    /// <summary>
    /// What won above, among more rows, is tried again with a new pair. It goes first and so wins ties, which keeps
    /// small nodes, where many candidates tie, from splitting on features that are only noise.
    /// </summary>
    private void TryInherited(ReadOnlySpan<int> rows, RandomStream random)
    {
        for (int up = 1; up <= Math.Min(InheritedViews, _ancestors.Count) && !_contest.IsDecided; up++)
            TryFeature(_ancestors[^up].Feature, 1, _ancestors[^up].View, rows, random);
    }

    /// <summary>False when the feature is the same for all the rows; it then does not count towards mtry.</summary>
    private bool TryFeature(int index, int candidates, long? view, ReadOnlySpan<int> rows, RandomStream random)
    {
        ReadOnlySpan<int> present = _router.Present(index, rows, out ReadOnlySpan<int> missing);
        Feature feature = _plan.Data.Features[index];
        bool varies = !AreEqual(present, feature.Identity);
        if (varies)
            _splitter.Propose(new FeatureAtNode(index, present, missing, candidates, view), random);

        // With the same representative twice every present row ties, which separates the present from the missing.
        bool partlyMissing = !present.IsEmpty && !missing.IsEmpty && !_isBlind;
        if (partlyMissing)
            _contest.Try(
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
