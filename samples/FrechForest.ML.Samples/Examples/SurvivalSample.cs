using Microsoft.ML;

namespace FrechForest.ML.Samples;

/// <summary>Liver patients: two years of visits predict the time to a transplant or to death.</summary>
internal static class SurvivalSample
{
    private const int Landmark = 730;

    public static Figure[] Run(string folder, int seeds, TextWriter output, string outputFolder)
    {
        var ml = new MLContext(seed: 1);
        IDataView file = ml.Data.LoadCurvesFromTextFile(Path.Combine(folder, "pbcseq.csv"), "id", "day");
        IDataView patients = ml.Transforms.Expression("logBili", "x => ln(x)", "bili").Fit(file).Transform(file);

        // The status is 0 for a patient who was alive when last seen, 1 for a transplant and 2 for death.
        static FrechetColumn Early(string name) => FrechetColumn.Curve(name, "day").Until(Landmark);
        var trainer = ml.Regression.Trainers.FrechetForest(
            label: FrechetColumn.Survival("futime", "status").After(Landmark),
            features: [Early("logBili"), Early("albumin"), Early("ast"), Early("protime"), FrechetColumn.Scalar("age")]
        );
        FrechetForestTransformer[] models = Estimate.Repeat(seeds, _ => trainer.Fit(patients));
        FrechetOutOfBag[] runs = Array.ConvertAll(models, model => model.OutOfBag);
        output.WriteLine($"{runs[0].RowCount} patients are still followed after two years.");

        // Each patient's curve comes from the trees that did not see them.
        string curves = Path.Combine(outputFolder, "survival.csv"),
            report = Path.Combine(outputFolder, "survival.html");
        Directory.CreateDirectory(outputFolder);
        ml.Data.SavePredictions(runs[0].Predictions, curves, new() { IdColumnName = "id", InputData = patients });
        models[0].SaveReport(report);
        output.WriteLine($"Wrote each patient's survival curve to {curves}, and a report to {report}.");
        output.WriteLine();

        Figure Concordance(string name, int cause) =>
            new(
                $"{name}, concordance",
                new Estimate(runs.Select(run => run.Survival!.Causes[cause - 1].Concordance)),
                "0.5"
            );
        return
        [
            Figure.Error("Time to a transplant or death, integrated Brier score", runs),
            Concordance("Transplant", 1),
            Concordance("Death", 2),
        ];
    }
}
