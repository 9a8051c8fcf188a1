using FrechForest.Learning;
using FrechForest.Runtime;

namespace FrechForest.Trees;

/// <summary>One subtree on a pruning path. The validation figures are NaN without cross-validation.</summary>
internal sealed record PruningStep(
    double Alpha,
    int Leaves,
    double TrainingError,
    double ValidationError,
    double StandardError
);

/// <summary>Grows the maximal tree and chooses among its subtrees by cross-validation.</summary>
internal static class TreeSelection
{
    /// <summary>The chosen subtree and the whole path. There are 2 to n folds, or 0 to keep the maximal tree.</summary>
    public static (Tree Tree, PruningStep[] Path) Fit(
        TrainingPlan plan,
        int folds,
        bool oneStandardError,
        Workers workers,
        Action treeDone
    )
    {
        int count = plan.Data.Count;
        int[] foldOf = DrawFolds(plan.Data, Math.Max(1, folds), RandomStream.For(plan.Settings.Seed, -1));

        // Job 0 holds no row out.
        var grown = workers.Map(folds + 1, job =>
        {
            var grower = new TreeGrower(plan);
            for (int row = 0; row < count; row++)
                grower.Draws[row] = foldOf[row] == job - 1 ? 0 : 1;
            Tree tree = grower.Grow(RandomStream.For(plan.Settings.Seed, job));
            var pruning = new CostComplexity(tree, plan.Data, workers.Cancellation);
            var changes = LossChanges(plan, grower, tree, pruning);
            treeDone();
            return (Tree: job == 0 ? tree : null, Pruning: job == 0 ? pruning : null, Changes: changes);
        });

        var subtrees = grown[0].Pruning!.Path();
        if (folds == 0)
            return (
                grown[0].Tree!,
                [
                    .. subtrees.Select(subtree => new PruningStep(
                        subtree.Alpha,
                        subtree.Leaves,
                        subtree.Error,
                        double.NaN,
                        double.NaN
                    )),
                ]
            );

        PruningStep[] path = Validate(
            subtrees,
            [.. grown.SelectMany(job => job.Changes).OrderByDescending(change => change.Below)],
            plan.Data.Weights
        );
        PruningStep best = path.MinBy(step => step.ValidationError)!;
        double acceptable =
            best.ValidationError + (oneStandardError ? best.StandardError : 0) + (1e-12 * path[^1].ValidationError);
        return (grown[0].Pruning!.Prune(path.Last(step => step.ValidationError <= acceptable).Alpha), path);
    }

    /// <summary>
    /// For each held-out row, its loss at each node on its way down, which applies below the alpha of the node above.
    /// </summary>
    private static List<LossChange> LossChanges(TrainingPlan plan, TreeGrower grower, Tree tree, CostComplexity pruning)
    {
        int[] heldOut = [.. Enumerable.Range(0, plan.Data.Count).Where(row => grower.Draws[row] == 0)];
        var leafOf = new int[plan.Data.Count];
        new TreeDescent(plan, grower.Router).FindLeaves(tree, heldOut, leafOf);
        Range[] ranges = tree.RowRanges();
        var changes = new List<LossChange>();
        foreach (int row in heldOut)
        {
            plan.Cancellation.ThrowIfCancellationRequested();
            double below = double.PositiveInfinity;
            for (int child = tree.Root; below > 0; )
            {
                double alpha = child < 0 ? 0 : pruning.Alphas[child];
                if (alpha < below)
                    changes.Add(new LossChange(below, row, plan.Data.Labels.Loss(row, pruning.MeanAt(child))));
                below = alpha;
                if (child < 0)
                    break;
                Node node = tree.Nodes[child];
                child =
                    tree.LeafStarts[leafOf[row]] < tree.RangeOf(node.LeftChild, ranges).End.Value
                        ? node.LeftChild
                        : node.RightChild;
            }
        }

        return changes;
    }

    private static PruningStep[] Validate(
        (double Alpha, int Leaves, double Error)[] subtrees,
        LossChange[] changes,
        double[] weights
    )
    {
        var losses = new double[weights.Length];
        double total = weights.Sum(),
            effectiveRows = total * total / weights.Sum(weight => weight * weight),
            sum = 0,
            squares = 0;
        var path = new PruningStep[subtrees.Length];
        for (int step = subtrees.Length - 1, next = 0; step >= 0; step--)
        {
            // As in CART, a subtree is judged at the geometric middle of the alphas that give it.
            double alpha =
                step == subtrees.Length - 1
                    ? double.MaxValue
                    : Math.Sqrt(subtrees[step].Alpha) * Math.Sqrt(subtrees[step + 1].Alpha);
            for (; next < changes.Length && changes[next].Below > alpha; next++)
            {
                var (_, row, loss) = changes[next];
                sum += weights[row] / total * (loss - losses[row]);
                squares += weights[row] / total * ((loss * loss) - (losses[row] * losses[row]));
                losses[row] = loss;
            }

            double standardError = Math.Sqrt(Math.Max(0, squares - (sum * sum)) / effectiveRows);
            path[step] = new PruningStep(
                subtrees[step].Alpha,
                subtrees[step].Leaves,
                subtrees[step].Error,
                Math.Max(0, sum),
                standardError
            );
        }

        return path;
    }

    private static int[] DrawFolds(TrainingSet data, int folds, RandomStream random)
    {
        if (data.Groups is { } groups)
        {
            int[] foldOfGroup = RowGroups.DealIntoFolds(RowGroups.Sizes(groups), folds, random);
            return Array.ConvertAll(groups, group => foldOfGroup[group]);
        }

        int[] foldOf = [.. Enumerable.Range(0, data.Count).Select(row => row % folds)];
        random.Shuffle(foldOf);
        return foldOf;
    }

    private readonly record struct LossChange(double Below, int Row, double Loss);
}
