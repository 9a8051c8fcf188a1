using FrechForest.ML.Distributed.Messages;
using Orleans.Runtime.Placement;

namespace FrechForest.ML.Distributed.Client;

/// <summary>The client's end of one fit on one silo. The silo keeps the data for as long as this lives.</summary>
internal sealed class SiloConnection : IAsyncDisposable
{
    private const int PlacementAttempts = 5;
    private static readonly TimeSpan PlacementPause = TimeSpan.FromSeconds(1),
        LongestRelease = TimeSpan.FromSeconds(5);

    private readonly IGrainFactory _cluster;
    private readonly SiloAddress _silo;
    private readonly TimeSpan _silence;
    private readonly Timer _renewal;
    private IForestWorker _worker;

    public SiloConnection(IGrainFactory cluster, SiloAddress silo, TimeSpan silence)
    {
        (_cluster, _silo, _silence) = (cluster, silo, silence);
        _worker = NewWorker();
        _renewal = new Timer(_ => OnSilo(_worker.Renew).Ignore(), null, silence / 4, silence / 4);
    }

    /// <summary>
    /// Sends the data and returns the silo's number of threads, or sends nothing and returns 0 if the silo does not
    /// train.
    /// </summary>
    public async Task<int> Send(IReadOnlyList<byte[]> chunks, CancellationToken cancellation)
    {
        int threads = await Open(new JobOffer(JobOffer.ThisVersion, _silo, chunks.Count, _silence), cancellation);
        for (int position = 0; threads > 0 && position < chunks.Count; position++)
        {
            await Call(
                async () =>
                {
                    await _worker.Upload(position, chunks[position]);
                    return true;
                },
                cancellation
            );
        }

        return threads;
    }

    public async Task<IReadOnlyList<byte[]>> Grow(int tree, CancellationToken cancellation)
    {
        var chunks = new List<byte[]>();
        while (true)
        {
            if (await Call(() => _worker.Fetch(tree, chunks.Count), cancellation) is not { } chunk)
                continue;
            chunks.Add(chunk.Bytes);
            if (chunk.IsLast)
                return chunks;
        }
    }

    /// <summary>A silo that misses this call releases the data when its lease ends.</summary>
    public async ValueTask DisposeAsync()
    {
        await _renewal.DisposeAsync();
        Task release = OnSilo(_worker.Release);
        release.Ignore();
        await release.WaitAsync(LongestRelease).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>
    /// Orleans places a grain on a new silo only once the others have learned its grain types, a moment after it joins.
    /// </summary>
    private async Task<int> Open(JobOffer offer, CancellationToken cancellation)
    {
        for (int attempt = 0; attempt < PlacementAttempts; attempt++)
        {
            if (await Call(() => _worker.Open(offer), cancellation) is int threads)
                return threads;
            await Task.Delay(PlacementPause, cancellation);

            // The old grain would stay where it was put.
            _worker = NewWorker();
        }

        return 0;
    }

    private IForestWorker NewWorker()
    {
        try
        {
            return _cluster.GetGrain<IForestWorker>(Guid.NewGuid());
        }
        catch (ArgumentException unknownGrain)
        {
            throw new InvalidOperationException(
                "None of the cluster's silos has the package FrechForest.ML.Orleans. Reference it in the silos' "
                    + "project, and call AddFrechetForestTraining when you configure them.",
                unknownGrain
            );
        }
    }

    // Both are async so that the hint does not outlive the call.
    private async Task<T> Call<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, _silo);
        return await Retry.Call(call, _silence, cancellation);
    }

    private async Task OnSilo(Func<Task> call)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, _silo);
        await call();
    }
}
