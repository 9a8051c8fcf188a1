using Microsoft.ML;

namespace FrechForest.ML.Samples;

/// <summary>
/// The first scenario with gaps and with shifted outputs. The rows of each experiment share their individuals.
/// </summary>
internal static class RobustnessExperiments
{
    private const int Runs = 8;
    private const double BoostingError = 0.050;

    public static IEnumerable<Figure> MissingPoints(Study study) =>
        Enumerable
            .Range(1, 3)
            .Select(tenths => new Figure(
                $"{10 * tenths}% missing",
                study.TestError(Runs, new Simulation { MissingShare = tenths / 10.0 }, seed => study.Published(seed)),
                "rises slightly",
                Bar.Below(BoostingError, $"{BoostingError:F3}, FDboost on complete data")
            ));

    public static IEnumerable<Figure> Shifts(Study study)
    {
        Estimate ErrorWith(OutputShift shift) =>
            study.Measure(Runs, seed =>
                study
                    .ML.Regression.EvaluateFrechet(
                        study.ScoreTestSet(new Simulation { Shift = shift }, seed, study.Published(seed)),
                        Simulation.Label(Study.Space)
                    )
                    .Error
            );

        Estimate plain = ErrorWith(OutputShift.None);
        yield return new("No shift", plain, "FDboost: 11.4");
        yield return new(
            "Constant shift",
            ErrorWith(OutputShift.Constant),
            "unchanged",
            new Bar("within 2% of no shift", error => Math.Abs((error / plain.Mean) - 1) <= 0.02)
        );
        yield return new(
            "Random shifts",
            ErrorWith(OutputShift.Random),
            "5.2",
            Bar.AtMost(1.5 * plain.Mean, "1.5 × no shift")
        );
    }

    public static IEnumerable<Figure> Importance(Study study)
    {
        (string Name, Simulation Simulation)[] cases =
        [
            ("Complete data", new()),
            ("Random shifts", new() { Shift = OutputShift.Random }),
            ("30% missing", new() { MissingShare = 0.3 }),
            ("Both", new() { Shift = OutputShift.Random, MissingShare = 0.3 }),
        ];
        return cases.Select(item => new Figure(
            item.Name,
            study.Measure(3, seed => NoiseOverSignal(study, item.Simulation, seed)),
            "extremely low",
            Bar.AtMost(0.2)
        ));
    }

    private static double NoiseOverSignal(Study study, Simulation simulation, int seed)
    {
        FrechetForestTrainer.Options options = study.Published(seed);
        options.ComputeImportance = true;
        double[] importance =
        [
            .. study
                .Fit(options, simulation.Load(study.ML, seed))
                .FeatureImportance.Select(feature => feature.Importance),
        ];

        // A signal that is not positive must not pass for a small ratio.
        return importance[..2].Min() is > 0 and var signal ? importance[2..].Max() / signal : double.NaN;
    }
}
