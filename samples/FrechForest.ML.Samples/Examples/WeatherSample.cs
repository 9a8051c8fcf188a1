using Microsoft.ML;

namespace FrechForest.ML.Samples;

/// <summary>A Canadian station's temperature through the year predicts its precipitation through the year.</summary>
internal static class WeatherSample
{
    public static Figure[] Run(string folder, int seeds)
    {
        var ml = new MLContext(seed: 1);
        IDataView stations = ml.Data.LoadCurvesFromTextFile(
            Path.Combine(folder, "canadian-weather-daily.csv"),
            "station",
            "day"
        );
        var trainer = ml.Regression.Trainers.FrechetForest(
            label: FrechetColumn.Curve("precipitation_mm", "day"),
            features: [FrechetColumn.Curve("temperature_c", "day")]
        );
        return
        [
            Figure.Error(
                "Precipitation from temperature, MSE in mm²",
                Estimate.Repeat(seeds, _ => trainer.Fit(stations).OutOfBag)
            ),
        ];
    }
}
