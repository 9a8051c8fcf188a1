using FrechForest.ML.Columns;
using FrechForest.ML.Models;
using FrechForest.Ridge;
using FrechForest.Runtime;

namespace FrechForest.ML;

/// <summary>A trained global Fréchet regression.</summary>
public sealed class FrechetRidgeTransformer : FrechetTransformer
{
    internal FrechetRidgeTransformer(FrechetModel model, Calibration calibration)
        : base(model, calibration)
    {
        OutOfBag = new FrechetOutOfBag(model, calibration);
        FeatureImportance = FrechetFeatureImportance.Of(model);
        Blend = new FrechetBlend(((RidgeLearner)model.Learner).Model.Blend);
    }

    /// <summary>How well each training row is predicted by a fit to other rows.</summary>
    public FrechetOutOfBag OutOfBag { get; }

    /// <summary>
    /// The permutation importance of each feature, in the order of the features. It is empty unless the ridge was
    /// trained with <see cref="FrechetRidgeTrainer.Options.ComputeImportance"/>.
    /// </summary>
    public IReadOnlyList<FrechetFeatureImportance> FeatureImportance { get; }

    /// <summary>The share of each of its regressions.</summary>
    public FrechetBlend Blend { get; }

    /// <summary>The same ridge with other output columns.</summary>
    /// <param name="outputs">What scoring should give. A ridge has no neighbours.</param>
    public FrechetRidgeTransformer WithOutputs(FrechetOutputOptions outputs) =>
        new(Trained, Calibrator.Fit(Trained, outputs, Workers.Default));
}
