using System.Net.Sockets;
using FrechForest.ML.Distributed.Messages;

namespace FrechForest.ML.Distributed.Client;

/// <summary>
/// Repeats a call that the network failed. One silo's death also fails calls to healthy ones for a while, if it was
/// their gateway or held their entry in the grain directory, and those silos should not have to receive the data again.
/// </summary>
internal static class Retry
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    /// <exception cref="SiloLostException">No attempt succeeded within <paramref name="limit"/>.</exception>
    public static async Task<T> Call<T>(Func<Task<T>> call, TimeSpan limit, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(limit);
        Exception? lastFault = null;
        while (!deadline.IsCancellationRequested)
        {
            try
            {
                Task<T> answer = call();
                answer.Ignore();
                return await answer.WaitAsync(deadline.Token);
            }
            catch (Exception fault)
                when (fault
                        is OrleansException
                            or TimeoutException
                            or SocketException
                            or IOException
                            or OperationCanceledException
                )
            {
                lastFault = deadline.IsCancellationRequested ? lastFault : fault;
                await Task.Delay(Pause, deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        cancellation.ThrowIfCancellationRequested();
        throw new SiloLostException($"It gave no answer for {limit}.", lastFault);
    }
}
