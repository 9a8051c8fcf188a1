using System.Collections.Concurrent;
using System.Diagnostics;
using FrechForest.ML.Distributed.Messages;
using FrechForest.Runtime;

namespace FrechForest.ML.Distributed.Silo;

/// <summary>
/// A silo's part in one fit: it collects the data, prepares it once, and grows the trees that the client asks for.
/// </summary>
internal sealed class SiloJob : IDisposable
{
    // Well within any response timeout, so that a slow tree never looks like a lost message.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);

    private readonly TrainingSilo _silo;
    private readonly Guid _id;
    private readonly TimeSpan _leaseLength;
    private readonly Timer _lease;
    private readonly CancellationTokenSource _released = new();
    private readonly ConcurrentDictionary<int, Task<IReadOnlyList<byte[]>>> _trees = new();
    private byte[][]? _chunks;
    private Task<PreparedJob>? _prepared;
    private int _treesGrown;

    public SiloJob(TrainingSilo silo, Guid id, JobOffer offer)
    {
        (_silo, _id, _leaseLength, _chunks) = (silo, id, offer.Lease, new byte[offer.ChunkCount][]);
        _lease = new Timer(_ => silo.Release(id, "the client fell silent"));
    }

    public int TreesGrown => _treesGrown;

    public void RenewLease() => _lease.Change(_leaseLength, Timeout.InfiniteTimeSpan);

    public void Receive(int position, byte[] chunk) => _chunks?[position] = chunk;

    public async Task<TreeChunk?> Fetch(int tree, int position)
    {
        _prepared ??= Prepare();
        Task<IReadOnlyList<byte[]>> growing = _trees.GetOrAdd(tree, Grow);
        await ((Task)growing).WaitAsync(LongestWait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_released.IsCancellationRequested)
            throw new SiloLostException("It has released the training data.");
        if (!growing.IsCompleted)
            return null;

        IReadOnlyList<byte[]> chunks = await growing.ConfigureAwait(false);
        bool isLast = position == chunks.Count - 1;

        // If this answer is lost, the next call grows the very same tree again.
        if (isLast)
            _trees.TryRemove(tree, out _);
        return new TreeChunk(chunks[position], isLast);
    }

    /// <summary>
    /// The token's source stays usable for trees that are still stopping; it holds nothing that needs disposal.
    /// </summary>
    public void Dispose()
    {
        _lease.Dispose();
        _released.Cancel();
    }

    private async Task<PreparedJob> Prepare()
    {
        byte[][] chunks = _chunks!;
        _chunks = null;
        return await _silo
            .Compute(
                () =>
                {
                    long started = Stopwatch.GetTimestamp(),
                        bytes = chunks.Sum(chunk => (long)chunk.Length);
                    PreparedJob prepared = JobCodec.Read(chunks, new Workers(_silo.Threads, _released.Token));
                    Array.Clear(chunks);
                    double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
                    _silo.LogPrepared(_id, bytes, seconds);
                    return prepared;
                },
                _released.Token
            )
            .ConfigureAwait(false);
    }

    private async Task<IReadOnlyList<byte[]>> Grow(int tree)
    {
        try
        {
            PreparedJob prepared = await _prepared!.ConfigureAwait(false);
            IReadOnlyList<byte[]> chunks = await _silo
                .Compute(() => prepared.Grow(tree), _released.Token)
                .ConfigureAwait(false);
            Interlocked.Increment(ref _treesGrown);
            return chunks;
        }
        catch (Exception cause) when (!_released.IsCancellationRequested)
        {
            // A user's exception may not serialize, or may look like a network fault and be retried. Text does neither.
            throw cause is InvalidDataException
                ? new InvalidDataException(cause.Message)
                : new InvalidOperationException($"Growing tree {tree} failed on a silo: {cause}");
        }
    }
}
