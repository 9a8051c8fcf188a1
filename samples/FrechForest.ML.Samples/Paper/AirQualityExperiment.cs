using Microsoft.ML;

namespace FrechForest.ML.Samples;

internal static class AirQualityExperiment
{
    private const int Trees = 500;

    public static IEnumerable<Figure> Run(Study study)
    {
        IDataView days = AirQuality.Load(study.ML, Path.Combine(study.DataFolder!, AirQuality.FileName));
        var runs = study.Repeat(5, seed =>
        {
            FrechetForestTrainer.Options options = study.Published(seed, Trees);
            (options.Label, options.Features) = (AirQuality.Label(Study.Space), AirQuality.Features(Study.Space));
            (options.FeaturesPerSplit, options.ComputeImportance) = (2, true);
            FrechetForestTransformer model = study.Fit(options, days);
            return (Error: AirQuality.OutOfBagError(model), model.FeatureImportance);
        });
        yield return new("MSE, as published", new Estimate(runs.Select(run => run.Error)), "1.160", Bar.AtMost(1.20));

        Estimate withDefaults = study.Measure(5, seed =>
            AirQuality.OutOfBagError(
                study.Fit(study.Defaults(seed, AirQuality.Label(), AirQuality.Features(), Trees), days)
            )
        );
        yield return new("MSE, default options", withDefaults, Bar: Bar.AtMost(1.08));

        IEnumerable<Figure> importances = runs.SelectMany(run => run.FeatureImportance)
            .GroupBy(
                feature => feature.Name,
                (name, values) =>
                    new Figure(
                        $"Importance of {name}",
                        new Estimate(values.Select(value => value.Importance)),
                        name is "NOx" or "C6H6" ? "one of two leaders" : ""
                    )
            );
        foreach (Figure importance in importances.OrderByDescending(figure => figure.Ours.Mean))
            yield return importance;
    }
}
