using System.Globalization;

namespace FrechForest.ML.Samples.Tests;

public sealed class ForecastSampleTests : CommandTest
{
    private static readonly string Visits = Path.Combine(Repository.Root, "samples", "visits.csv");

    [Theory]
    [InlineData("Weight", "Score")]
    [InlineData("Score", "ForecastScore")]
    public void ItBeatsTheLastValueAndWritesForecastsOnEachSubjectsDates(string value, string score)
    {
        string path = Write("mine.csv", File.ReadAllText(Visits).Replace("Weight", value, StringComparison.Ordinal));
        var subjects = Rows(Visits)
            .GroupBy(
                cells => cells[0],
                cells => (Date: DateTime.Parse(cells[1], CultureInfo.InvariantCulture), Weight: Number(cells[2]))
            )
            .Select(visits => visits.ToLookup(visit => (visit.Date - visits.First().Date).Days > 42))
            .Where(isLater => isLater[true].Any());
        double carried = subjects.Average(isLater =>
            isLater[true].Average(visit => Math.Pow(visit.Weight - isLater[false].Last().Weight, 2))
        );

        var (exitCode, output, error) = Run(
            "forecast",
            path,
            "--id",
            "Patient",
            "--time",
            "Date",
            "--value",
            value,
            "--cut",
            "42"
        );

        Assert.Equal(0, exitCode);
        Assert.Contains("#] ", error, StringComparison.Ordinal);
        Assert.Contains("warning: Skipped 5 rows", error, StringComparison.Ordinal);
        Assert.Equal(carried, NumberAfter("carried forward:", output), 0.002);
        double heldOut = Rows(Path.Combine(Folder, "held-out.csv"))
            .Where(cells => cells[1] != "")
            .GroupBy(cells => cells[0])
            .Average(visits => visits.Average(cells => Math.Pow(Number(cells[2]) - Number(cells[3]), 2)));
        Assert.Equal(heldOut, NumberAfter("The ensemble:", output), 0.002);
        Assert.InRange(heldOut, 0.09, carried / 2);

        string forecasts = Path.Combine(Folder, "forecasts.csv");
        Assert.StartsWith(
            $"\"Patient\",\"Date\",\"{score}\",",
            File.ReadLines(forecasts).First(),
            StringComparison.Ordinal
        );
        DateTime start = DateTime.Parse(
            Rows(Visits).First(cells => cells[0] == "P60")[1],
            CultureInfo.InvariantCulture
        );
        Assert.Equal(
            Enumerable.Range(7, 6).Select(week => $"{start.AddDays(7 * week):yyyy-MM-dd}"),
            Rows(forecasts).Where(cells => cells[0] == "P60").Select(cells => cells[1])
        );
        Assert.All(Rows(forecasts), cells => Assert.InRange(Number(cells[2]), Number(cells[3]), Number(cells[4])));
        Assert.Contains("after 42", File.ReadAllText(Path.Combine(Folder, "forecast.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--id Patient --time Date --value Weight", 2, "needs --cut")]
    [InlineData("--id Patient --time Date --value Weight --cut soon", 2, "not 'soon'")]
    [InlineData("--id Patient --time Date --value Weight --cut NaN", 2, "not 'NaN'")]
    [InlineData("--id Patient --time Date --value Date --cut 42", 2, "three different columns")]
    [InlineData("--id Patient --time Date --value weigth --cut 42", 1, "'weigth'")]
    [InlineData("--id Subject --time Date --value Weight --cut 42", 1, "'Subject'")]
    [InlineData("--id Patient --time Date --value Weight --cut 100", 1, "from 0 to 84")]
    [InlineData("--id Patient --time Date --value Weight --cut -1", 1, "from 0 to 84")]
    public void AMistakeGetsOneLine(string words, int exitCode, string cause) =>
        AssertFails(Run(["forecast", Visits, .. words.Split(' ')]), exitCode, cause);

    [Theory]
    [InlineData("id,t,v\na,1,low\na,2,high\n", "low")]
    [InlineData("", "empty")]
    public void AFileThatWillNotDoGetsOneLine(string content, string cause) =>
        AssertFails(
            Run("forecast", Write("mine.csv", content), "--id", "id", "--time", "t", "--value", "v", "--cut", "0"),
            1,
            cause
        );

    [Theory]
    [InlineData("id,t,v\na,1,2\na,2,3\n")]
    [InlineData("id,t,v\na,1,2\na,2,3\nb,1,5\nb,2,4\nc,1,1\n")]
    public void TooFewSubjectsGetOneLineAfterTheProgress(string content)
    {
        var result = Run(
            "forecast",
            Write("mine.csv", content),
            "--id",
            "id",
            "--time",
            "t",
            "--value",
            "v",
            "--cut",
            "0"
        );

        AssertFails(result with { Error = result.Error.Split("trees" + Environment.NewLine)[^1] }, 1, "too few");
    }

    private static IEnumerable<string[]> Rows(string path) =>
        File.ReadLines(path).Skip(1).Select(line => line.Split(',').Select(cell => cell.Trim('"')).ToArray());

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
}
