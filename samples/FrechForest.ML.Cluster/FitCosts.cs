using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.ML;

namespace FrechForest.ML.Cluster;

/// <summary>
/// What one fit on a cluster cost, as its client saw it. Times are in seconds from the start of <c>Fit</c>.
/// </summary>
internal sealed class FitCosts : IProgress<FrechetProgress>
{
    private readonly Stopwatch _clock = new();
    private long _sentBytes,
        _receivedBytes;
    private double _firstTree,
        _lastTree;

    public int Trees { get; private set; }

    public double Seconds => _clock.Elapsed.TotalSeconds;

    /// <summary>Between one tree's arrival and the next.</summary>
    public double TreeSeconds => (_lastTree - _firstTree) / (Trees - 1);

    /// <summary>Reading, sending and preparing the data.</summary>
    public double StartSeconds => Math.Max(0, _firstTree - TreeSeconds);

    /// <summary>Assembling the model and its out-of-bag error, on the client.</summary>
    public double FinishSeconds => Seconds - _lastTree;

    public long SentBytes => _sentBytes;

    public long ReceivedBytes => _receivedBytes;

    public long ModelBytes { get; private set; }

    public float[] Predictions { get; private set; } = [];

    public static FitCosts Measure(
        MLContext ml,
        IDataView data,
        int trees,
        IClusterClient cluster,
        CancellationToken cancellation
    )
    {
        var costs = new FitCosts { Trees = trees };
        FrechetForestTrainer.Options options = Cohort.Options(trees);
        (options.Progress, options.CancellationToken) = (costs, cancellation);
        FrechetForestTrainer trainer = ml.Regression.Trainers.FrechetForest(options).OnCluster(cluster);
        long heapBefore = GC.GetTotalMemory(forceFullCollection: true);
        FrechetForestTransformer model;
        using (costs.CountTraffic())
        {
            costs._clock.Start();
            model = trainer.Fit(data);
            costs._clock.Stop();
        }

        if (costs.SentBytes == 0 || costs.ReceivedBytes == 0)
            throw new InvalidOperationException(
                "Orleans reported no message sizes. Its instruments may have new names."
            );
        costs.ModelBytes = GC.GetTotalMemory(forceFullCollection: true) - heapBefore;
        costs.Predictions = Cohort.Predictions(ml, model);
        return costs;
    }

    public void Report(FrechetProgress value)
    {
        _lastTree = Seconds;
        if (value.CompletedTrees == 1)
            _firstTree = _lastTree;
    }

    private MeterListener CountTraffic()
    {
        const string Sent = "orleans-messaging-sent-messages-size",
            Received = "orleans-messaging-received-messages-size";
        var listener = new MeterListener
        {
            InstrumentPublished = (instrument, self) =>
            {
                if (instrument.Name is Sent or Received)
                    self.EnableMeasurementEvents(instrument);
            },
        };
        listener.SetMeasurementEventCallback<int>(
            (instrument, bytes, _, _) =>
                Interlocked.Add(ref instrument.Name == Sent ? ref _sentBytes : ref _receivedBytes, bytes)
        );
        listener.Start();
        return listener;
    }
}
