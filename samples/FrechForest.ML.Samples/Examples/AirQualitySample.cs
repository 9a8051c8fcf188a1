using Microsoft.ML;

namespace FrechForest.ML.Samples;

/// <summary>Six morning curves predict the afternoon's carbon monoxide, with default options.</summary>
internal static class AirQualitySample
{
    public static void Run(string path, TextWriter output, IProgress<FrechetProgress> progress)
    {
        var ml = new MLContext(seed: 1);
        AirQualityDay[] days = AirQuality.ReadDays(ml, path);
        output.WriteLine($"Found {days.Length} days with enough readings.");

        var options = new FrechetForestTrainer.Options
        {
            Label = AirQuality.Label(),
            Features = AirQuality.Features(),
            NumberOfTrees = 500,
            Progress = progress,
        };
        FrechetForestTransformer model = ml
            .Regression.Trainers.FrechetForest(options)
            .Fit(ml.Data.LoadFromEnumerable(days));
        output.WriteLine(
            $"Out-of-bag MSE of {model.NumberOfTrees} trees: {AirQuality.OutOfBagError(model):F3} (the paper: 1.160)"
        );
    }
}
