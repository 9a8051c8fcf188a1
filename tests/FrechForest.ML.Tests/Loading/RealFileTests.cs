using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Loading;

/// <summary>Published files, untouched, against a plain split of their lines.</summary>
public sealed class RealFileTests : LoaderTest
{
    [RealDataFact]
    public void AirQualityGivesADayARow()
    {
        var data = Context.Data.LoadCurvesFromTextFile(
            Repository.DataFile("AirQualityUCI.csv"),
            "Date",
            "Time",
            new() { MissingValues = ["-200"] }
        );
        var rows = Split("AirQualityUCI.csv", ';');
        Assert.Equal(15, data.Schema.Count);
        Assert.Equal(rows.Select(row => row[0]).Distinct(), data.GetColumn<string>("Date"));
        Assert.Equal(rows.Select(row => Number(row[1][..2])), Points(data, "Time"));
        foreach (var column in data.Schema.Skip(2))
            Assert.Equal(
                rows.Select(row => Number(row[column.Index].Replace(',', '.')))
                    .Select(value => value == -200 ? float.NaN : value),
                Points(data, column.Name)
            );
    }

    [RealDataTheory]
    [InlineData("pbcseq.csv", "id", 312, "futime status trt age sex")]
    [InlineData("canadian-weather-daily.csv", "station", 35, "")]
    public void LongTablesNeedNoOptions(string file, string id, int ids, string scalars)
    {
        var data = Context.Data.LoadCurvesFromTextFile(Repository.DataFile(file), id, "day");
        Assert.Equal(ids, data.GetRowCount());
        Assert.Equal(
            scalars,
            string.Join(
                ' ',
                data.Schema.Skip(1).Where(column => column.Type is not VectorDataViewType).Select(column => column.Name)
            )
        );
        var rows = Split(file, ',');
        foreach (var column in data.Schema.Where(column => column.Type is VectorDataViewType))
            Assert.Equal(rows.Select(row => Number(row[column.Index])), Points(data, column.Name));
    }

    [RealDataTheory]
    [InlineData("mortality.csv", "age0", "age100", 101, 11)]
    [InlineData("apes.csv", "x1", "y8", 16, 3)]
    [InlineData("connectomes.csv", "FNC1", "FNC378", 378, 2)]
    public void WideTablesGiveOneVector(string file, string first, string last, int slots, int columns)
    {
        var data = Context.Data.LoadCurvesFromWideTextFile(Repository.DataFile(file), [new("y", first, last)]);
        Assert.Equal(columns, data.Schema.Count);
        Assert.Equal(Split(file, ',').SelectMany(row => row[^slots..]).Select(Number), Points(data, "y"));
    }

    [RealDataFact]
    public void TrainAndTestFilesHaveOneSchema()
    {
        var paths = Directory.GetFiles(Repository.DataFile("time-series"), "*_TRAIN.ts");
        Assert.NotEmpty(paths);
        foreach (var path in paths)
        {
            var (train, test) = (
                Context.Data.LoadCurvesFromTsFile(path),
                Context.Data.LoadCurvesFromTsFile(path.Replace("_TRAIN", "_TEST"))
            );
            Assert.Equal(
                train.Schema.Select(column => (column.Name, column.Type)),
                test.Schema.Select(column => (column.Name, column.Type))
            );
            var cases = File.ReadLines(path)
                .SkipWhile(line => line.Trim() != "@data")
                .Skip(1)
                .Where(line => line.Length > 0);
            Assert.Equal(
                cases.SelectMany(line => line.Split(':')[0].Split(',')).Select(Number),
                Points(train, "Channel0")
            );
        }
    }

    private static List<string[]> Split(string file, char separator) =>
        [
            .. File.ReadLines(Repository.DataFile(file))
                .Skip(1)
                .Select(line => line.Split(separator))
                .Where(row => row[0].Length > 0),
        ];

    private static float Number(string text) =>
        text == "NA" ? float.NaN : (float)double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<float> Points(IDataView data, string column) =>
        data.GetColumn<float[]>(column).SelectMany(curve => curve);
}
