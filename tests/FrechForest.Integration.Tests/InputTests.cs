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

    /// <summary>The default hash has 65,536 slots. The benchmarks compare the time and the memory.</summary>
    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void AHashedOneHotColumnIsLearned(string name)
    {
        Row[] rows = Row.Draw(400, seed: 1);
        Array.ForEach(rows, row => row.Note = $"band {row.Band}");
        IDataView data = Context.Data.LoadFromEnumerable(rows);
        var model = Context
            .Transforms.Categorical.OneHotHashEncoding("Features", nameof(Row.Note))
            .Append(Learner.Named(name).Regression(Context))
            .Fit(data);

        // Three equal bands explain 1 - 1/9 of the variance of a uniform label.
        Assert.InRange(Context.Regression.Evaluate(model.Transform(data)).RSquared, 0.6, 0.92);
    }

    private static string[] Fields(params float[] values) =>
        Array.ConvertAll(values, value => value.ToString(CultureInfo.InvariantCulture));
}
