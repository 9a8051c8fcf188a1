using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces.Labels;

namespace FrechForest.Trees;

/// <summary>
/// Finds out whether a forest can do without the views that warp time. They take most of the time of training and
/// scoring. Where events shift in time they cut the error by half or more, and elsewhere they raise it a little. So two
/// small forests, one with them and one without, train on a sample of the rows and predict another.
/// </summary>
internal sealed class WarpingPilot
{
    /// <summary>Smaller samples cannot show a difference of a few percent.</summary>
    public const int LeastSample = 1000;

    private const int RowsPerSampled = 10;
    private const int Trees = 32;
    private const int LargestLeaf = 5;
    private const double AcceptedLoss = 0.03;
    private const double StandardErrors = 1.645;

    // The trees of a forest have the streams from 0 up, and a ridge those from the least integer up.
    private const int FirstStream = -1000;

    private readonly TrainingPlan _plan;
    private readonly Workers _workers;
    private readonly int[] _groups;
    private readonly int[] _training;
    private readonly int[] _test;

    private WarpingPilot(TrainingPlan plan, Workers workers)
    {
        (_plan, _workers) = (plan, workers);
        _groups = RowGroups.OrSingletons(Data.Groups, Data.Count);
        var random = RandomStream.For(plan.Settings.Seed, FirstStream - 1);
        int[] halfOf = RowGroups.DealIntoFolds(RowGroups.Sizes(_groups), folds: 2, random);
        int[] shuffled = [.. Enumerable.Range(0, Data.Count)];
        random.Shuffle(shuffled);
        int size = Math.Max(LeastSample, Data.Count / RowsPerSampled);
        int[] Sample(int half) => [.. shuffled.Where(row => halfOf[_groups[row]] == half).Take(size).Order()];
        (_training, _test) = (Sample(0), Sample(1));
    }

    private TrainingSet Data => _plan.Data;

    /// <summary>
    /// True only if the pilot shows it, so warping stays in any doubt: when rows or groups are few, when a few rows
    /// carry the error, and when neither forest learns anything.
    /// </summary>
    public static bool ShowsWarpingNeedless(TrainingPlan plan, Workers workers) =>
        plan.Data.Count >= 2 * LeastSample && new WarpingPilot(plan, workers).LosesLittleWithoutWarping();

    private bool LosesLittleWithoutWarping()
    {
        const int FewestTestGroups = 20;
        if (_test.DistinctBy(row => _groups[row]).Count() < FewestTestGroups)
            return false;
        double[] warped = TestLosses(warps: true);
        double[] rigid = TestLosses(warps: false);
        object constant = Data.Labels.Mean(new Mixture(Data.Count).Of(_training, Data.Weights));
        double explained = _test.Sum(row => WeightedLoss(row, constant)) - warped.Sum();

        // The rows of a group err alike, so the standard error counts groups.
        double[] rises =
        [
            .. Enumerable
                .Range(0, _test.Length)
                .GroupBy(place => _groups[_test[place]], (_, places) => places.Sum(i => rigid[i] - warped[i])),
        ];
        double mean = rises.Average();
        double standardError = Math.Sqrt(rises.Sum(rise => (rise - mean) * (rise - mean)));
        return explained > 0
            && rises.Sum() + (StandardErrors * standardError) < AcceptedLoss * Math.Min(warped.Sum(), explained);
    }

    private double[] TestLosses(bool warps)
    {
        TrainingPlan plan = _plan.With(
            _plan.Strategy with
            {
                WarpsTime = warps,
                MinimumLeafSize = Math.Min(_plan.MinimumLeafSize, LargestLeaf),
            }
        );
        var trees = new (Tree Tree, int[] TestLeaves)[Trees];
        _workers.Run(Trees, () =>
        {
            var grower = new TreeGrower(plan);
            var descent = new TreeDescent(plan, grower.Router);
            var leafOf = new int[Data.Count];
            return index =>
            {
                Tree tree = Grow(grower, RandomStream.For(plan.Settings.Seed, FirstStream + index));
                descent.FindLeaves(tree, _test, leafOf);
                trees[index] = (tree, Array.ConvertAll(_test, row => leafOf[row]));
            };
        });

        var losses = new double[_test.Length];
        _workers.Run(losses.Length, () =>
        {
            var mixture = new Mixture(Data.Count);
            return place =>
            {
                mixture.Clear();
                foreach (var (tree, testLeaves) in trees)
                {
                    ReadOnlySpan<int> neighbors = tree.RowsOf(testLeaves[place]);
                    foreach (int row in neighbors)
                        mixture.Add(row, Data.Weights[row] / neighbors.Length);
                }

                losses[place] = WeightedLoss(_test[place], Data.Labels.Mean(mixture));
            };
        });
        return losses;
    }

    private Tree Grow(TreeGrower grower, RandomStream random)
    {
        Array.Clear(grower.Draws);
        for (int draw = 0; draw < _training.Length; draw++)
            grower.Draws[_training[random.Next(_training.Length)]]++;
        return grower.Grow(random);
    }

    private double WeightedLoss(int row, object mean) => Data.Weights[row] * Data.Labels.Loss(row, mean);
}
