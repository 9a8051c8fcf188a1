using System.Diagnostics;

namespace FrechForest.ML.Samples;

/// <summary>Runs the paper's experiments and prints our figures beside its own.</summary>
internal static class PaperTable
{
    private sealed record Experiment(
        string Name,
        string Title,
        Func<Study, IEnumerable<Figure>> Run,
        string? Needs = null
    );

    private static readonly Experiment[] Experiments =
    [
        new("air-quality", "Air quality, out of bag", AirQualityExperiment.Run, AirQuality.FileName),
        new("scenario-1", "Scenario 1, test MSE", AccuracyExperiments.TwoBehaviors),
        new("three-behaviours", "Three behaviours, test MSE", AccuracyExperiments.ThreeBehaviors),
        new("mtry", "Features at a split, test MSE", AccuracyExperiments.Mtry),
        new("ntry", "Extremely randomized forest, test MSE", AccuracyExperiments.Ntry),
        new("missing", "Missing points, test MSE", RobustnessExperiments.MissingPoints),
        new("shifts", "Shifted outputs, mean squared Fréchet distance on the test set", RobustnessExperiments.Shifts),
        new(
            "importance",
            "Importance: the highest of X3 to X6 over the lower of X1 and X2",
            RobustnessExperiments.Importance
        ),
        new(
            "scenario-2",
            "Scenario 2, mean squared Fréchet distance out of bag",
            ImageExperiments.MixedInputs,
            Mnist.ImagePattern
        ),
        new("digits", "Digits from curves, out of bag", ImageExperiments.Digits, Mnist.ImagePattern),
        new("purely-random", "Purely random tree, risk over the Bayes risk", ConsistencyExperiment.Run),
    ];

    public static IEnumerable<string> Names => Experiments.Select(experiment => experiment.Name);

    public static void Print(Study study, string? only, TextWriter output, TextWriter log)
    {
        var clock = Stopwatch.StartNew();
        var table = new FigureTable(output, "Paper");
        int met = 0,
            missed = 0,
            skipped = 0;
        foreach (Experiment experiment in Experiments.Where(experiment => only is null || experiment.Name == only))
        {
            bool lacksData =
                experiment.Needs is { } pattern
                && (study.DataFolder is null || Directory.GetFiles(study.DataFolder, pattern).Length == 0);
            table.AddHeading($"{experiment.Title} (`{experiment.Name}`)");
            if (lacksData)
            {
                table.AddNote($"Not run: it needs `{experiment.Needs}` in DATA_FOLDER.");
                skipped++;
                continue;
            }

            foreach (Figure figure in experiment.Run(study))
            {
                table.Add(figure);
                met += figure.IsMet == true ? 1 : 0;
                missed += figure.IsMet == false ? 1 : 0;
            }
        }

        log.WriteLine();
        log.WriteLine(
            $"Bars met: {met} of {met + missed}. Experiments not run: {skipped}. Time: "
                + $"{clock.Elapsed.TotalSeconds:F0} s."
        );
    }
}
