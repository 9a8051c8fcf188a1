using System.Runtime.ExceptionServices;
using System.Threading.Channels;
using FrechForest.Forests;
using FrechForest.ML.Distributed.Messages;
using FrechForest.ML.Training;

namespace FrechForest.ML.Distributed.Client;

/// <summary>
/// Grows a job's trees on a cluster. Each free thread of each silo takes the next tree from one queue.
/// </summary>
internal sealed class ClusterFit(ForestJob job, IGrainFactory cluster, FrechetClusterOptions options) : IDisposable
{
    private const long FewestTreesForReserve = 16;

    private readonly BaggedTree[] _trees = new BaggedTree[job.TreeCount];
    private readonly int[] _losses = new int[job.TreeCount];
    private readonly Channel<int> _waiting = Channel.CreateUnbounded<int>();
    private readonly CancellationTokenSource _over = CancellationTokenSource.CreateLinkedTokenSource(
        job.Workers.Cancellation
    );
    private int _missing = job.TreeCount;
    private ExceptionDispatchInfo? _failure;
    private Exception? _lastLoss;

    public static BaggedTree[] Grow(ForestJob job, IGrainFactory cluster, FrechetClusterOptions options)
    {
        using var fit = new ClusterFit(job, cluster, options);

        // Fit is synchronous, so nothing here may wait for the caller's synchronization context.
        return Task.Run(fit.Run).GetAwaiter().GetResult();
    }

    public void Dispose() => _over.Dispose();

    private async Task<BaggedTree[]> Run()
    {
        for (int position = 0; position < job.TreeCount; position++)
            _waiting.Writer.TryWrite(position);

        IReadOnlyList<byte[]>? data = null;
        for (int round = 0; round <= options.MaximumRetries; round++)
        {
            SiloAddress[] silos = await FindSilos();
            int treesEach = Math.Max(1, job.TreeCount / Math.Max(1, silos.Length));
            data ??= JobCodec.Write(job, treesEach);
            await Task.WhenAll(silos.Select(silo => KeepBusy(silo, data, treesEach)));
            job.Workers.Cancellation.ThrowIfCancellationRequested();
            _failure?.Throw();
            if (_missing == 0)
                return _trees;
            if (_lastLoss is null)
                throw new InvalidOperationException(
                    $"None of the cluster's {silos.Length} silos trains forests. "
                        + "Call AddFrechetForestTraining when you configure them."
                );
        }

        throw GaveUp($"Every silo was lost with {_missing} trees still to grow", _lastLoss);
    }

    private async Task<SiloAddress[]> FindSilos()
    {
        try
        {
            var hosts = await Retry.Call(
                () => cluster.GetGrain<IManagementGrain>(0).GetHosts(onlyActive: true),
                options.SilenceTimeout,
                job.Workers.Cancellation
            );
            return [.. hosts.Keys];
        }
        catch (SiloLostException silence)
        {
            throw new InvalidOperationException(
                $"The cluster cannot be reached. {silence.Message}",
                silence.InnerException
            );
        }
    }

    /// <summary>Keeps one silo busy until the fit is over or the silo is lost.</summary>
    private async Task KeepBusy(SiloAddress silo, IReadOnlyList<byte[]> data, int treesEach)
    {
        using var dismissed = CancellationTokenSource.CreateLinkedTokenSource(_over.Token);
        await using var connection = new SiloConnection(cluster, silo, options.SilenceTimeout);
        int?[] unfinished = [];
        await Guard(async () =>
        {
            // A tree in reserve keeps a thread busy while the last one travels. With few trees it would leave other
            // threads idle.
            int threads = await connection.Send(data, dismissed.Token);
            unfinished = new int?[treesEach >= FewestTreesForReserve * threads ? 2 * threads : threads];
            await Task.WhenAll(Enumerable.Range(0, unfinished.Length).Select(slot => Guard(() => GrowTrees(slot))));
        });

        // Only now, or another thread of the lost silo could take them.
        foreach (int position in unfinished.OfType<int>())
            Requeue(position);

        async Task GrowTrees(int slot)
        {
            while (true)
            {
                int position = await _waiting.Reader.ReadAsync(dismissed.Token);
                unfinished[slot] = position;
                Accept(position, await connection.Grow(job.FirstTree + position, dismissed.Token));
                unfinished[slot] = null;
            }
        }

        async Task Guard(Func<Task> work)
        {
            try
            {
                await work();
            }
            catch (SiloLostException loss)
            {
                _lastLoss = new SiloLostException($"Silo {silo} was lost. {loss.Message}", loss.InnerException);
                await dismissed.CancelAsync();
            }
            catch (OperationCanceledException stop) when (stop.CancellationToken == dismissed.Token)
            {
                // Whatever dismissed the silo has recorded why.
            }
            catch (Exception failure)
            {
                Fail(failure);
            }
        }
    }

    private void Accept(int position, IReadOnlyList<byte[]> chunks)
    {
        _trees[position] = GrownTreeCodec.Read(chunks, job);
        job.TreeDone();
        if (Interlocked.Decrement(ref _missing) == 0)
            _over.Cancel();
    }

    private void Requeue(int position)
    {
        if (_over.IsCancellationRequested)
            return;
        if (++_losses[position] > options.MaximumRetries)
            Fail(GaveUp($"Tree {job.FirstTree + position} lost the silo that was growing it", _lastLoss));
        else
            _waiting.Writer.TryWrite(position);
    }

    private void Fail(Exception failure)
    {
        Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(failure), null);
        _over.Cancel();
    }

    private InvalidOperationException GaveUp(string what, Exception? loss) =>
        new(
            $"{what}, and the {options.MaximumRetries} retries of MaximumRetries are used up. {loss?.Message}",
            loss?.InnerException
        );
}
