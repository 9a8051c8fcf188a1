using FrechForest.Explanations;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Models;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Inspection;

/// <summary>A model with the rows that it is explained against. It is safe to share between threads.</summary>
internal sealed class ExplainedModel
{
    /// <summary>
    /// A random sample of this many rows gives the features' quantiles and modes, and the background is taken from it.
    /// </summary>
    public const int MostSampledRows = 2000;

    // By default, explaining a row takes no more than about twice this many predictions.
    private const int RowsTimesFeatures = 5000;
    private const int SmallestDefaultBackground = 16;
    private const int LargestDefaultBackground = 100;

    private readonly FeatureValue[][] _sample;
    private readonly string _column;

    public ExplainedModel(FrechetModel model, Calibration calibration, IDataView data, string? weightColumn, int? size)
    {
        (Model, Calibration) = (model, calibration);
        DataViewSchema columns = CreateScoredRow().Schema;
        _column = columns.GetColumnOrNull(OutputNames.Probability) is null
            ? OutputNames.Score
            : OutputNames.Probability;
        HasTimes = model.Label.Binding.Output.ValuesPerTime > 0 && columns[_column].Type is VectorDataViewType;
        (_sample, double[] weights) = ReadSample(model, data, weightColumn);

        var means = new object[_sample.Length];
        Run(() =>
        {
            Workers.Default.Run(means.Length, () =>
            {
                IRowScorer scorer = model.Learner.CreateScorer();
                return row => means[row] = scorer.Predict(_sample[row]);
            });
            return means;
        });
        double total = weights.Sum();
        var all = new Background(_sample, means, Array.ConvertAll(weights, weight => weight / total));
        size ??= Math.Clamp(
            RowsTimesFeatures / model.Features.Length,
            SmallestDefaultBackground,
            LargestDefaultBackground
        );
        Background = all.Thin(size.Value, Run(() => SortKeys(means)));
        AverageMean = Run(() => MeanOf(Background));
    }

    public FrechetModel Model { get; }

    public Calibration Calibration { get; }

    public Background Background { get; }

    /// <summary>The Fréchet mean of the background's predictions.</summary>
    public object AverageMean { get; }

    /// <summary>Whether the score is a curve.</summary>
    public bool HasTimes { get; }

    /// <summary>Whether the numbers of two scores can be added and subtracted. A curve's can, time by time.</summary>
    public bool AddsScores => Labels.IsFlat || HasTimes;

    private LabelSet Labels => Model.Learner.Labels;

    public ScoredRow CreateScoredRow() => new(Model, Calibration);

    /// <summary>The times of a mean's score; null if the score has none.</summary>
    public double[]? TimesOf(object mean) =>
        HasTimes ? CreateScoredRow().Show(mean).Numbers(OutputNames.ScoreTimes) : null;

    /// <summary>A function, for one thread, from a mean to the numbers of its score.</summary>
    public Func<object, double[]> CreateScoreReader(double[]? times)
    {
        ScoredRow scored = CreateScoredRow();
        return mean => scored.Show(mean, times).Numbers(_column);
    }

    /// <summary>
    /// Where scores do not add: a function that tells how far along the way from the average to a prediction a mean
    /// lies, by the law of cosines. In a flat space that is its projection on the line between them.
    /// </summary>
    public Func<object, double[]> CreateProgressReader(object prediction)
    {
        double whole = Labels.Distance(AverageMean, prediction);
        return mean =>
        {
            var (behind, ahead) = (Labels.Distance(AverageMean, mean), Labels.Distance(mean, prediction));
            return [whole > 0 ? ((behind * behind) - (ahead * ahead) + (whole * whole)) / (2 * whole) : 0];
        };
    }

    /// <summary>The objects of a feature in the sampled rows that have it.</summary>
    public object[] ObjectsOf(int feature) => [.. _sample.Select(row => row[feature].Boxed).OfType<object>()];

    /// <summary>The Fréchet mean of some rows' predictions.</summary>
    public object MeanOf(Background rows)
    {
        var mixture = new Mixture(Labels.Count);
        mixture.Means.AddRange(rows.Means.Zip(rows.Shares));
        return Labels.Mean(mixture);
    }

    /// <summary>
    /// Runs work on rows that mix several of the user's, and gives an error about an object its column.
    /// </summary>
    public T Run<T>(Func<T> step) => DataErrors.Explaining(step, Model.Label.Binding.Name, _ => []);

    /// <summary>Reservoir sampling, of the rows that have any weight.</summary>
    private static (FeatureValue[][] Rows, double[] Weights) ReadSample(
        FrechetModel model,
        IDataView data,
        string? weightColumn
    )
    {
        using var stream = new RowStream(model, data, weightColumn is null ? [] : [weightColumn]);
        Func<double> readWeight = stream.CreateWeightReader(weightColumn);
        var sample = new List<(FeatureValue[] Row, double Weight)>();
        RandomStream random = RandomStream.For(0, 0);
        for (long seen = 0; stream.MoveNext(); )
        {
            double weight = readWeight();
            if (weight < TrainingRows.LeastWeight)
                continue;
            double place = ++seen * random.NextDouble();
            if (sample.Count < MostSampledRows)
                sample.Add((stream.ReadFeatures(), weight));
            else if (place < MostSampledRows)
                sample[(int)place] = (stream.ReadFeatures(), weight);
        }

        return sample.Count > 0
            ? ([.. sample.Select(entry => entry.Row)], [.. sample.Select(entry => entry.Weight)])
            : throw new InvalidDataException(
                $"The data has no row{(weightColumn is null ? "" : " with a weight above 0")} "
                    + "to compare predictions with."
            );
    }

    /// <summary>
    /// A number for each prediction that tells them well apart: the one of their scores that varies most.
    /// </summary>
    private double[] SortKeys(object[] means)
    {
        if (!AddsScores)
            return Array.ConvertAll(means, mean => Labels.Distance(means[0], mean));
        Func<object, double[]> read = CreateScoreReader(TimesOf(means[0]));
        double[] first = read(means[0]);
        var distances = new double[first.Length];
        foreach (double[] score in means.Select(read))
        {
            for (int slot = 0; slot < first.Length; slot++)
                distances[slot] += Math.Abs(score[slot] - first[slot]);
        }

        int widest = Array.IndexOf(distances, distances.Max());
        return Array.ConvertAll(means, mean => read(mean)[widest]);
    }
}
