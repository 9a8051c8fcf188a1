using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Kinds;
using FrechForest.ML.Models;
using FrechForest.ML.Training;
using FrechForest.Runtime;
using Microsoft.ML;
using Microsoft.ML.Runtime;

namespace FrechForest.ML;

/// <summary>Trains a Fréchet random forest. Create it with <c>FrechetForest</c> on a catalog of trainers.</summary>
public sealed class FrechetForestTrainer : IEstimator<FrechetForestTransformer>
{
    private readonly TrainingTask _task;
    private readonly Options _options;
    private readonly Func<ForestJob, BaggedTree[]> _grow;

    internal FrechetForestTrainer(IHostEnvironment environment, TaskKind kind, Options options)
    {
        _options = FrechetTrainerOptions.Snapshot(options);
        (_task, _grow) = (new TrainingTask(environment, kind, _options), job => job.GrowLocally());
    }

    /// <summary>
    /// The same trainer with its trees grown by <paramref name="grow"/>, which returns them in order.
    /// </summary>
    internal FrechetForestTrainer(FrechetForestTrainer trainer, Func<ForestJob, BaggedTree[]> grow) =>
        (_task, _options, _grow) = (trainer._task, trainer._options, grow);

    /// <summary>Reads the data once and trains the forest.</summary>
    /// <param name="input">The training data. Rows with no label are skipped, and counted in the log.</param>
    /// <exception cref="ArgumentException">A column is missing or of the wrong type.</exception>
    /// <exception cref="InvalidDataException">A cell is not a valid object, or no row is usable.</exception>
    public FrechetForestTransformer Fit(IDataView input)
    {
        TrainingTable table = _task.Read(input);
        return _task.Run(table, () =>
        {
            Workers workers = _task.Workers;
            var (label, data) = table.Fit(workers);
            FrechetModel model = Train(
                table,
                label,
                data,
                _options,
                _task.DrawSeed(),
                _task.CountTrees(_options.NumberOfTrees)
            );
            if (_options.ComputeOutOfBag)
                LogOutOfBag(model.HeldOut(workers));
            return FrechetForestTransformer.Create(model, _task.Outputs, workers);
        });
    }

    /// <summary>The columns that the trained forest will give.</summary>
    /// <param name="inputSchema">The columns of the training data.</param>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => _task.GetOutputSchema(inputSchema);

    /// <summary>
    /// Trains a forest for each combination of mtry, ntry and leaf size, and for the trainer's own options, all with
    /// one seed. It ranks them by out-of-bag error, best first. The best error is a little optimistic, because it was
    /// selected.
    /// </summary>
    /// <param name="input">The training data, which is read once.</param>
    /// <param name="featuresPerSplit">
    /// The values of mtry; by default a third, two thirds and all of the features.
    /// </param>
    /// <param name="candidatesPerFeature">The values of ntry; by default 1, 3 and 10.</param>
    /// <param name="minimumExampleCountPerLeaf">The leaf sizes; by default 1, 3 and 10.</param>
    public IReadOnlyList<FrechetTuningResult> Tune(
        IDataView input,
        IEnumerable<int>? featuresPerSplit = null,
        IEnumerable<int>? candidatesPerFeature = null,
        IEnumerable<int>? minimumExampleCountPerLeaf = null
    )
    {
        TrainingTable table = _task.Read(input);
        int seed = _task.DrawSeed();
        Options[] grid = TuningGrid.Of(
            _options,
            seed,
            (int)Math.Min(table.FeatureCount, Limits.Columns),
            featuresPerSplit,
            candidatesPerFeature,
            minimumExampleCountPerLeaf
        );
        Action treeDone = _task.CountTrees(checked(grid.Length * _options.NumberOfTrees));
        return _task.Run<FrechetTuningResult[]>(table, () =>
        {
            var (label, data) = table.Fit(_task.Workers);
            double ErrorOf(Options options) =>
                Train(table, label, data, options, seed, treeDone, isTrial: true).HeldOut(_task.Workers).Error;
            return
            [
                .. grid.Select(options => new FrechetTuningResult(options, ErrorOf(options)))
                    .OrderBy(result => result.OutOfBagError),
            ];
        });
    }

    private void LogOutOfBag(HeldOutEstimate estimate)
    {
        _task.Log($"Grew {_options.NumberOfTrees} trees. The out-of-bag error is {estimate.Error:G5}.");
        if (estimate.Losses.Count(double.IsNaN) is > 0 and int unseen)
            _task.Log(
                $"Every tree drew {unseen} of the rows, which take no part in the out-of-bag figures. More trees leave fewer such rows.",
                isWarning: true
            );
    }

    private FrechetModel Train(
        TrainingTable table,
        TrainedLabel label,
        TrainingSet data,
        Options options,
        int seed,
        Action treeDone,
        bool isTrial = false
    )
    {
        var settings = new ForestSettings(
            options.ToTreeSettings(seed),
            options.ComputeOutOfBag || isTrial,
            options.ComputeImportance && !isTrial
        );
        BaggedTree[] trees = _grow(
            new ForestJob(
                table,
                data,
                settings,
                options.FirstTreeIndex,
                options.NumberOfTrees,
                options.CacheBytes,
                _task.Workers,
                treeDone
            )
        );
        Forest forest = ForestAssembly.FromTraining(data, trees, settings, _task.Workers);
        return FrechetModel.Of(table, label, forest, _task.Workers);
    }

    /// <summary>The options of a forest.</summary>
    public sealed class Options : FrechetTrainerOptions
    {
        internal const int DefaultNumberOfTrees = 250;

        /// <summary>The number of trees: the paper's q. The default is 250.</summary>
        public int NumberOfTrees { get; set; } = DefaultNumberOfTrees;

        /// <summary>
        /// The index of the first tree. Forests with one seed and separate ranges of indices are shards, which
        /// <see cref="FrechetForestTransformer.Merge"/> joins.
        /// </summary>
        public int FirstTreeIndex { get; set; }

        /// <summary>
        /// Whether to compute <see cref="FrechetForestTransformer.OutOfBag"/>: the paper's errOOB. It is on by default.
        /// </summary>
        public bool ComputeOutOfBag { get; set; } = true;

        /// <summary>
        /// Whether to compute <see cref="FrechetForestTransformer.FeatureImportance"/>: the paper's VI. It is off by
        /// default.
        /// </summary>
        public bool ComputeImportance { get; set; }

        private protected override void Check()
        {
            base.Check();
            OptionChecks.InRange(NumberOfTrees, 1, Limits.Trees, nameof(NumberOfTrees));
            OptionChecks.InRange(FirstTreeIndex, 0, int.MaxValue - Limits.Trees, nameof(FirstTreeIndex));
            Outputs?.Check(ComputeOutOfBag);
        }
    }
}
