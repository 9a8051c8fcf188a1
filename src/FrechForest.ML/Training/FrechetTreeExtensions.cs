using FrechForest.ML;
using FrechForest.ML.Interop;
using FrechForest.ML.Kinds;
using FrechForest.ML.Training;

namespace Microsoft.ML;

/// <summary>Adds <c>FrechetTree</c> to ML.NET's catalogs of trainers.</summary>
public static class FrechetTreeExtensions
{
    /// <summary>Predicts a number or any object with a pruned Fréchet tree.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="label">What to predict.</param>
    /// <param name="features">What to predict from.</param>
    /// <param name="exampleWeightColumnName">A column of row weights.</param>
    /// <param name="minimumExampleCountPerLeaf">
    /// The fewest rows in a leaf; see <see cref="FrechetTrainerOptions.MinimumExampleCountPerLeaf"/>.
    /// </param>
    public static FrechetTreeTrainer FrechetTree(
        this RegressionCatalog.RegressionTrainers catalog,
        FrechetColumn label,
        IReadOnlyList<FrechetColumn> features,
        string? exampleWeightColumnName = null,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetTree(
            OptionsOf(minimumExampleCountPerLeaf).WithColumns(label, features, exampleWeightColumnName)
        );

    /// <summary>
    /// Predicts a number or any object with a pruned Fréchet tree, from columns named as for ML.NET's own trainers.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="labelColumnName">
    /// What to predict. In regression a fixed vector is one point, and a variable-length vector a curve.
    /// </param>
    /// <param name="featureColumnName">
    /// What to predict from: the slots of a fixed vector are scalars, and a variable-length vector is a curve.
    /// </param>
    /// <param name="exampleWeightColumnName">A column of row weights.</param>
    /// <param name="minimumExampleCountPerLeaf">
    /// The fewest rows in a leaf; see <see cref="FrechetTrainerOptions.MinimumExampleCountPerLeaf"/>.
    /// </param>
    public static FrechetTreeTrainer FrechetTree(
        this RegressionCatalog.RegressionTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        string? exampleWeightColumnName = null,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetTree(
            OptionsOf(minimumExampleCountPerLeaf)
                .WithColumns(labelColumnName, featureColumnName, exampleWeightColumnName)
        );

    /// <summary>Predicts a number or any object with a pruned Fréchet tree, with every option.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="options">The options, which are copied.</param>
    public static FrechetTreeTrainer FrechetTree(
        this RegressionCatalog.RegressionTrainers catalog,
        FrechetTreeTrainer.Options options
    ) => new(MLNetInternals.EnvironmentOf(catalog), TaskKind.Regression, options);

    /// <summary>Predicts a key with a pruned Fréchet tree.</summary>
    /// <inheritdoc cref="FrechetTree(RegressionCatalog.RegressionTrainers, FrechetColumn, IReadOnlyList{FrechetColumn}, string, int?)"/>
    public static FrechetTreeTrainer FrechetTree(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        FrechetColumn label,
        IReadOnlyList<FrechetColumn> features,
        string? exampleWeightColumnName = null,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetTree(
            OptionsOf(minimumExampleCountPerLeaf).WithColumns(label, features, exampleWeightColumnName)
        );

    /// <summary>Predicts a key with a pruned Fréchet tree, from columns named as for ML.NET's own trainers.</summary>
    /// <inheritdoc cref="FrechetTree(RegressionCatalog.RegressionTrainers, string, string, string, int?)"/>
    public static FrechetTreeTrainer FrechetTree(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        string? exampleWeightColumnName = null,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetTree(
            OptionsOf(minimumExampleCountPerLeaf)
                .WithColumns(labelColumnName, featureColumnName, exampleWeightColumnName)
        );

    /// <summary>Predicts a key with a pruned Fréchet tree, with every option.</summary>
    /// <inheritdoc cref="FrechetTree(RegressionCatalog.RegressionTrainers, FrechetTreeTrainer.Options)"/>
    public static FrechetTreeTrainer FrechetTree(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        FrechetTreeTrainer.Options options
    ) => new(MLNetInternals.EnvironmentOf(catalog), TaskKind.Multiclass, options);

    /// <summary>Predicts a bool with a pruned Fréchet tree.</summary>
    /// <inheritdoc cref="FrechetTree(RegressionCatalog.RegressionTrainers, FrechetColumn, IReadOnlyList{FrechetColumn}, string, int?)"/>
    public static FrechetTreeTrainer FrechetTree(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        FrechetColumn label,
        IReadOnlyList<FrechetColumn> features,
        string? exampleWeightColumnName = null,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetTree(
            OptionsOf(minimumExampleCountPerLeaf).WithColumns(label, features, exampleWeightColumnName)
        );

    /// <summary>Predicts a bool with a pruned Fréchet tree, from columns named as for ML.NET's own trainers.</summary>
    /// <inheritdoc cref="FrechetTree(RegressionCatalog.RegressionTrainers, string, string, string, int?)"/>
    public static FrechetTreeTrainer FrechetTree(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        string? exampleWeightColumnName = null,
        int? minimumExampleCountPerLeaf = null
    ) =>
        catalog.FrechetTree(
            OptionsOf(minimumExampleCountPerLeaf)
                .WithColumns(labelColumnName, featureColumnName, exampleWeightColumnName)
        );

    /// <summary>Predicts a bool with a pruned Fréchet tree, with every option.</summary>
    /// <inheritdoc cref="FrechetTree(RegressionCatalog.RegressionTrainers, FrechetTreeTrainer.Options)"/>
    public static FrechetTreeTrainer FrechetTree(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        FrechetTreeTrainer.Options options
    ) => new(MLNetInternals.EnvironmentOf(catalog), TaskKind.Binary, options);

    private static FrechetTreeTrainer.Options OptionsOf(int? leafSize) =>
        new() { MinimumExampleCountPerLeaf = leafSize };
}
