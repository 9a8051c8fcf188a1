using FrechForest.Ensembles;
using FrechForest.ML.Columns;
using FrechForest.ML.Models;
using FrechForest.Runtime;

namespace FrechForest.ML;

/// <summary>A trained blend of a Fréchet forest and a global Fréchet regression.</summary>
public sealed class FrechetEnsembleTransformer : FrechetTransformer
{
    private IReadOnlyList<FrechetFeatureImportance>? _importance;

    internal FrechetEnsembleTransformer(FrechetModel model, Calibration calibration)
        : base(model, calibration)
    {
        var ensemble = (Ensemble)model.Learner;
        OutOfBag = new FrechetOutOfBag(model, calibration);
        Blend = new FrechetBlend(ensemble.Ridge?.Model.Blend);
        Forest = new FrechetForestTransformer(model.With(ensemble.Forest), new Calibration(new FrechetOutputOptions()));
    }

    /// <summary>
    /// How well each training row is predicted by trees, regressions and a blend that were fitted to other rows.
    /// </summary>
    public FrechetOutOfBag OutOfBag { get; }

    /// <summary>
    /// The permutation importance of each feature, in the order of the features: that in the forest and that in the
    /// ridge, each times its share. It is empty unless the ensemble was trained with
    /// <see cref="FrechetEnsembleTrainer.Options.ComputeImportance"/>.
    /// </summary>
    public IReadOnlyList<FrechetFeatureImportance> FeatureImportance =>
        _importance ??= FrechetFeatureImportance.Of(Trained);

    /// <summary>The share of the forest and of each regression.</summary>
    public FrechetBlend Blend { get; }

    /// <summary>The forest alone, as a model with the default output columns.</summary>
    public FrechetForestTransformer Forest { get; }

    /// <summary>The same ensemble with other output columns.</summary>
    /// <param name="outputs">What scoring should give. Neighbours are those of the forest.</param>
    public FrechetEnsembleTransformer WithOutputs(FrechetOutputOptions outputs) =>
        new(Trained, Calibrator.Fit(Trained, outputs, Workers.Default));
}
