using FrechForest.ML;
using FrechForest.ML.Interop;
using FrechForest.ML.Kinds;
using FrechForest.ML.Training;

namespace Microsoft.ML;

/// <summary>Adds <c>FrechetForest</c> to ML.NET's catalogs of trainers.</summary>
public static class FrechetForestExtensions
{
    /// <summary>Predicts a number or any object with a Fréchet random forest.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="label">What to predict.</param>
    /// <param name="features">What to predict from.</param>
    /// <param name="numberOfTrees">The number of trees.</param>
    /// <param name="exampleWeightColumnName">A column of row weights.</param>
    /// <param name="minimumExampleCountPerLeaf">
    /// The fewest rows in a leaf; see <see cref="FrechetTrainerOptions.MinimumExampleCountPerLeaf"/>.
    /// </param>
    public static FrechetForestTrainer FrechetForest(
        this RegressionCatalog.RegressionTrainers catalog,
        FrechetColumn label,
        IReadOnlyList<FrechetColumn> features,
        int numberOfTrees = FrechetForestTrainer.Options.DefaultNumberOfTrees,
        string? exampleWeightColumnName = null,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetForest(
            OptionsOf(numberOfTrees, minimumExampleCountPerLeaf).WithColumns(label, features, exampleWeightColumnName)
        );

    /// <summary>
    /// Predicts a number or any object with a Fréchet random forest, from columns named as for ML.NET's own trainers.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="labelColumnName">
    /// What to predict. In regression a fixed vector is one point, and a variable-length vector a curve.
    /// </param>
    /// <param name="featureColumnName">
    /// What to predict from: the slots of a fixed vector are scalars, and a variable-length vector is a curve.
    /// </param>
    /// <param name="exampleWeightColumnName">A column of row weights.</param>
    /// <param name="numberOfTrees">The number of trees.</param>
    /// <param name="minimumExampleCountPerLeaf">
    /// The fewest rows in a leaf; see <see cref="FrechetTrainerOptions.MinimumExampleCountPerLeaf"/>.
    /// </param>
    public static FrechetForestTrainer FrechetForest(
        this RegressionCatalog.RegressionTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        string? exampleWeightColumnName = null,
        int numberOfTrees = FrechetForestTrainer.Options.DefaultNumberOfTrees,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetForest(
            OptionsOf(numberOfTrees, minimumExampleCountPerLeaf)
                .WithColumns(labelColumnName, featureColumnName, exampleWeightColumnName)
        );

    /// <summary>Predicts a number or any object with a Fréchet random forest, with every option.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="options">The options, which are copied.</param>
    public static FrechetForestTrainer FrechetForest(
        this RegressionCatalog.RegressionTrainers catalog,
        FrechetForestTrainer.Options options
    ) => new(MLNetInternals.EnvironmentOf(catalog), TaskKind.Regression, options);

    /// <summary>Predicts a key with a Fréchet random forest.</summary>
    /// <inheritdoc cref="FrechetForest(RegressionCatalog.RegressionTrainers, FrechetColumn, IReadOnlyList{FrechetColumn}, int, string, int?)"/>
    public static FrechetForestTrainer FrechetForest(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        FrechetColumn label,
        IReadOnlyList<FrechetColumn> features,
        int numberOfTrees = FrechetForestTrainer.Options.DefaultNumberOfTrees,
        string? exampleWeightColumnName = null,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetForest(
            OptionsOf(numberOfTrees, minimumExampleCountPerLeaf).WithColumns(label, features, exampleWeightColumnName)
        );

    /// <summary>Predicts a key with a Fréchet random forest, from columns named as for ML.NET's own trainers.</summary>
    /// <inheritdoc cref="FrechetForest(RegressionCatalog.RegressionTrainers, string, string, string, int, int?)"/>
    public static FrechetForestTrainer FrechetForest(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        string? exampleWeightColumnName = null,
        int numberOfTrees = FrechetForestTrainer.Options.DefaultNumberOfTrees,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetForest(
            OptionsOf(numberOfTrees, minimumExampleCountPerLeaf)
                .WithColumns(labelColumnName, featureColumnName, exampleWeightColumnName)
        );

    /// <summary>Predicts a key with a Fréchet random forest, with every option.</summary>
    /// <inheritdoc cref="FrechetForest(RegressionCatalog.RegressionTrainers, FrechetForestTrainer.Options)"/>
    public static FrechetForestTrainer FrechetForest(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        FrechetForestTrainer.Options options
    ) => new(MLNetInternals.EnvironmentOf(catalog), TaskKind.Multiclass, options);

    /// <summary>Predicts a bool with a Fréchet random forest.</summary>
    /// <inheritdoc cref="FrechetForest(RegressionCatalog.RegressionTrainers, FrechetColumn, IReadOnlyList{FrechetColumn}, int, string, int?)"/>
    public static FrechetForestTrainer FrechetForest(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        FrechetColumn label,
        IReadOnlyList<FrechetColumn> features,
        int numberOfTrees = FrechetForestTrainer.Options.DefaultNumberOfTrees,
        string? exampleWeightColumnName = null,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetForest(
            OptionsOf(numberOfTrees, minimumExampleCountPerLeaf).WithColumns(label, features, exampleWeightColumnName)
        );

    /// <summary>
    /// Predicts a bool with a Fréchet random forest, from columns named as for ML.NET's own trainers.
    /// </summary>
    /// <inheritdoc cref="FrechetForest(RegressionCatalog.RegressionTrainers, string, string, string, int, int?)"/>
    public static FrechetForestTrainer FrechetForest(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        string? exampleWeightColumnName = null,
        int numberOfTrees = FrechetForestTrainer.Options.DefaultNumberOfTrees,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetForest(
            OptionsOf(numberOfTrees, minimumExampleCountPerLeaf)
                .WithColumns(labelColumnName, featureColumnName, exampleWeightColumnName)
        );

    /// <summary>Predicts a bool with a Fréchet random forest, with every option.</summary>
    /// <inheritdoc cref="FrechetForest(RegressionCatalog.RegressionTrainers, FrechetForestTrainer.Options)"/>
    public static FrechetForestTrainer FrechetForest(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        FrechetForestTrainer.Options options
    ) => new(MLNetInternals.EnvironmentOf(catalog), TaskKind.Binary, options);

    private static FrechetForestTrainer.Options OptionsOf(int trees, int? leafSize) =>
        new() { NumberOfTrees = trees, MinimumExampleCountPerLeaf = leafSize };
}
