using FrechForest.Ensembles;
using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Data;
using FrechForest.ML.Kinds;
using FrechForest.ML.Models;
using FrechForest.ML.Training;
using FrechForest.Ridge;
using FrechForest.Runtime;
using FrechForest.Spaces.Labels;
using Microsoft.ML;
using Microsoft.ML.Runtime;

namespace FrechForest.ML;

/// <summary>
/// Trains a Fréchet forest and a global Fréchet regression, and blends them by their held-out errors. Create it with
/// <c>FrechetEnsemble</c> on a catalog of trainers.
/// </summary>
public sealed class FrechetEnsembleTrainer : IEstimator<FrechetEnsembleTransformer>
{
    private readonly TrainingTask _task;
    private readonly Options _options;
    private readonly Func<ForestJob, BaggedTree[]> _grow;

    internal FrechetEnsembleTrainer(IHostEnvironment environment, TaskKind kind, Options options)
    {
        _options = FrechetTrainerOptions.Snapshot(options);
        _task = new TrainingTask(environment, kind, _options);
        _grow = job => job.GrowLocally();
    }

    /// <summary>
    /// The same trainer with its trees grown by <paramref name="grow"/>, which returns them in order.
    /// </summary>
    internal FrechetEnsembleTrainer(FrechetEnsembleTrainer trainer, Func<ForestJob, BaggedTree[]> grow) =>
        (_task, _options, _grow) = (trainer._task, trainer._options, grow);

    private int RidgeSteps => RidgeTraining.StepCount(_options.ComputeImportance);

    /// <summary>
    /// Reads the data once and trains the ensemble. For a label without flat coordinates it is the forest alone, and
    /// the log says so.
    /// </summary>
    /// <param name="input">The training data. Rows with no label are skipped, and counted in the log.</param>
    /// <exception cref="ArgumentException">A column is missing or of the wrong type.</exception>
    /// <exception cref="InvalidDataException">A cell is not a valid object, or no row is usable.</exception>
    public FrechetEnsembleTransformer Fit(IDataView input)
    {
        TrainingTable table = _task.Read(input);
        return _task.Run(table, () =>
        {
            Workers workers = _task.Workers;
            var (label, data) = table.Fit(workers);
            Action stepDone = _task.CountTrees(_options.NumberOfTrees + RidgeSteps);
            var settings = new ForestSettings(
                _options.ToTreeSettings(_task.DrawSeed()),
                ComputesOutOfBag: true,
                _options.ComputeImportance
            );
            BaggedTree[] trees = _grow(
                new ForestJob(
                    table,
                    data,
                    settings,
                    FirstTree: 0,
                    _options.NumberOfTrees,
                    _options.CacheBytes,
                    workers,
                    stepDone
                )
            );
            Forest forest = ForestAssembly.FromTraining(data, trees, settings, workers);
            return AddRidge(FrechetModel.Of(table, label, forest, workers), data, stepDone);
        });
    }

    /// <summary>
    /// Trains the ensemble around a forest that is grown already, such as one merged from shards. The forest's trees
    /// and seed are used in place of the options'.
    /// </summary>
    /// <param name="input">The data that the forest was trained on, in the same order.</param>
    /// <param name="forest">A forest with out-of-bag figures, and with this trainer's columns.</param>
    /// <exception cref="ArgumentException">The forest does not fit the data or the options.</exception>
    public FrechetEnsembleTransformer Fit(IDataView input, FrechetForestTransformer forest)
    {
        ArgumentNullException.ThrowIfNull(forest);
        TrainingTable table = _task.Read(input);
        return _task.Run(table, () =>
        {
            var (label, data) = table.Fit(_task.Workers);
            var model = FrechetModel.Of(table, label, forest.Trained.Learner, _task.Workers);
            ForestSettings settings = forest.Trained.Forest!.Settings;
            string? misfit =
                !settings.ComputesOutOfBag ? "it was trained with ComputeOutOfBag off"
                : _options.ComputeImportance && !settings.ComputesImportance
                    ? "it was trained with ComputeImportance off"
                : settings.IsFromVersion1 ? "it was saved in format version 1"
                : model.Fingerprint.Rows != forest.Trained.Fingerprint.Rows
                    ? "it was trained on other rows, columns, weights or sampling keys"
                : model.Fingerprint != forest.Trained.Fingerprint
                    ? "its Label or Features differ in a name, a space or a time column"
                : null;
            return misfit is null
                ? AddRidge(model, data, _task.CountTrees(RidgeSteps))
                : throw new ArgumentException($"The forest cannot be part of this ensemble: {misfit}.", nameof(forest));
        });
    }

    /// <summary>The columns that the trained ensemble will give.</summary>
    /// <param name="inputSchema">The columns of the training data.</param>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => _task.GetOutputSchema(inputSchema);

    private FrechetEnsembleTransformer AddRidge(FrechetModel trees, TrainingSet data, Action stepDone)
    {
        Workers workers = _task.Workers;
        Forest forest = trees.Forest!;
        LabelChart? chart = data.Labels.FitChart(data.Weights);
        RidgeLearner? ridge = null;
        if (RidgeTraining.WhyNot(chart, data.Count) is { } reason)
        {
            _task.Log(
                $"The ensemble uses its forest alone, because the label '{trees.Label.Binding.Name}' {reason}.",
                isWarning: true
            );
            for (int step = 0; step < RidgeSteps; step++)
                stepDone();
        }
        else
        {
            ridge = new RidgeTraining(forest.Seed, _options.ComputeImportance, workers, stepDone).Fit(
                data,
                chart!,
                forest.CreateHeldOutPredictor
            );
        }

        FrechetModel model = trees.With(new Ensemble(forest, ridge));
        BlendLog.Write(_task, model, ridge);
        return new FrechetEnsembleTransformer(model, Calibrator.Fit(model, _task.Outputs, workers));
    }

    /// <summary>
    /// The options of an ensemble. Those that shape trees apply to its forest; the rest needs no tuning.
    /// </summary>
    public sealed class Options : FrechetTrainerOptions
    {
        /// <summary>The number of trees. The default is 250.</summary>
        public int NumberOfTrees { get; set; } = FrechetForestTrainer.Options.DefaultNumberOfTrees;

        /// <summary>
        /// Whether to compute <see cref="FrechetEnsembleTransformer.FeatureImportance"/>. It is off by default.
        /// </summary>
        public bool ComputeImportance { get; set; }

        private protected override void Check()
        {
            base.Check();
            OptionChecks.InRange(NumberOfTrees, 1, Limits.Trees, nameof(NumberOfTrees));
            Outputs?.Check(hasOutOfBag: true);
        }
    }
}
