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

    // A test row costs a tenth of what a training row does, and the answer is as sure as the test rows are many.
    private const int TestRowsPerTrained = 4;
    private const int FewestTestGroups = 20;
    private const int Trees = 32;
    private const int LargestLeaf = 5;
    private const int MostRounds = 3;

    // Rises in the error, as shares of it. Between the two, another round follows on a new sample.
    private const double AcceptedRise = 0.03;
    private const double DecisiveRise = 0.12;
    private const double StandardErrors = 1.645;

    // The trees of a forest have the streams from 0 up, and a ridge those from the least integer up.
    private const int FirstStream = -1000;

    private readonly TrainingPlan _plan;
    private readonly Workers _workers;
    private readonly LabelSet _labels;
    private readonly int[] _groups;
    private readonly int[] _halfOfGroup;
    private readonly RandomStream _random;
    private readonly int[] _test;

    private WarpingPilot(TrainingPlan plan, Workers workers)
    {
        (_plan, _workers) = (plan, workers);
        _labels = Data.Labels.IsFlat ? Data.Labels : FlattenLabels(plan, workers);
        _groups = RowGroups.OrSingletons(Data.Groups, Data.Count);
        _random = RandomStream.For(plan.Settings.Seed, FirstStream - 1);
        _halfOfGroup = RowGroups.DealIntoFolds(RowGroups.Sizes(_groups), folds: 2, _random);
        _test = Sample(half: 1, TestRowsPerTrained * TrainingRows);
    }

    private int TrainingRows => Math.Max(LeastSample, Data.Count / RowsPerSampled);

    private TrainingSet Data => _plan.Data;

    /// <summary>
    /// True only if the pilot shows it, so warping stays in any doubt: when rows or groups are few, when a few rows
    /// carry the error, and when neither forest learns anything.
    /// </summary>
    public static bool ShowsWarpingNeedless(TrainingPlan plan, Workers workers) =>
        plan.Data.Count >= 2 * LeastSample && new WarpingPilot(plan, workers).LosesLittleWithoutWarping();

    /// <summary>Thousands of means in a curved space would take longer than the forest does.</summary>
    private static VectorLabels FlattenLabels(TrainingPlan plan, Workers workers)
    {
        double[][] sketch =
            plan.LearningFeatures.Length > 0 ? plan.SketchedLabels : LabelSketch.Of(plan.Data.Labels, workers);
        return new VectorLabels(sketch, sketch[0].Length);
    }

    private bool LosesLittleWithoutWarping()
    {
        if (_test.DistinctBy(row => _groups[row]).Count() < FewestTestGroups)
            return false;
        var (error, explained, rises) = (0.0, 0.0, new double[_test.Length]);
        for (int round = 0; round < MostRounds; round++)
        {
            int[] training = Sample(half: 0, TrainingRows);
            double[] warped = TestLosses(training, round, warps: true);
            double[] rigid = TestLosses(training, round, warps: false);
            object constant = _labels.Mean(new Mixture(Data.Count).Of(training, Data.Weights));
            error += warped.Sum();
            explained += _test.Sum(row => WeightedLoss(row, constant)) - warped.Sum();
            for (int place = 0; place < rises.Length; place++)
                rises[place] += rigid[place] - warped[place];

            double scale = Math.Min(error, explained);
            if (!(scale > 0) || rises.Sum() > DecisiveRise * scale)
                return false;
            if (rises.Sum() + (StandardErrors * StandardErrorOfSum(rises)) < AcceptedRise * scale)
                return true;
        }

        return false;
    }

    /// <summary>The rows of a group err alike, so it counts groups.</summary>
    private double StandardErrorOfSum(double[] ofTestRows)
    {
        double[] ofGroups =
        [
            .. _test.Zip(ofTestRows).GroupBy(row => _groups[row.First], (_, rows) => rows.Sum(row => row.Second)),
        ];
        double mean = ofGroups.Average();
        return Math.Sqrt(ofGroups.Sum(value => (value - mean) * (value - mean)));
    }

    private int[] Sample(int half, int size)
    {
        int[] rows = [.. Enumerable.Range(0, Data.Count).Where(row => _halfOfGroup[_groups[row]] == half)];
        _random.Shuffle(rows);
        return [.. rows.Take(size).Order()];
    }

    private double[] TestLosses(int[] training, int round, bool warps)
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
                Tree tree = Grow(
                    grower,
                    training,
                    RandomStream.For(plan.Settings.Seed, FirstStream + (round * Trees) + index)
                );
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

                losses[place] = WeightedLoss(_test[place], _labels.Mean(mixture));
            };
        });
        return losses;
    }

    private static Tree Grow(TreeGrower grower, int[] training, RandomStream random)
    {
        Array.Clear(grower.Draws);
        for (int draw = 0; draw < training.Length; draw++)
            grower.Draws[training[random.Next(training.Length)]]++;
        return grower.Grow(random);
    }

    private double WeightedLoss(int row, object mean) => Data.Weights[row] * _labels.Loss(row, mean);
}
