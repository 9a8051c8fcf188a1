using FrechForest.ML.Kinds;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Compatibility;

/// <summary>The made-up data, the columns and the options that a <see cref="Fixture"/> is trained with.</summary>
/// <param name="Subject">What it is there to show.</param>
/// <param name="Draw">Gives a number of rows from a seed.</param>
/// <param name="Label">The label.</param>
/// <param name="Features">The features.</param>
internal sealed record Recipe(
    string Subject,
    Func<int, int, Table> Draw,
    FrechetColumn Label,
    params FrechetColumn[] Features
)
{
    public const string Forest = "forest";
    public const string Tree = "tree";

    public string Name => $"{LearnerName}-{Subject}";

    public string LearnerName { get; init; } = Forest;

    public TaskKind Task { get; init; } = TaskKind.Regression;

    public int Rows { get; init; } = 24;

    public int ScoredRows { get; init; } = 8;

    public int Trees { get; init; } = 8;

    /// <summary>That of a lone tree.</summary>
    public FrechetPruning? Pruning { get; init; }

    /// <summary>A ridge does without those that need trees.</summary>
    public FrechetOutputOptions Outputs { get; init; } = new();

    public Action<FrechetForestTrainer.Options> Adjust { get; init; } = _ => { };

    /// <summary>Puts the trainer among other stages.</summary>
    public Func<MLContext, IEstimator<ITransformer>, IEstimator<ITransformer>> Chain { get; init; } =
        (_, trainer) => trainer;

    public IEnumerable<Recipe> For(params string[] learners) =>
        learners.Select(learner => this with { LearnerName = learner });

    public (ITransformer Model, IDataView Input) Train()
    {
        var options = ModelTest.Options(Label, Features);
        (options.NumberOfTrees, options.ComputeImportance, options.Outputs) = (Trees, true, Outputs);
        if (LearnerName == Learner.Ridge)
            options.Outputs = Outputs with { NumberOfNeighbors = 0, Leaves = false };

        // Deep trees make every split show in the scores.
        if (LearnerName != Learner.Ridge && Rows < 100)
            options.MinimumExampleCountPerLeaf = 1;
        Adjust(options);
        var context = new MLContext(1);
        return (Chain(context, Trainer(context, options)).Fit(Draw(Rows, 1)), Draw(ScoredRows, 2));
    }

    private IEstimator<ITransformer> Trainer(MLContext context, FrechetForestTrainer.Options options)
    {
        var tree = new FrechetTreeTrainer.Options
        {
            Label = Label,
            Features = Features,
            Seed = 1,
            Pruning = Pruning,
            Outputs = new() { Leaves = true },
        };
        return (LearnerName, Task) switch
        {
            (Forest, TaskKind.Binary) => context.BinaryClassification.Trainers.FrechetForest(options),
            (Forest, TaskKind.Multiclass) => context.MulticlassClassification.Trainers.FrechetForest(options),
            (Forest, _) => context.Regression.Trainers.FrechetForest(options),
            (Tree, TaskKind.Binary) => context.BinaryClassification.Trainers.FrechetTree(tree),
            (Tree, TaskKind.Multiclass) => context.MulticlassClassification.Trainers.FrechetTree(tree),
            (Tree, _) => context.Regression.Trainers.FrechetTree(tree),
            _ => Learner.Trainer(context, LearnerName, options, Task),
        };
    }
}
