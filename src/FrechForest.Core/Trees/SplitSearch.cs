using FrechForest.Runtime;
using FrechForest.Spaces;

namespace FrechForest.Trees;

/// <summary>Chooses the split of a node: draws the features, and runs their candidates through a contest. One thread owns it.</summary>
internal sealed class SplitSearch
{
    private readonly TrainingPlan _plan;
    private readonly RowRouter _router;
    private readonly SplitContest _contest;
    private readonly Splitter _splitter;
    private readonly int[] _featureOrder;
    private readonly int[] _sample;
    private readonly bool _isBlind;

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

    /// <summary>Finds a split with large enough children, and leaves the rows of each in <see cref="Sides"/>.</summary>
    public bool TryFind(ReadOnlySpan<int> rows, RandomStream random)
    {
        long sampleSize = Math.Max(Math.Max((int)Knobs.Sample, rows.Length / 16), 16L * _plan.MinimumLeafSize);
        if (_plan.SearchesSamples && rows.Length >= 2 * sampleSize)
        {
            ReadOnlySpan<int> sample = DrawSample(rows, (int)sampleSize, random);
            if (!IsPure(sample) && Search(sample, random, usesWholeView: false))
            {
                Gain = _contest.Gain * rows.Length / sampleSize;
                _router.Route(Winner, _contest.Centers, rows, Sides);
                return true;
            }
        }

        bool found = Search(rows, random, usesWholeView: false) || (IsRoomy(rows) && Search(rows, random, usesWholeView: true));
        Gain = _contest.Gain;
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

    /// <summary>Whether a failed search is likely down to the draws, and not to the least leaf size.</summary>
    private bool IsRoomy(ReadOnlySpan<int> rows) => _plan.MinimumLeafSize == 1 || rows.Length >= 4L * _plan.MinimumLeafSize;

    /// <summary>One row from each of equal stretches, which keeps the rows in order for the processor's cache.</summary>
    private ReadOnlySpan<int> DrawSample(ReadOnlySpan<int> rows, int size, RandomStream random)
    {
        for (int i = 0, from = 0; i < size; i++)
        {
            int to = (int)((i + 1L) * rows.Length / size);
            _sample[i] = rows[from + random.Next(to - from)];
            from = to;
        }

        return _sample.AsSpan(0, size);
    }

    private bool Search(ReadOnlySpan<int> rows, RandomStream random, bool usesWholeView)
    {
        _contest.Begin(rows);
        for (int position = 0, tried = 0; position < _featureOrder.Length && !_contest.IsDecided; position++)
        {
            if (tried >= _plan.FeaturesPerSplit && (_contest.HasWinner || !(_isBlind || IsRoomy(rows))))
                break;
            int chosen = position + random.Next(_featureOrder.Length - position);
            (_featureOrder[position], _featureOrder[chosen]) = (_featureOrder[chosen], _featureOrder[position]);
            tried += TryFeature(_featureOrder[position], rows, random, usesWholeView) ? 1 : 0;
        }

        _contest.End();
        return _contest.HasWinner;
    }

    /// <summary>False when the feature is the same for all the rows; it then does not count towards mtry.</summary>
    private bool TryFeature(int index, ReadOnlySpan<int> rows, RandomStream random, bool usesWholeView)
    {
        ReadOnlySpan<int> present = _router.Present(index, rows, out ReadOnlySpan<int> missing);
        Feature feature = _plan.Data.Features[index];
        bool varies = !AreEqual(present, feature.Identity);
        if (varies)
            _splitter.Propose(new FeatureAtNode(index, present, missing, usesWholeView), random);

        // With the same representative twice every present row ties, which separates the present from the missing.
        bool partlyMissing = !present.IsEmpty && !missing.IsEmpty && !_isBlind;
        if (partlyMissing)
            _contest.Try(new Split { Feature = index, View = feature.WholeView, Left = present[0], Right = present[0] }, present, missing);
        return varies || partlyMissing;
    }
}
