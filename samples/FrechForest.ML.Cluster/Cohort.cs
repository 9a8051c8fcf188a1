using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Cluster;

/// <summary>Made-up subjects, whose two signals and age predict a response curve.</summary>
internal static class Cohort
{
    public const string Description = "two feature curves of 48 points, a scalar, and a label curve of 12 points";

    public static IDataView Simulate(MLContext ml, int rows, int seed = 1)
    {
        var random = new Random(seed);
        float[] Curve(int points, Func<double, double> shape) =>
            [
                .. Enumerable
                    .Range(0, points)
                    .Select(point => (float)(shape(point / (double)points) + (0.2 * random.NextDouble()))),
            ];
        return ml.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, rows)
                .Select(_ =>
                {
                    double phase = 3 * random.NextDouble(),
                        slope = random.NextDouble(),
                        age = random.Next(20, 80);
                    return new Subject
                    {
                        Rhythm = Curve(48, time => Math.Sin((6 * time) + phase)),
                        Trend = Curve(48, time => slope * time),
                        Age = (float)age,
                        Response = Curve(12, time => (slope * Math.Cos((3 * time) + phase)) + (age / 100)),
                    };
                })
                .ToArray()
        );
    }

    public static FrechetForestTrainer.Options Options(int trees) =>
        new()
        {
            Label = FrechetColumn.Curve(nameof(Subject.Response)),
            Features =
            [
                FrechetColumn.Curve(nameof(Subject.Rhythm)),
                FrechetColumn.Curve(nameof(Subject.Trend)),
                FrechetColumn.Scalar(nameof(Subject.Age)),
            ],
            NumberOfTrees = trees,
            Seed = 1,
        };

    /// <summary>The scores of 200 new subjects, end to end.</summary>
    public static float[] Predictions(MLContext ml, ITransformer model) =>
        [.. model.Transform(Simulate(ml, 200, seed: 2)).GetColumn<float[]>("Score").SelectMany(score => score)];

    public static void RequireSame(float[] predictions, float[] others)
    {
        if (!predictions.SequenceEqual(others))
            throw new InvalidOperationException("The two forests predict differently.");
    }

    private sealed class Subject
    {
        [VectorType(48)]
        public required float[] Rhythm { get; init; }

        [VectorType(48)]
        public required float[] Trend { get; init; }

        public float Age { get; init; }

        [VectorType(12)]
        public required float[] Response { get; init; }
    }
}
