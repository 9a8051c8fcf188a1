using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Samples;

/// <summary>The correlations between 28 networks of the brain predict a diagnosis of schizophrenia.</summary>
internal static class ConnectomeSample
{
    public static Figure[] Run(string folder, int seeds)
    {
        var ml = new MLContext(seed: 1);
        IDataView scans = ml.Data.LoadCurvesFromWideTextFile(
            Path.Combine(folder, "connectomes.csv"),
            [new ColumnRange("Matrix", "FNC1", "FNC378")],
            "Id"
        );
        IDataView labels = ml.Data.LoadCurvesFromWideTextFile(
            Path.Combine(folder, "connectomes-labels.csv"),
            [new ColumnRange("Diagnosis", "Class", "Class")],
            "Id"
        );
        if (!scans.GetColumn<string>("Id").SequenceEqual(labels.GetColumn<string>("Id")))
            throw new InvalidDataException(
                "The connectomes and their labels do not list the same ids in the same order."
            );
        IDataView people = ml.Data.LoadFromEnumerable(
            scans
                .GetColumn<float[]>("Matrix")
                .Zip(labels.GetColumn<float[]>("Diagnosis"), (matrix, diagnosis) =>
                    new Person(matrix, diagnosis[0] == 1)
                )
                .ToArray()
        );

        var trainer = ml.BinaryClassification.Trainers.FrechetForest(
            label: FrechetColumn.Category("IsPatient"),
            features:
            [
                FrechetColumn.Covariance(
                    "Matrix",
                    CovarianceMetric.LogEuclidean,
                    MatrixLayout.CorrelationUpperTriangle
                ),
            ]
        );
        return
        [
            Figure.Accuracy(
                "Diagnosis from connectome, accuracy",
                Estimate.Repeat(seeds, _ => trainer.Fit(people).OutOfBag)
            ),
        ];
    }

    private sealed record Person([property: VectorType(378)] float[] Matrix, bool IsPatient);
}
