using FrechForest.Forests;
using FrechForest.ML;
using FrechForest.ML.Data;
using FrechForest.ML.Distributed.Client;
using FrechForest.ML.Distributed.Silo;
using FrechForest.ML.Training;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Microsoft.ML;

/// <summary>Trains Fréchet forests on a Microsoft Orleans cluster.</summary>
public static class FrechetClusterExtensions
{
    /// <summary>
    /// The same trainer, with its trees grown on the silos of a cluster. The model is the one that a local fit gives.
    /// Every silo receives all the training data, and releases it when the fit ends.
    /// </summary>
    /// <param name="trainer">The trainer, which stays as it is.</param>
    /// <param name="cluster">A started <see cref="IClusterClient"/>, or the grain factory of a silo.</param>
    /// <param name="options">Retries and the timeout.</param>
    public static FrechetForestTrainer OnCluster(
        this FrechetForestTrainer trainer,
        IGrainFactory cluster,
        FrechetClusterOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(trainer);
        return new FrechetForestTrainer(trainer, GrowerOn(cluster, options));
    }

    /// <summary>
    /// The same trainer, with its trees grown on the silos of a cluster. The ridge is fitted here, and the model is the
    /// one that a local fit gives.
    /// </summary>
    /// <inheritdoc cref="OnCluster(FrechetForestTrainer, IGrainFactory, FrechetClusterOptions)"/>
    public static FrechetEnsembleTrainer OnCluster(
        this FrechetEnsembleTrainer trainer,
        IGrainFactory cluster,
        FrechetClusterOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(trainer);
        return new FrechetEnsembleTrainer(trainer, GrowerOn(cluster, options));
    }

    /// <summary>
    /// Lets a silo grow trees for any client that can reach it. Silos without this call receive no training data.
    /// </summary>
    /// <param name="silo">The silo.</param>
    /// <param name="numberOfThreads">
    /// How many trees it grows at once, over all fits; by default one for each processor.
    /// </param>
    public static ISiloBuilder AddFrechetForestTraining(this ISiloBuilder silo, int? numberOfThreads = null)
    {
        ArgumentNullException.ThrowIfNull(silo);
        OptionChecks.InRange(numberOfThreads, 1, 4096, nameof(numberOfThreads));
        silo.Services.AddSingleton(services => new TrainingSilo(
            numberOfThreads ?? Environment.ProcessorCount,
            services.GetRequiredService<ILogger<TrainingSilo>>()
        ));
        return silo;
    }

    private static Func<ForestJob, BaggedTree[]> GrowerOn(IGrainFactory cluster, FrechetClusterOptions? options)
    {
        ArgumentNullException.ThrowIfNull(cluster);
        options ??= new FrechetClusterOptions();
        options.Check();
        return job => ClusterFit.Grow(job, cluster, options);
    }
}
