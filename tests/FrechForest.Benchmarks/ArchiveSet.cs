using FrechForest.ML;
using FrechForest.Testing;
using Microsoft.ML;
using Microsoft.ML.Data;
using static FrechForest.Benchmarks.Workloads;

namespace FrechForest.Benchmarks;

/// <summary>
/// A set of the time series archives, in its default split. A class is given as its number among the training classes.
/// </summary>
internal sealed class ArchiveSet
{
    private readonly string[] _channels;
    private readonly List<string> _classes;

    public ArchiveSet(string name)
    {
        IDataView Load(string part) =>
            Context.Data.LoadCurvesFromTsFile(Repository.DataFile($"time-series/{name}_{part}.ts"));
        (Training, Test) = (Load("TRAIN"), Load("TEST"));
        _channels = [.. Training.Schema.Select(column => column.Name).Where(column => column != "Label")];
        Classifies = Training.Schema["Label"].Type is TextDataViewType;
        _classes = Classifies ? [.. Training.GetColumn<string>("Label").Distinct()] : [];
    }

    public IDataView Training { get; }

    public IDataView Test { get; }

    public bool Classifies { get; }

    public FrechetColumn[] Features => [.. _channels.Select(name => FrechetColumn.Curve(name))];

    /// <summary>Trains with default options on one thread, and predicts the test rows.</summary>
    public float[] Predict(int seed)
    {
        var options = new FrechetForestTrainer.Options
        {
            Features = Features,
            Seed = seed,
            NumberOfThreads = 1,
        };
        if (!Classifies)
            return
            [
                .. Context
                    .Regression.Trainers.FrechetForest(options)
                    .Fit(Training)
                    .Transform(Test)
                    .GetColumn<float>("Score"),
            ];
        var pipeline = Context
            .Transforms.Conversion.MapValueToKey("Label")
            .Append(Context.MulticlassClassification.Trainers.FrechetForest(options))
            .Append(Context.Transforms.Conversion.MapKeyToValue("PredictedLabel"));
        return Numbers(pipeline.Fit(Training).Transform(Test), "PredictedLabel");
    }

    public FlatJob Flat(int seed)
    {
        int length = Training.GetColumn<float[]>(_channels[0]).Max(series => series.Length);
        float[][] Flatten(IDataView data)
        {
            float[][][] channels = [.. _channels.Select(name => data.GetColumn<float[]>(name).ToArray())];
            return
            [
                .. channels[0].Select((_, row) => FlatTrees.Flatten(length, channels.Select(channel => channel[row]))),
            ];
        }

        return new FlatJob(
            Flatten(Training),
            [.. Numbers(Training, "Label").Select(label => new[] { label })],
            Flatten(Test),
            250,
            seed
        )
        {
            Classifies = Classifies,
        };
    }

    /// <summary>The accuracy of classes, or the root mean square error of numbers.</summary>
    public double Grade(IEnumerable<float> predictions) =>
        Classifies
            ? predictions.Zip(Numbers(Test, "Label")).Average(pair => pair.First == pair.Second ? 1.0 : 0)
            : Math.Sqrt(predictions.Zip(Numbers(Test, "Label")).Average(pair => Math.Pow(pair.First - pair.Second, 2)));

    private float[] Numbers(IDataView data, string column) =>
        Classifies
            ? [.. data.GetColumn<string>(column).Select(name => (float)_classes.IndexOf(name))]
            : [.. data.GetColumn<float>(column)];
}
