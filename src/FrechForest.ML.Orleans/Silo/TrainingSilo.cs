using System.Collections.Concurrent;
using FrechForest.ML.Distributed.Messages;
using FrechForest.Runtime;
using Microsoft.Extensions.Logging;

namespace FrechForest.ML.Distributed.Silo;

/// <summary>The fits that a silo takes part in, and the threads that they share.</summary>
internal sealed partial class TrainingSilo(int threads, ILogger<TrainingSilo> logger) : IDisposable
{
    private readonly ConcurrentDictionary<Guid, SiloJob> _jobs = new();
    private readonly SemaphoreSlim _freeThreads = new(threads);

    public int Threads => threads;

    public int JobCount => _jobs.Count;

    /// <summary>A grain's calls never run in parallel, so there is no race for one id.</summary>
    public void Open(Guid id, JobOffer offer)
    {
        _jobs.GetOrAdd(id, _ => new SiloJob(this, id, offer));
        Renew(id);
    }

    /// <summary>The job, with its lease started afresh; null if it is not here.</summary>
    public SiloJob? Renew(Guid id)
    {
        _jobs.TryGetValue(id, out SiloJob? job);
        job?.RenewLease();
        return job;
    }

    public void Release(Guid id, string reason)
    {
        if (!_jobs.TryRemove(id, out SiloJob? job))
            return;
        job.Dispose();
        LogReleased(id, job.TreesGrown, reason);
    }

    /// <summary>
    /// Runs on a thread of its own, because Orleans takes a silo with a blocked scheduler or thread pool for dead.
    /// </summary>
    public async Task<T> Compute<T>(Func<T> work, CancellationToken cancellation)
    {
        using var scope = new FitCancellation(cancellation);
        await _freeThreads.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            return await Task
                .Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .ConfigureAwait(false);
        }
        finally
        {
            _freeThreads.Release();
        }
    }

    public void Dispose()
    {
        foreach (Guid id in _jobs.Keys)
            Release(id, "the silo is stopping");
    }

    [LoggerMessage(LogLevel.Information, "Job {Id}: prepared {Bytes} bytes of training data in {Seconds:F3} s.")]
    public partial void LogPrepared(Guid id, long bytes, double seconds);

    [LoggerMessage(LogLevel.Information, "Job {Id}: released after {Trees} trees, because {Reason}.")]
    private partial void LogReleased(Guid id, int trees, string reason);
}
