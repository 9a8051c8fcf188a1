using System.Runtime.ExceptionServices;

namespace FrechForest.Runtime;

/// <summary>
/// Runs numbered jobs on a fixed number of threads. A job's exception comes out as itself, and stops the rest.
/// </summary>
internal sealed class Workers(int threads, CancellationToken cancellation)
{
    public static Workers Default => new(Environment.ProcessorCount, CancellationToken.None);

    public CancellationToken Cancellation => cancellation;

    public void Run(int count, Action<int> job) => Run(count, () => job);

    /// <summary>
    /// Calls <paramref name="startWorker"/> once on each thread, so that the job it returns can own scratch space.
    /// </summary>
    public void Run(int count, Func<Action<int>> startWorker)
    {
        int workers = Math.Min(threads, count);
        int batch = 1 + (count / 1024);
        long next = 0;
        ExceptionDispatchInfo? failure = null;

        void Work()
        {
            try
            {
                Action<int> job = startWorker();
                for (long end; (end = Interlocked.Add(ref next, batch)) - batch < count; )
                {
                    for (long index = end - batch; index < Math.Min(end, count); index++)
                    {
                        if (Volatile.Read(ref failure) is not null)
                            return;
                        cancellation.ThrowIfCancellationRequested();
                        job((int)index);
                    }
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }

        if (workers > 1)
            Parallel.For(0, workers, _ => Work());
        else if (workers == 1)
            Work();
        failure?.Throw();
    }

    public T[] Map<T>(int count, Func<int, T> job)
    {
        var results = new T[count];
        Run(count, index => results[index] = job(index));
        return results;
    }
}
