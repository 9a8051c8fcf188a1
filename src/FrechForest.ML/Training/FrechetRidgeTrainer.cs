using FrechForest.Forests;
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

/// <summary>Trains a global Fréchet regression. Create it with <c>FrechetRidge</c> on a catalog of trainers.</summary>
public sealed class FrechetRidgeTrainer : IEstimator<FrechetRidgeTransformer>
{
    private readonly TrainingTask _task;
    private readonly Options _options;

    internal FrechetRidgeTrainer(IHostEnvironment environment, TaskKind kind, Options options)
    {
        _options = FrechetTrainerOptions.Snapshot(options);
        _task = new TrainingTask(environment, kind, _options);
    }

    /// <summary>Reads the data once and trains the ridge.</summary>
    /// <param name="input">The training data. Rows with no label are skipped, and counted in the log.</param>
    /// <exception cref="ArgumentException">
    /// A column is missing or of the wrong type, or the label has no flat coordinates.
    /// </exception>
    /// <exception cref="InvalidDataException">A cell is not a valid object, or no row is usable.</exception>
    public FrechetRidgeTransformer Fit(IDataView input)
    {
        TrainingTable table = _task.Read(input);
        return _task.Run(table, () =>
        {
            Workers workers = _task.Workers;
            var (label, data) = table.Fit(workers);
            LabelChart? chart = data.Labels.FitChart(data.Weights);
            if (RidgeTraining.WhyNot(chart, data.Count) is { } reason)
                throw new ArgumentException(
                    $"FrechetRidge cannot predict the label '{label.Binding.Name}', which {reason}. "
                        + "Use FrechetForest or FrechetEnsemble."
                );

            Action stepDone = _task.CountTrees(RidgeTraining.StepCount(_options.ComputeImportance));
            RidgeLearner ridge = new RidgeTraining(_task.DrawSeed(), _options.ComputeImportance, workers, stepDone).Fit(
                data,
                chart!
            );
            var model = FrechetModel.Of(table, label, ridge, workers);
            model.ErrorForest = ErrorForest.Grow(data, model.HeldOut(workers), ridge.Seed, workers);
            BlendLog.Write(_task, model, ridge);
            return new FrechetRidgeTransformer(model, Calibrator.Fit(model, _task.Outputs, workers));
        });
    }

    /// <summary>The columns that the trained ridge will give.</summary>
    /// <param name="inputSchema">The columns of the training data.</param>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => _task.GetOutputSchema(inputSchema);

    /// <summary>The options of a ridge. It has no trees, so it refuses the inherited options that shape them.</summary>
    public sealed class Options : FrechetTrainerOptions
    {
        /// <summary>
        /// Whether to compute <see cref="FrechetRidgeTransformer.FeatureImportance"/>, which takes three more fits. It
        /// is off by default.
        /// </summary>
        public bool ComputeImportance { get; set; }

        private protected override void Check()
        {
            base.Check();
            Outputs?.Check(hasOutOfBag: true);
            (string Name, bool IsSet)[] forTrees =
            [
                (nameof(FeaturesPerSplit), FeaturesPerSplit is not null),
                (nameof(CandidatesPerFeature), CandidatesPerFeature is not null),
                (nameof(MinimumExampleCountPerLeaf), MinimumExampleCountPerLeaf is not null),
                (nameof(MaximumDepth), MaximumDepth is not null),
                (nameof(CutsPerFeature), CutsPerFeature is not null),
                (nameof(Splitter), Splitter != default),
                (nameof(Variance), Variance != default),
                (nameof(Outputs.NumberOfNeighbors), Outputs?.NumberOfNeighbors > 0),
                (nameof(Outputs.Leaves), Outputs is { Leaves: true }),
            ];
            if (Array.Find(forTrees, option => option.IsSet) is { IsSet: true, Name: var name })
                throw OptionChecks.OutOfRange(name, null, "needs trees, and a ridge has none");
        }
    }
}
