using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Data;
using FrechForest.ML.Kinds;
using FrechForest.ML.Models;
using FrechForest.ML.Training;
using FrechForest.Runtime;
using FrechForest.Trees;
using Microsoft.ML;
using Microsoft.ML.Runtime;

namespace FrechForest.ML;

/// <summary>
/// Trains one Fréchet tree: grows the maximal tree, prunes it by cost and complexity, and keeps the subtree that
/// cross-validation prefers. Create it with <c>FrechetTree</c> on a catalog of trainers.
/// </summary>
public sealed class FrechetTreeTrainer : IEstimator<FrechetTreeTransformer>
{
    private readonly TrainingTask _task;
    private readonly Options _options;

    internal FrechetTreeTrainer(IHostEnvironment environment, TaskKind kind, Options options)
    {
        _options = FrechetTrainerOptions.Snapshot(options);
        _task = new TrainingTask(environment, kind, _options);
    }

    /// <summary>Reads the data once and trains the tree.</summary>
    /// <inheritdoc cref="FrechetForestTrainer.Fit"/>
    public FrechetTreeTransformer Fit(IDataView input)
    {
        TrainingTable table = _task.Read(input);
        return _task.Run(table, () =>
        {
            Workers workers = _task.Workers;
            var (label, data) = table.Fit(workers);
            var settings = new ForestSettings(
                _options.ToTreeSettings(_task.DrawSeed()),
                ComputesOutOfBag: false,
                ComputesImportance: false
            );
            FrechetPruning pruning = _options.Pruning
                ?? (
                    _options.Splitter == FrechetSplitter.PurelyRandom ? FrechetPruning.None : FrechetPruning.LowestError
                );
            int groups = data.Groups is null ? data.Count : RowGroups.Count(data.Groups);
            int folds = pruning == FrechetPruning.None || groups < 2 ? 0 : Math.Min(_options.NumberOfFolds, groups);
            var plan = TrainingPlan.ForLoneTree(data, settings.Trees, folds, _options.CacheBytes, workers);
            var (tree, path) = TreeSelection.Fit(
                plan,
                folds,
                pruning == FrechetPruning.OneStandardError,
                workers,
                _task.CountTrees(folds + 1)
            );
            _task.Log($"Kept a tree of {tree.LeafCount} leaves.");
            Forest forest = ForestAssembly.FromTraining(data, [new BaggedTree(0, tree, [], [])], settings, workers);
            return new FrechetTreeTransformer(
                FrechetModel.Of(table, label, forest, workers),
                _task.Outputs,
                Array.ConvertAll(path, step => new FrechetPruningStep(
                    step.Leaves,
                    step.Alpha,
                    step.TrainingError,
                    step.ValidationError,
                    step.StandardError
                ))
            );
        });
    }

    /// <summary>The columns that the trained tree will give.</summary>
    /// <param name="inputSchema">The columns of the training data.</param>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => _task.GetOutputSchema(inputSchema);

    /// <summary>The options of a lone tree.</summary>
    public sealed class Options : FrechetTrainerOptions
    {
        /// <summary>
        /// Which subtree to keep. By default the one of lowest error, but a purely random tree is left whole.
        /// </summary>
        public FrechetPruning? Pruning { get; set; }

        /// <summary>The folds of the cross-validation that chooses the subtree; 10 by default.</summary>
        public int NumberOfFolds { get; set; } = 10;

        private protected override void Check()
        {
            base.Check();
            OptionChecks.Defined(Pruning ?? default, nameof(Pruning));
            OptionChecks.InRange(NumberOfFolds, 2, Limits.Trees, nameof(NumberOfFolds));
            Outputs?.Check(hasOutOfBag: false);
        }
    }
}
