using System.Collections.Concurrent;
using System.Text.Json.Serialization;
using FrechForest.Spaces;

namespace FrechForest.ML.Distributed.Tests;

/// <summary>
/// The city-block distance, which can misbehave in the copies that silos rebuild, once the client has checked it.
/// </summary>
[FrechetSpace]
public sealed class TestSpace : IMetricSpace<float[]>, IJsonOnDeserialized
{
    // More distances than the client's check takes.
    private const int GoodAnswers = 100;

    private int _answers;

    public enum Faults
    {
        None,
        Throws,
        NotANumber,
        Slow,
        Watched,
    }

    /// <summary>Every copy that was rebuilt from its settings.</summary>
    public static ConcurrentQueue<WeakReference> Copies { get; } = new();

    /// <summary>Called within each distance of a <see cref="Faults.Watched"/> space.</summary>
    public static Action Watcher { get; set; }

    public double Scale { get; init; } = 1;

    public Faults Fault { get; init; }

    internal double HiddenScale { get; init; } = 1;

    public double Distance(float[] a, float[] b)
    {
        int answer = Interlocked.Increment(ref _answers);
        if (Fault == Faults.Slow && answer == GoodAnswers)
            Thread.Sleep(TimeSpan.FromSeconds(6));
        if (Fault == Faults.Watched && answer > GoodAnswers)
            Watcher();
        return (answer > GoodAnswers ? Fault : Faults.None) switch
        {
            // Of a type that the client would retry if the network threw it.
            Faults.Throws => throw new TimeoutException("The metric is broken."),
            Faults.NotANumber => double.NaN,
            _ => Scale * HiddenScale * a.Zip(b).Sum(pair => Math.Abs(pair.First - pair.Second)),
        };
    }

    void IJsonOnDeserialized.OnDeserialized() => Copies.Enqueue(new WeakReference(this));
}
