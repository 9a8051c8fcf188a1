using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;

namespace FrechForest.Ridge;

/// <summary>The parts of a ridge, each with its held-out predictions, before they are blended.</summary>
internal sealed class RidgeParts
{
    /// <summary>How many times a fit reports progress: after the coordinates, and after each kind of part.</summary>
    public const int Stages = 4;

    private const int FewestRowsForKernel = 8;

    // With fewer rows, one more share to choose costs more than it gains.
    private const int FewestRowsForTwoKernels = 100;
    private const double PatternWeight = 8;

    private readonly List<RidgePart> _parts = [];

    /// <param name="data">The rows.</param>
    /// <param name="chart">The chart of their labels.</param>
    /// <param name="table">Their coordinates.</param>
    /// <param name="seed">The seed of the folds.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="stageDone">Is called <see cref="Stages"/> times.</param>
    public RidgeParts(
        TrainingSet data,
        LabelChart chart,
        CoordinateTable table,
        int seed,
        Workers workers,
        Action stageDone
    )
    {
        (Data, Chart, Table, Seed, Workers) = (data, chart, table, seed, workers);
        double heaviest = data.Weights.Max();
        Weights = Array.ConvertAll(data.Weights, weight => Math.Max(weight / heaviest, Targets.NoWeight));
        Folds = new Folds(data.Count, data.Groups, seed);
        Targets = Targets.Of(data.Labels, chart, Weights, workers);
        stageDone();

        CoordinateBlock[] plain = Weighed(summaries: 0, patterns: 0);
        CoordinateBlock[] levels = Array.FindAll(table.Blocks, block => block.Map.Role == CoordinateRole.Level);
        RidgePart linear = FitLinear(PartKind.Linear, plain);
        levels =
            levels.Length == 0 ? [] : LevelScreening.Weigh(levels, Targets.Values, linear.HeldOut.ForBlending, Weights);
        _parts.Add(levels.Length == 0 ? linear : FitLinear(PartKind.Linear, [.. plain, .. levels]));
        stageDone();

        CoordinateBlock[] smooth = Weighed(summaries: 1, patterns: 0);
        if (data.Count >= FewestRowsForKernel && DenseWidth(smooth) is > 0 and <= RidgeLimits.KernelWidth)
        {
            CoordinateBlock[] blocks = Affordable([.. smooth, .. levels], RidgeLimits.Landmarks(data.Count));
            _parts.Add(KernelPart.Learn(blocks, Targets, Weights, Folds, workers));

            // Few rows can mislead the learning of a kernel. For classes the patterns cover that.
            if (
                data.Count is >= FewestRowsForTwoKernels and <= RidgeLimits.ExactKernelRows
                && !data.Labels.IsCategorical
                && DenseWidth(plain) > 0
            )
                _parts.Add(KernelPart.Unlearned([.. plain, .. levels], Targets, Folds, workers));
        }

        stageDone();

        if (table.Blocks.Any(block => block.Map.Role == CoordinateRole.Pattern))
            _parts.Add(
                FitLinear(
                    PartKind.Patterns,
                    Affordable([.. Weighed(summaries: 1, patterns: PatternWeight), .. levels], 0)
                )
            );
        stageDone();
    }

    public TrainingSet Data { get; }

    public LabelChart Chart { get; }

    public CoordinateTable Table { get; }

    public int Seed { get; }

    public Workers Workers { get; }

    /// <summary>The rows' weights, with a largest of 1.</summary>
    public double[] Weights { get; }

    public Folds Folds { get; }

    public Targets Targets { get; }

    public IReadOnlyList<RidgePart> Parts => _parts;

    private static int DenseWidth(CoordinateBlock[] blocks) => blocks.Sum(block => block.Dense?.Columns ?? 0);

    /// <summary>
    /// The blocks of some roles, the dense first, with weights that add up to one. Every feature weighs the same, and
    /// shares its weight among its roles in the given proportion to its plain coordinates.
    /// </summary>
    private CoordinateBlock[] Weighed(double summaries, double patterns)
    {
        double Unshared(CoordinateBlock block) =>
            block.Weight
            * block.Map.Role switch
            {
                CoordinateRole.Plain => 1,
                CoordinateRole.Summary => summaries,
                CoordinateRole.Pattern => patterns,
                _ => 0,
            };

        CoordinateBlock[] blocks =
        [
            .. Table.Blocks.Where(block => Unshared(block) > 0).OrderBy(block => block.Dense is null),
        ];
        var totals = new double[Data.Features.Length];
        foreach (CoordinateBlock block in blocks)
        {
            foreach (int feature in block.Map.Features)
                totals[feature] += Unshared(block) / block.Map.Features.Length;
        }

        int present = totals.Count(total => total > 0);
        return Array.ConvertAll(blocks, block =>
            block with
            {
                Weight = Unshared(block) * block.Map.Features.Average(feature => 1 / totals[feature]) / present,
            }
        );
    }

    /// <summary>Leaves out the sparse blocks where they would force the many dense columns into an iteration.</summary>
    private CoordinateBlock[] Affordable(CoordinateBlock[] blocks, int moreColumns) =>
        Data.Count <= RidgeLimits.DualRows
        || (
            blocks.Sum(block => block.Map.Width) + moreColumns <= RidgeLimits.PrimalWidth
            && blocks.Sum(block => block.Sparse.Length) <= RidgeLimits.DensifiedWidth(Data.Count)
        )
            ? blocks
            : Array.FindAll(blocks, block => block.Dense is not null);

    private RidgePart FitLinear(PartKind kind, CoordinateBlock[] blocks)
    {
        double total = blocks.Sum(block => block.Weight);
        float[] factors =
        [
            .. blocks.SelectMany(block => Enumerable.Repeat((float)Math.Sqrt(block.Weight / total), block.Map.Width)),
        ];
        var (heldOut, solution) = TunedRidge.Fit(Design.Of(Data.Count, blocks, factors), null, Targets, Folds, Workers);
        return new RidgePart(kind, heldOut, () => new PartFunction(blocks, factors, solution))
        {
            IsCostly = blocks.Any(block =>
                block.Map is { Role: CoordinateRole.Pattern, Width: > RidgeLimits.SplineWidth }
            ),
        };
    }
}
