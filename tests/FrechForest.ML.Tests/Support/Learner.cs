using FrechForest.ML.Kinds;
using Microsoft.ML;

namespace FrechForest.ML.Tests;

/// <summary>A trained ridge or ensemble, so that one test serves both.</summary>
internal sealed record Learner(
    FrechetTransformer Model,
    FrechetOutOfBag OutOfBag,
    IReadOnlyList<FrechetFeatureImportance> Importance,
    FrechetBlend Blend
)
{
    public const string Ridge = "ridge";
    public const string Ensemble = "ensemble";

    public static Learner Of(ITransformer model) =>
        model is FrechetRidgeTransformer ridge ? new(ridge, ridge.OutOfBag, ridge.FeatureImportance, ridge.Blend)
        : model is FrechetEnsembleTransformer ensemble
            ? new(ensemble, ensemble.OutOfBag, ensemble.FeatureImportance, ensemble.Blend)
        : throw new ArgumentException($"{model} is neither a ridge nor an ensemble.", nameof(model));

    /// <summary>The trainer that has a forest's options, but for those of trees if it is a ridge.</summary>
    public static IEstimator<FrechetTransformer> Trainer(
        MLContext context,
        string name,
        FrechetForestTrainer.Options forest,
        TaskKind task = TaskKind.Regression
    )
    {
        if (name == Ridge)
        {
            var ridge = Copy(forest, new FrechetRidgeTrainer.Options { ComputeImportance = forest.ComputeImportance });
            return task switch
            {
                TaskKind.Binary => context.BinaryClassification.Trainers.FrechetRidge(ridge),
                TaskKind.Multiclass => context.MulticlassClassification.Trainers.FrechetRidge(ridge),
                _ => context.Regression.Trainers.FrechetRidge(ridge),
            };
        }

        var ensemble = Copy(
            forest,
            new FrechetEnsembleTrainer.Options
            {
                ComputeImportance = forest.ComputeImportance,
                NumberOfTrees = forest.NumberOfTrees,
            }
        );
        return task switch
        {
            TaskKind.Binary => context.BinaryClassification.Trainers.FrechetEnsemble(ensemble),
            TaskKind.Multiclass => context.MulticlassClassification.Trainers.FrechetEnsemble(ensemble),
            _ => context.Regression.Trainers.FrechetEnsemble(ensemble),
        };
    }

    public FrechetTransformer WithOutputs(FrechetOutputOptions outputs) =>
        Model is FrechetRidgeTransformer ridge
            ? ridge.WithOutputs(outputs)
            : ((FrechetEnsembleTransformer)Model).WithOutputs(outputs);

    private static T Copy<T>(FrechetTrainerOptions source, T target)
        where T : FrechetTrainerOptions
    {
        foreach (var property in typeof(FrechetTrainerOptions).GetProperties())
            property.SetValue(target, property.GetValue(source));
        return target;
    }
}

/// <summary>What the tests of the ridge and the ensemble share.</summary>
public abstract class LearnerTest : ModelTest
{
    public static TheoryData<string> Learners => [Learner.Ridge, Learner.Ensemble];

    internal Learner Fit(
        string learner,
        IDataView data,
        FrechetForestTrainer.Options options,
        TaskKind task = TaskKind.Regression
    ) => Learner.Of(Learner.Trainer(Context, learner, options, task).Fit(data));

    internal Learner Fit(string learner, IDataView data, FrechetColumn label, params FrechetColumn[] features) =>
        Fit(learner, data, Options(label, features));

    internal FrechetMetrics Evaluate(Learner learner, IDataView data, FrechetColumn label = null) =>
        Context.Regression.EvaluateFrechet(learner.Model.Transform(data), label ?? Y);
}
