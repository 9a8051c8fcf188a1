using Microsoft.ML;

namespace FrechForest.ML.WebScoring;

/// <summary>
/// A small forest on made-up patients, whose early visits lie on a line that continues to the later ones.
/// </summary>
internal static class DemoModel
{
    public static void TrainAndSave(string path, int seed = 1)
    {
        var random = new Random(seed);
        var ml = new MLContext(seed);
        IDataView data = ml.Data.LoadFromEnumerable(Enumerable.Range(0, 300).Select(_ => Simulate(random)).ToArray());
        var trainer = ml.Regression.Trainers.FrechetForest(
            label: FrechetColumn.Curve(nameof(FollowedPatient.Later), nameof(FollowedPatient.LaterDay)),
            features:
            [
                FrechetColumn.Curve(nameof(Patient.Early), nameof(Patient.Day)),
                FrechetColumn.Scalar(nameof(Patient.Age)),
            ],
            numberOfTrees: 100
        );
        ml.Model.Save(trainer.Fit(data), data.Schema, path);
    }

    private static FollowedPatient Simulate(Random random)
    {
        float slope = random.NextSingle() / 20;
        float Level(float day) => 1 + (slope * day) + ((random.NextSingle() - 0.5f) / 10);
        float[] early = [.. Enumerable.Range(0, random.Next(3, 9)).Select(_ => 30 * random.NextSingle())],
            later = [40, 50, 60];
        return new()
        {
            Age = random.Next(40, 80),
            Day = early,
            Early = [.. early.Select(Level)],
            LaterDay = later,
            Later = [.. later.Select(Level)],
        };
    }

    private sealed class FollowedPatient : Patient
    {
        public required float[] LaterDay { get; init; }

        public required float[] Later { get; init; }
    }
}
