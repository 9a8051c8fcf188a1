using FrechForest.ML.Distributed.Messages;
using Orleans.Concurrency;
using Orleans.Placement;

namespace FrechForest.ML.Distributed.Silo;

/// <summary>The way in to a <see cref="TrainingSilo"/>, which is absent from silos that did not ask to train.</summary>
[Reentrant, Immovable, RandomPlacement]
internal sealed class ForestWorker(ILocalSiloDetails local, TrainingSilo? silo = null) : Grain, IForestWorker
{
    private Guid Id => this.GetPrimaryKey();

    // After a silo's death, Orleans activates its grains on silos that never had their data.
    private SiloJob Job =>
        silo?.Renew(Id)
        ?? throw new SiloLostException("It has left the cluster, or no longer holds the training data.");

    public Task<int?> Open(JobOffer offer)
    {
        if (!local.SiloAddress.Equals(offer.Silo))
        {
            DeactivateOnIdle();
            return Task.FromResult<int?>(null);
        }

        if (silo is null)
            return Task.FromResult<int?>(0);
        if (offer.Version != JobOffer.ThisVersion)
            throw new InvalidOperationException(
                $"Silo {local.SiloAddress} runs FrechForest.ML {JobOffer.ThisVersion} and the client "
                    + $"{offer.Version}. They must run the same version."
            );
        silo.Open(Id, offer);
        return Task.FromResult<int?>(silo.Threads);
    }

    public Task Upload(int position, byte[] chunk)
    {
        Job.Receive(position, chunk);
        return Task.CompletedTask;
    }

    public Task<TreeChunk?> Fetch(int tree, int position) => Job.Fetch(tree, position);

    public Task Renew()
    {
        silo?.Renew(Id);
        return Task.CompletedTask;
    }

    public Task Release()
    {
        silo?.Release(Id, "the client has finished");
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}
