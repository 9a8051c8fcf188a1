using Microsoft.ML;

namespace FrechForest.ML.Samples;

/// <summary>Irregular visits of liver patients: the first two years predict the later curve of log bilirubin.</summary>
internal static class ClinicalSample
{
    private const int LastEarlyDay = 730;

    public static Figure[] Run(string folder, int seeds, TextWriter output, string outputFolder)
    {
        var ml = new MLContext(seed: 1);
        IDataView file = ml.Data.LoadCurvesFromTextFile(Path.Combine(folder, "pbcseq.csv"), "id", "day");
        IDataView patients = ml.Transforms.Expression("logBili", "x => ln(x)", "bili").Fit(file).Transform(file);

        static FrechetColumn Early(string name) => FrechetColumn.Curve(name, "day").Until(LastEarlyDay);
        var trainer = ml.Regression.Trainers.FrechetForest(
            label: FrechetColumn.Curve("logBili", "day").After(LastEarlyDay),
            features:
            [
                Early("logBili"),
                Early("albumin"),
                Early("ast"),
                Early("protime"),
                FrechetColumn.Scalar("age"),
                FrechetColumn.Category("sex"),
            ]
        );
        FrechetOutOfBag[] runs = Estimate.Repeat(seeds, _ => trainer.Fit(patients).OutOfBag);
        var baseline = CarriedForward.Beside(patients, runs[0].Predictions, "logBili");
        output.WriteLine($"{baseline.Subjects} patients have visits both in the first two years and later.");

        // Each patient is predicted by the trees that did not see them, on the days of their later visits.
        IDataView logs = runs[0].Predictions;
        string path = Path.Combine(outputFolder, "bilirubin.csv");
        Directory.CreateDirectory(outputFolder);
        ml.Data.SavePredictions(
            ml.Transforms.Expression("bili", "x => exp(x)", "Score").Fit(logs).Transform(logs),
            path,
            new()
            {
                IdColumnName = "id",
                InputData = patients,
                TimeColumnName = "day",
                ValueColumnNames = ["bili"],
            }
        );
        output.WriteLine($"Wrote the predictions, in mg/dl, to {path}.");
        output.WriteLine();
        return
        [
            Figure.Error("Later log bilirubin, MSE", runs),
            new("The last early value carried forward, MSE", new Estimate([baseline.Error])),
        ];
    }
}
