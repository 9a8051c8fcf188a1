using FrechForest.ML;
using FrechForest.ML.Interop;
using FrechForest.ML.Kinds;
using FrechForest.ML.Training;

namespace Microsoft.ML;

/// <summary>Adds <c>FrechetRidge</c> to ML.NET's catalogs of trainers.</summary>
public static class FrechetRidgeExtensions
{
    /// <summary>Predicts a number, or any object with flat coordinates, with a global Fréchet regression.</summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, FrechetColumn, IReadOnlyList{FrechetColumn}, int, string, int?)"/>
    public static FrechetRidgeTrainer FrechetRidge(
        this RegressionCatalog.RegressionTrainers catalog,
        FrechetColumn label,
        IReadOnlyList<FrechetColumn> features,
        string? exampleWeightColumnName = null
    ) => catalog.FrechetRidge(new FrechetRidgeTrainer.Options().WithColumns(label, features, exampleWeightColumnName));

    /// <summary>
    /// Predicts a number, or any object with flat coordinates, with a global Fréchet regression, from columns named as
    /// for ML.NET's own trainers.
    /// </summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, string, string, string, int, int?)"/>
    public static FrechetRidgeTrainer FrechetRidge(
        this RegressionCatalog.RegressionTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        string? exampleWeightColumnName = null
    ) =>
        catalog.FrechetRidge(
            new FrechetRidgeTrainer.Options().WithColumns(labelColumnName, featureColumnName, exampleWeightColumnName)
        );

    /// <summary>
    /// Predicts a number, or any object with flat coordinates, with a global Fréchet regression, with every option.
    /// </summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, FrechetForestTrainer.Options)"/>
    public static FrechetRidgeTrainer FrechetRidge(
        this RegressionCatalog.RegressionTrainers catalog,
        FrechetRidgeTrainer.Options options
    ) => new(MLNetInternals.EnvironmentOf(catalog), TaskKind.Regression, options);

    /// <summary>Predicts a key with a global Fréchet regression.</summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, FrechetColumn, IReadOnlyList{FrechetColumn}, int, string, int?)"/>
    public static FrechetRidgeTrainer FrechetRidge(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        FrechetColumn label,
        IReadOnlyList<FrechetColumn> features,
        string? exampleWeightColumnName = null
    ) => catalog.FrechetRidge(new FrechetRidgeTrainer.Options().WithColumns(label, features, exampleWeightColumnName));

    /// <summary>
    /// Predicts a key with a global Fréchet regression, from columns named as for ML.NET's own trainers.
    /// </summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, string, string, string, int, int?)"/>
    public static FrechetRidgeTrainer FrechetRidge(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        string? exampleWeightColumnName = null
    ) =>
        catalog.FrechetRidge(
            new FrechetRidgeTrainer.Options().WithColumns(labelColumnName, featureColumnName, exampleWeightColumnName)
        );

    /// <summary>Predicts a key with a global Fréchet regression, with every option.</summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, FrechetForestTrainer.Options)"/>
    public static FrechetRidgeTrainer FrechetRidge(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        FrechetRidgeTrainer.Options options
    ) => new(MLNetInternals.EnvironmentOf(catalog), TaskKind.Multiclass, options);

    /// <summary>Predicts a bool with a global Fréchet regression.</summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, FrechetColumn, IReadOnlyList{FrechetColumn}, int, string, int?)"/>
    public static FrechetRidgeTrainer FrechetRidge(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        FrechetColumn label,
        IReadOnlyList<FrechetColumn> features,
        string? exampleWeightColumnName = null
    ) => catalog.FrechetRidge(new FrechetRidgeTrainer.Options().WithColumns(label, features, exampleWeightColumnName));

    /// <summary>
    /// Predicts a bool with a global Fréchet regression, from columns named as for ML.NET's own trainers.
    /// </summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, string, string, string, int, int?)"/>
    public static FrechetRidgeTrainer FrechetRidge(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        string? exampleWeightColumnName = null
    ) =>
        catalog.FrechetRidge(
            new FrechetRidgeTrainer.Options().WithColumns(labelColumnName, featureColumnName, exampleWeightColumnName)
        );

    /// <summary>Predicts a bool with a global Fréchet regression, with every option.</summary>
    /// <inheritdoc cref="FrechetForestExtensions.FrechetForest(RegressionCatalog.RegressionTrainers, FrechetForestTrainer.Options)"/>
    public static FrechetRidgeTrainer FrechetRidge(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        FrechetRidgeTrainer.Options options
    ) => new(MLNetInternals.EnvironmentOf(catalog), TaskKind.Binary, options);
}
