using FrechForest.ML;
using FrechForest.ML.Interop;
using FrechForest.ML.Kinds;
using FrechForest.ML.Training;

namespace Microsoft.ML;

/// <summary>Adds <c>FrechetEnsemble</c> to ML.NET's catalogs of trainers.</summary>
public static class FrechetEnsembleExtensions
{
    /// <summary>Predicts a number or any object with a blend of a Fréchet forest and a global regression.</summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, FrechetColumn, IReadOnlyList{FrechetColumn}, int, string, int?)"/>
    public static FrechetEnsembleTrainer FrechetEnsemble(
        this RegressionCatalog.RegressionTrainers catalog,
        FrechetColumn label,
        IReadOnlyList<FrechetColumn> features,
        int numberOfTrees = FrechetForestTrainer.Options.DefaultNumberOfTrees,
        string? exampleWeightColumnName = null,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetEnsemble(
            OptionsOf(numberOfTrees, minimumExampleCountPerLeaf).WithColumns(label, features, exampleWeightColumnName)
        );

    /// <summary>
    /// Predicts a number or any object with a blend of a Fréchet forest and a global regression, from columns named as
    /// for ML.NET's own trainers.
    /// </summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, string, string, string, int, int?)"/>
    public static FrechetEnsembleTrainer FrechetEnsemble(
        this RegressionCatalog.RegressionTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        string? exampleWeightColumnName = null,
        int numberOfTrees = FrechetForestTrainer.Options.DefaultNumberOfTrees,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetEnsemble(
            OptionsOf(numberOfTrees, minimumExampleCountPerLeaf)
                .WithColumns(labelColumnName, featureColumnName, exampleWeightColumnName)
        );

    /// <summary>
    /// Predicts a number or any object with a blend of a Fréchet forest and a global regression, with every option.
    /// </summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, FrechetForestTrainer.Options)"/>
    public static FrechetEnsembleTrainer FrechetEnsemble(
        this RegressionCatalog.RegressionTrainers catalog,
        FrechetEnsembleTrainer.Options options
    ) => new(MLNetInternals.EnvironmentOf(catalog), TaskKind.Regression, options);

    /// <summary>Predicts a key with a blend of a Fréchet forest and a global regression.</summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, FrechetColumn, IReadOnlyList{FrechetColumn}, int, string, int?)"/>
    public static FrechetEnsembleTrainer FrechetEnsemble(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        FrechetColumn label,
        IReadOnlyList<FrechetColumn> features,
        int numberOfTrees = FrechetForestTrainer.Options.DefaultNumberOfTrees,
        string? exampleWeightColumnName = null,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetEnsemble(
            OptionsOf(numberOfTrees, minimumExampleCountPerLeaf).WithColumns(label, features, exampleWeightColumnName)
        );

    /// <summary>
    /// Predicts a key with a blend of a Fréchet forest and a global regression, from columns named as for ML.NET's own
    /// trainers.
    /// </summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, string, string, string, int, int?)"/>
    public static FrechetEnsembleTrainer FrechetEnsemble(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        string? exampleWeightColumnName = null,
        int numberOfTrees = FrechetForestTrainer.Options.DefaultNumberOfTrees,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetEnsemble(
            OptionsOf(numberOfTrees, minimumExampleCountPerLeaf)
                .WithColumns(labelColumnName, featureColumnName, exampleWeightColumnName)
        );

    /// <summary>Predicts a key with a blend of a Fréchet forest and a global regression, with every option.</summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, FrechetForestTrainer.Options)"/>
    public static FrechetEnsembleTrainer FrechetEnsemble(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        FrechetEnsembleTrainer.Options options
    ) => new(MLNetInternals.EnvironmentOf(catalog), TaskKind.Multiclass, options);

    /// <summary>Predicts a bool with a blend of a Fréchet forest and a global regression.</summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, FrechetColumn, IReadOnlyList{FrechetColumn}, int, string, int?)"/>
    public static FrechetEnsembleTrainer FrechetEnsemble(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        FrechetColumn label,
        IReadOnlyList<FrechetColumn> features,
        int numberOfTrees = FrechetForestTrainer.Options.DefaultNumberOfTrees,
        string? exampleWeightColumnName = null,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetEnsemble(
            OptionsOf(numberOfTrees, minimumExampleCountPerLeaf).WithColumns(label, features, exampleWeightColumnName)
        );

    /// <summary>
    /// Predicts a bool with a blend of a Fréchet forest and a global regression, from columns named as for ML.NET's own
    /// trainers.
    /// </summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, string, string, string, int, int?)"/>
    public static FrechetEnsembleTrainer FrechetEnsemble(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        string? exampleWeightColumnName = null,
        int numberOfTrees = FrechetForestTrainer.Options.DefaultNumberOfTrees,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetEnsemble(
            OptionsOf(numberOfTrees, minimumExampleCountPerLeaf)
                .WithColumns(labelColumnName, featureColumnName, exampleWeightColumnName)
        );

    /// <summary>Predicts a bool with a blend of a Fréchet forest and a global regression, with every option.</summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, FrechetForestTrainer.Options)"/>
    public static FrechetEnsembleTrainer FrechetEnsemble(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        FrechetEnsembleTrainer.Options options
    ) => new(MLNetInternals.EnvironmentOf(catalog), TaskKind.Binary, options);

    private static FrechetEnsembleTrainer.Options OptionsOf(int trees, int? leafSize) =>
        new() { NumberOfTrees = trees, MinimumExampleCountPerLeaf = leafSize };
}
