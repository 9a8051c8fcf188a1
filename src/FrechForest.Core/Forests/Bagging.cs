using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>Grows trees on bootstrap samples. An instance serves one thread at a time.</summary>
internal sealed class Bagging
{
    private readonly TrainingPlan _plan;
    private readonly ForestSettings _settings;
    private readonly TreeGrower _grower;
    private readonly TreeDescent _descent;
    private readonly int[] _leftOut;
    private int[]? _groupDraws;
    private PermutationImportance? _importance;

    public Bagging(TrainingPlan plan, ForestSettings settings)
    {
        (_plan, _settings, _grower, _leftOut) = (plan, settings, new TreeGrower(plan), new int[plan.Data.Count]);
        _descent = new TreeDescent(plan, _grower.Router);
    }

    public static BaggedTree[] Grow(
        TrainingPlan plan,
        ForestSettings settings,
        int firstIndex,
        int count,
        Workers workers,
        Action treeDone
    )
    {
        var trees = new BaggedTree[count];
        workers.Run(count, () =>
        {
            var bagging = new Bagging(plan, settings);
            return position =>
            {
                trees[position] = bagging.Grow(firstIndex + position);
                treeDone();
            };
        });
        return trees;
    }

    public BaggedTree Grow(int index)
    {
        var random = RandomStream.For(_settings.Trees.Seed, index);
        int[] draws = _grower.Draws;
        DrawBootstrap(draws, random);
        Tree tree = _grower.Grow(random);
        if (!_settings.ComputesOutOfBag && !_settings.ComputesImportance)
            return new BaggedTree(index, tree, [], []);

        int count = 0;
        for (int row = 0; row < draws.Length; row++)
        {
            _leftOut[count] = row;
            count += draws[row] == 0 ? 1 : 0;
        }

        ReadOnlySpan<int> leftOut = _leftOut.AsSpan(0, count);
        var leafOf = new int[draws.Length];
        Array.Fill(leafOf, -1);
        _descent.FindLeaves(tree, leftOut, leafOf);
        double[] importance =
            _settings.ComputesImportance && count > 0
                ? (_importance ??= new PermutationImportance(_plan.Data, _descent)).Run(tree, leftOut, leafOf, random)
                : [];
        return new BaggedTree(index, tree, _settings.ComputesOutOfBag ? leafOf : [], importance);
    }

    /// <summary>
    /// Draws as many groups as there are, with replacement. A row counts as often as its group was drawn.
    /// </summary>
    private void DrawBootstrap(int[] draws, RandomStream random)
    {
        int[]? groups = _plan.Data.Groups;
        int[] counts = groups is null ? draws : _groupDraws ??= new int[RowGroups.Count(groups)];
        Array.Clear(counts);
        for (int i = 0; i < counts.Length; i++)
            counts[random.Next(counts.Length)]++;
        for (int row = 0; groups is not null && row < draws.Length; row++)
            draws[row] = counts[groups[row]];
    }
}
