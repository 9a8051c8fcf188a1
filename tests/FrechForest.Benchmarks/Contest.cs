using FrechForest.ML;
using Microsoft.ML;
using Microsoft.ML.Data;
using static FrechForest.Benchmarks.Workloads;

namespace FrechForest.Benchmarks;

/// <summary>
/// The columns of a task, from which it makes the ensemble and the forest, with default options on one thread.
/// </summary>
internal sealed record Contest(FrechetColumn Label, FrechetColumn[] Features, bool Classifies = false)
{
    public int Threads { get; init; } = 1;

    public int Seed { get; init; } = 1;

    public IEstimator<ITransformer> Ensemble
    {
        get
        {
            FrechetEnsembleTrainer.Options options = Fill(new FrechetEnsembleTrainer.Options());
            return Classifies
                ? OnKeys(Context.MulticlassClassification.Trainers.FrechetEnsemble(options))
                : Context.Regression.Trainers.FrechetEnsemble(options);
        }
    }

    public IEstimator<ITransformer> Forest
    {
        get
        {
            FrechetForestTrainer.Options options = Fill(new FrechetForestTrainer.Options());
            return Classifies
                ? OnKeys(Context.MulticlassClassification.Trainers.FrechetForest(options))
                : Context.Regression.Trainers.FrechetForest(options);
        }
    }

    /// <summary>A task whose label is the column "Label": a class or a number.</summary>
    public static Contest Of(bool classifies, params IEnumerable<FrechetColumn> features) =>
        new(classifies ? FrechetColumn.Category("Label") : FrechetColumn.Scalar("Label"), [.. features], classifies);

    /// <summary>The accuracy of classes, or the mean squared error, on the test rows.</summary>
    public double Grade(IEstimator<ITransformer> trainer, IDataView training, IDataView test)
    {
        IDataView scored = trainer.Fit(training).Transform(test);
        return Classifies
            ? Context.MulticlassClassification.Evaluate(scored).MicroAccuracy
            : Context.Regression.EvaluateFrechet(scored, Label).Error;
    }

    private static EstimatorChain<ITransformer> OnKeys(IEstimator<ITransformer> trainer) =>
        Context.Transforms.Conversion.MapValueToKey("Label").Append(trainer);

    private T Fill<T>(T options)
        where T : FrechetTrainerOptions
    {
        (options.Label, options.Features, options.Seed, options.NumberOfThreads) = (Label, Features, Seed, Threads);
        return options;
    }
}
