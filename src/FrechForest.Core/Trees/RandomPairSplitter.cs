using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Trees;

/// <summary>
/// The extremely randomized splitter: distinct pairs of a node's rows are the candidates, or all pairs if so many are
/// asked for.
/// </summary>
internal class RandomPairSplitter(TrainingPlan plan, SplitEvaluator evaluator) : Splitter
{
    private const int MostPairsInList = 64;
    private const int AttemptsPerPair = 4;

    private readonly long[] _fewDrawn = new long[MostPairsInList];
    private readonly HashSet<long> _manyDrawn = [];
    private readonly bool _warpsTime = plan.Strategy.WarpsTime;

    // Two rows of one class seldom separate classes. The paper's exact method draws blindly all the same.
    private readonly int[]? _classes =
        plan.Data.Labels.IsCategorical && !plan.Settings.ExactVariance ? plan.LabelIdentity : null;

    protected TrainingPlan Plan => plan;

    protected SplitEvaluator Evaluator => evaluator;

    public override void Propose(in FeatureAtNode feature, RandomStream random)
    {
        int wanted = feature.Candidates,
            rows = feature.Present.Length;
        long pairs = (long)rows * (rows - 1) / 2;
        if (pairs <= wanted)
            ProposeAll(feature, random);
        else
            ProposeSome(feature, wanted, random);
    }

    protected virtual void Evaluate(in Split split, in FeatureAtNode feature) =>
        evaluator.Try(split, feature.Present, feature.Missing);

    /// <summary>
    /// The first position from <paramref name="start"/>, going round, whose row differs from <paramref name="row"/>; or
    /// -1.
    /// </summary>
    private static int NextDifferent(ReadOnlySpan<int> rows, int start, int row, int[] identity, int[]? classes)
    {
        for (
            int step = 0, position = start;
            step < rows.Length;
            step++, position = position + 1 == rows.Length ? 0 : position + 1
        )
        {
            if (
                identity[rows[position]] != identity[row]
                && (classes is null || classes[rows[position]] != classes[row])
            )
                return position;
        }

        return -1;
    }

    private void ProposeAll(in FeatureAtNode feature, RandomStream random)
    {
        int[] identity = plan.Data.Features[feature.Index].Identity;
        ReadOnlySpan<int> rows = feature.Present;
        for (int a = 0; a < rows.Length; a++)
        {
            for (int b = a + 1; b < rows.Length; b++)
            {
                if (identity[rows[a]] != identity[rows[b]])
                    EvaluatePair(feature, rows[a], rows[b], random);
            }
        }
    }

    private void ProposeSome(in FeatureAtNode feature, int wanted, RandomStream random)
    {
        int[] identity = plan.Data.Features[feature.Index].Identity;
        ReadOnlySpan<int> rows = feature.Present;
        _manyDrawn.Clear();

        // Attempts are bounded because equal objects can leave fewer pairs than are wanted.
        long attempts = (long)wanted * AttemptsPerPair * (wanted > MostPairsInList ? 8 : 1);
        for (int drawn = 0; drawn < wanted && attempts-- > 0; )
        {
            int a = random.Next(rows.Length),
                start = random.Next(rows.Length - 1);
            start += start >= a ? 1 : 0;
            int b = NextDifferent(rows, start, rows[a], identity, _classes);
            if (b < 0)
                b = NextDifferent(rows, start, rows[a], identity, null);
            long pair = ((long)Math.Min(a, b) << 32) + Math.Max(a, b);
            if (!RememberIfNew(pair, drawn, wanted))
                continue;
            drawn++;
            EvaluatePair(feature, rows[a], rows[b], random);
        }
    }

    /// <summary>A short list is quicker to search than a set is to clear.</summary>
    private bool RememberIfNew(long pair, int drawn, int wanted)
    {
        if (wanted > MostPairsInList)
            return _manyDrawn.Add(pair);
        _fewDrawn[drawn] = pair;
        return !_fewDrawn.AsSpan(0, drawn).Contains(pair);
    }

    private void EvaluatePair(in FeatureAtNode feature, int left, int right, RandomStream random)
    {
        Feature objects = plan.Data.Features[feature.Index];
        long view = feature.View ?? (_warpsTime ? objects.DrawView(random) : objects.DrawRigidView(random));
        Evaluate(
            new Split
            {
                Feature = feature.Index,
                View = view,
                Left = left,
                Right = right,
            },
            feature
        );
    }
}
