using System.Globalization;
using CsvHelper;
using FrechForest.ML;
using Microsoft.ML;

namespace FrechForest.Integration.Tests;

public sealed class InputTests : IntegrationTest
{
    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void AnApplicationWithItsOwnCsvHelperLoadsAFile(string name)
    {
        Row[] rows = Row.Draw(200, seed: 1);
        string path = Path.GetTempFileName();
        try
        {
            using (var csv = CsvWriter.Create(new StreamWriter(path)))
            {
                csv.WriteHeader("Noise", "Signal", "Hum", "Label");
                foreach (Row row in rows)
                    csv.WriteRecord(Fields(row.Noise, row.Signal, row.Hum, row.Label));
            }

            IDataView data = Context.Data.LoadCurvesFromWideTextFile(
                path,
                [new ColumnRange("Features", "Noise", "Hum")]
            );
            ITransformer model = Learner.Named(name).Regression(Context).Fit(data);
            Assert.InRange(Context.Regression.Evaluate(model.Transform(Data)).RSquared, 0.7, 1);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static string[] Fields(params float[] values) =>
        Array.ConvertAll(values, value => value.ToString(CultureInfo.InvariantCulture));
}
