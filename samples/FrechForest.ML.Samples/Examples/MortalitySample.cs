using FrechForest.Spaces;
using Microsoft.ML;

namespace FrechForest.ML.Samples;

/// <summary>
/// Nine covariates of a country predict its distribution of age at death, under the Wasserstein distance.
/// </summary>
internal static class MortalitySample
{
    public static Figure[] Run(string folder, int seeds)
    {
        var ml = new MLContext(seed: 1);
        IDataView countries = ml.Data.LoadCurvesFromWideTextFile(
            Path.Combine(folder, "mortality.csv"),
            [new ColumnRange("Covariates", "pop_density", "land_arable"), new ColumnRange("Deaths", "age0", "age100")]
        );

        // The density at each age stands for a bin of one year around it.
        DistributionLayout years = DistributionLayout.Histogram([.. Enumerable.Range(0, 102).Select(age => age - 0.5)]);
        var trainer = ml.Regression.Trainers.FrechetForest(
            label: FrechetColumn.Distribution("Deaths", years),
            features: [FrechetColumn.Scalars("Covariates")]
        );
        return
        [
            Figure.ExplainedVariance(
                "Age at death, explained variance",
                Estimate.Repeat(seeds, _ => trainer.Fit(countries).OutOfBag),
                Bar.AtLeast(0.68)
            ),
        ];
    }
}
