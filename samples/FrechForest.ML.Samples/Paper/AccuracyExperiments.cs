using Microsoft.ML;

namespace FrechForest.ML.Samples;

/// <summary>
/// The first scenario on complete data: how the error depends on the method, the size and the options.
/// </summary>
internal static class AccuracyExperiments
{
    private const int SweepRuns = 8;

    public static IEnumerable<Figure> TwoBehaviors(Study study)
    {
        (int Rows, int ForestRuns, int TreeRuns, double Forest, double Tree)[] published =
        [
            (100, 40, 100, 0.028, 0.047),
            (1000, 3, 10, 0.006, 0.012),
        ];
        foreach (var size in published.Where(size => size.Rows <= study.MostRows))
        {
            var simulation = new Simulation(size.Rows);
            Estimate forest = study.TestError(size.ForestRuns, simulation, seed => study.Published(seed));
            yield return new($"Forest, n = {size.Rows}", forest, $"{size.Forest}", Bar.AtMost(1.15 * size.Forest));

            Estimate tree = study.Measure(size.TreeRuns, seed =>
                PooledError.Of(study.ScoreTestSet(simulation, seed, PublishedTree(study, seed)), "Y")
            );
            yield return new($"Tree, n = {size.Rows}", tree, $"{size.Tree}", Bar.AtMost(1.15 * size.Tree));

            Estimate withDefaults = study.TestError(size.ForestRuns, simulation, seed =>
                study.Defaults(seed, Simulation.Label(), Simulation.Features())
            );
            yield return new($"Forest with default options, n = {size.Rows}", withDefaults);
        }
    }

    public static IEnumerable<Figure> ThreeBehaviors(Study study)
    {
        (int Rows, int Runs)[] sizes = [(100, 8), (200, 4), (400, 2), (1000, 1)];
        return Figure.Falling(
            sizes
                .Where(size => size.Rows <= study.MostRows)
                .Select(size => new Figure(
                    $"Forest, n = {size.Rows}",
                    study.TestError(size.Runs, new Simulation(size.Rows) { Groups = 3 }, seed => study.Published(seed)),
                    "falls with n"
                ))
        );
    }

    public static IEnumerable<Figure> Mtry(Study study) => Sweep(study, "mtry", [1, 3, 5], (seed, mtry) =>
        {
            FrechetForestTrainer.Options options = study.Published(seed);
            options.FeaturesPerSplit = mtry;
            return options;
        });

    public static IEnumerable<Figure> Ntry(Study study) => Sweep(study, "ntry", [1, 3, 5], study.ExtremelyRandomized);

    private static IEnumerable<Figure> Sweep(
        Study study,
        string option,
        int[] values,
        Func<int, int, FrechetForestTrainer.Options> options
    ) =>
        Figure.Falling(
            values.Select(value => new Figure(
                $"{option} = {value}",
                study.TestError(SweepRuns, new Simulation(), seed => options(seed, value)),
                $"falls with {option}"
            ))
        );

    private static FrechetTreeTrainer PublishedTree(Study study, int seed) =>
        study.ML.Regression.Trainers.FrechetTree(
            new FrechetTreeTrainer.Options
            {
                Label = Simulation.Label(Study.Space),
                Features = Simulation.Features(Study.Space),
                Splitter = FrechetSplitter.TwoMeans,
                Variance = FrechetVariance.Exact,
                Seed = seed,
            }
        );
}
