using MathNet.Numerics.Random;
using Microsoft.ML;

namespace FrechForest.ML.Samples;

/// <summary>
/// The theory section's corollary, on a label space that is bounded and not flat: a point of the circle at the angle
/// 2πx, plus noise that is uniform on [−1, 1]. The best prediction is 2πx, so the Bayes risk is the noise's variance.
/// </summary>
internal static class ConsistencyExperiment
{
    private const double BayesRisk = 1.0 / 3;
    private const int TestRows = 20_000;

    public static IEnumerable<Figure> Run(Study study)
    {
        int[] sizes = [100, 1000, 10_000];
        Figure[] figures =
        [
            .. Figure.Falling(
                sizes.Select(rows => new Figure(
                    $"n = {rows}, {CutsFor(rows)} cuts",
                    study.Measure(10, seed => Risk(study.ML, rows, seed) / BayesRisk),
                    "tends to 1"
                ))
            ),
        ];
        figures[^1] = figures[^1] with
        {
            Bar = Bar.Below(Math.Min(1.05, figures[^2].Ours.Mean), "1.05 and the row above"),
        };
        return figures;
    }

    /// <summary>
    /// The square root grows without bound, but more slowly than n / log n, as the corollary demands.
    /// </summary>
    private static int CutsFor(int rows) => (int)Math.Round(Math.Sqrt(rows));

    private static double Risk(MLContext ml, int rows, int seed)
    {
        var random = new MersenneTwister(seed);
        IDataView Draw(int count) =>
            ml.Data.LoadFromEnumerable(
                random
                    .NextDoubles(count)
                    .Select(x => new Observation((float)x, (float)((2 * Math.PI * x) + (2 * random.NextDouble()) - 1)))
                    .ToArray()
            );

        IDataView test = Draw(TestRows);
        FrechetColumn label = FrechetColumn.Direction(nameof(Observation.Angle));
        FrechetTreeTransformer tree = ml
            .Regression.Trainers.FrechetTree(
                new FrechetTreeTrainer.Options
                {
                    Label = label,
                    Features = [FrechetColumn.Scalar(nameof(Observation.X))],
                    Splitter = FrechetSplitter.PurelyRandom,
                    CutsPerFeature = CutsFor(rows),
                    Seed = seed,
                }
            )
            .Fit(Draw(rows));
        return ml.Regression.EvaluateFrechet(tree.Transform(test), label).Error;
    }

    private sealed record Observation(float X, float Angle);
}
