using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Samples;

/// <summary>Irregular visits of liver patients: the first two years predict the later curve of log bilirubin.</summary>
internal static class ClinicalSample
{
    private const int LastEarlyDay = 730;

    public static Figure[] Run(string folder, int seeds, TextWriter output, string outputFolder)
    {
        var ml = new MLContext(seed: 1);
        Patient[] patients = Load(ml, Path.Combine(folder, "pbcseq.csv"));
        output.WriteLine($"{patients.Length} patients have visits both in the first two years and later.");

        var trainer = ml.Regression.Trainers.FrechetForest(
            label: FrechetColumn.Curve("LaterBilirubin", "LaterDay"),
            features:
            [
                FrechetColumn.Curve("Bilirubin", "Day"),
                FrechetColumn.Curve("Albumin", "Day"),
                FrechetColumn.Curve("Ast", "Day"),
                FrechetColumn.Curve("ProthrombinTime", "Day"),
                FrechetColumn.Scalar("Age"),
                FrechetColumn.Category("Sex"),
            ]
        );
        IDataView data = ml.Data.LoadFromEnumerable(patients);
        FrechetOutOfBag[] runs = Estimate.Repeat(seeds, _ => trainer.Fit(data).OutOfBag);

        // Each patient is predicted by the trees that did not see them, on the days of their later visits.
        var forecasts = patients.Zip(runs[0].Predictions.GetColumn<float[]>("Score"), (patient, score) =>
            new Forecast(patient.Id, patient.LaterDay, [.. score.Select(MathF.Exp)])
        );
        string path = Path.Combine(outputFolder, "bilirubin.csv");
        Directory.CreateDirectory(outputFolder);
        ml.Data.SaveCurvesToTextFile(
            ml.Data.LoadFromEnumerable(forecasts),
            path,
            idColumnName: "Id",
            valueColumnName: "Bilirubin",
            timeColumnName: "Day"
        );
        output.WriteLine($"Wrote the predictions, in mg/dl, to {path}.");
        output.WriteLine();

        double carriedForward = patients.Average(patient =>
            patient.LaterBilirubin.Average(later => Math.Pow(later - patient.Bilirubin[^1], 2))
        );
        return
        [
            Figure.Error("Later log bilirubin, MSE", runs),
            new("The last early value carried forward, MSE", new Estimate([carriedForward])),
        ];
    }

    internal static Patient[] Load(MLContext ml, string path)
    {
        IDataView file = ml.Data.LoadCurvesFromTextFile(path, idColumnName: "id", timeColumnName: "day");
        T[] Column<T>(string name) => [.. file.GetColumn<T>(name)];
        float[][] days = Column<float[]>("day"),
            bilirubin = Column<float[]>("bili"),
            albumin = Column<float[]>("albumin"),
            ast = Column<float[]>("ast"),
            protime = Column<float[]>("protime");
        float[] ages = Column<float>("age");
        string[] ids = Column<string>("id"),
            sexes = Column<string>("sex");
        return
        [
            .. from i in Enumerable.Range(0, ids.Length)
            let early = days[i].Count(day => day <= LastEarlyDay)
            where early > 0 && early < days[i].Length
            let logs = Array.ConvertAll(bilirubin[i], MathF.Log)
            select new Patient(
                ids[i],
                ages[i],
                sexes[i],
                days[i][..early],
                logs[..early],
                albumin[i][..early],
                ast[i][..early],
                protime[i][..early],
                days[i][early..],
                logs[early..]
            ),
        ];
    }

    internal sealed record Patient(
        string Id,
        float Age,
        string Sex,
        float[] Day,
        float[] Bilirubin,
        float[] Albumin,
        float[] Ast,
        float[] ProthrombinTime,
        float[] LaterDay,
        float[] LaterBilirubin
    );

    private sealed record Forecast(string Id, float[] Day, float[] Bilirubin);
}
