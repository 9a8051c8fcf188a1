using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Samples.Tests;

public sealed class SampleTests : CommandTest
{
    [Fact]
    public void WithNoArgumentItTrainsSavesReloadsScoresAndReports()
    {
        var (exitCode, output, error) = Run();
        Assert.Equal((0, ""), (exitCode, error));
        Assert.InRange(NumberAfter("Forest, test MSE:", output), 0.0025, 0.028);
        Assert.Equal(NumberAfter("Forest, test MSE:", output), NumberAfter("Reloaded, test MSE:", output));
        Assert.IsType<FrechetForestTransformer>(
            new MLContext().Model.Load(Path.Combine(Folder, "simulation.zip"), out _)
        );
        Assert.Contains("<svg", File.ReadAllText(Path.Combine(Folder, "simulation.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void HelpAndTheManualListTheSameCommands()
    {
        string manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "samples.md"));
        static IEnumerable<string> Names(string text, string pattern) =>
            Regex.Matches(text, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value);
        string[] commands = [.. Names(Run("help").Output, @"^  ([a-z-]+)")];
        Assert.Contains("paper", commands);
        Assert.Equal(commands, Names(manual, @"^\| `([a-z-]+)[ `]"));
    }

    [Theory]
    [InlineData("forest", 2, "no command 'forest'")]
    [InlineData("air-quality", 2, "needs a PATH")]
    [InlineData("air-quality a b", 2, "does not take 'b'")]
    [InlineData("help me", 2, "does not take 'me'")]
    [InlineData("weather . --only mtry", 2, "does not take '--only'")]
    [InlineData("paper --only", 2, "exactly one value")]
    [InlineData("paper --only mtry --only ntry", 2, "exactly one value")]
    [InlineData("paper --only everything", 2, "one of air-quality")]
    [InlineData("paper --repetitions 0", 2, "whole number")]
    [InlineData("paper --repetitions many", 2, "not 'many'")]
    [InlineData("paper absent", 1, "no folder 'absent'")]
    [InlineData("air-quality absent.csv", 1, "no file 'absent.csv'")]
    [InlineData("mortality .", 1, "mortality.csv")]
    public void ABadArgumentGetsItsCauseOnOneLine(string words, int exitCode, string cause) =>
        AssertFails(Run(words.Split(' ')), exitCode, cause);

    [Theory]
    [InlineData("a,b\n1,2\n", "'Date'")]
    [InlineData("Date;Time;T\n31/01/2004;01.00.00;3\n", "'CO(GT)'")]
    [InlineData("Date;Time;CO(GT);C6H6(GT);NOx(GT);NO2(GT);T;RH;AH\n31/01/2004;01.00.00;1;1;1;1;1;1;1\n", "no day")]
    public void AnotherFileGetsItsCauseOnOneLine(string content, string cause) =>
        AssertFails(Run("air-quality", Write("air.csv", content)), 1, cause);

    [Fact]
    public void ABrokenMnistFileIsNamed()
    {
        Write("my-images-idx3-ubyte.gz", "not gzip");
        AssertFails(
            Run("paper", Folder, "--only", "digits"),
            1,
            "my-images-idx3-ubyte.gz' is not a gzipped MNIST file"
        );
    }

    [Fact]
    public void AnExperimentSaysWhichFileItLacks()
    {
        var (exitCode, output, error) = Run("paper", "--only", "air-quality");
        Assert.Equal(0, exitCode);
        Assert.Contains("Not run: it needs `AirQualityUCI.csv`", output, StringComparison.Ordinal);
        Assert.Contains("Experiments not run: 1", error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheTableGivesMeanStandardErrorRunsAndVerdict()
    {
        using var text = new StringWriter();
        Figure[] series =
        [
            new("a", new Estimate([0.01, 0.03]), "paper"),
            new("b", new Estimate([0.015])),
            new("c", new Estimate([1.5])),
        ];
        Array.ForEach([.. Figure.Falling(series)], new FigureTable(text, "Paper").Add);
        Assert.Equal(
            [
                "| a | 0.0200 ± 0.0100 | 2 | paper |  |  |",
                "| b | 0.0150 | 1 |  | < the row above | yes |",
                "| c | 1.500 | 1 |  | < the row above | **no** |",
                "",
            ],
            text.ToString().Split(Environment.NewLine)[2..]
        );
    }

    [Fact]
    public void AirQualityKeepsWholeDaysWithAtMostTenGaps()
    {
        static IEnumerable<string> Day(int day, int hours, int gaps) =>
            Enumerable
                .Range(0, hours)
                .Select(hour =>
                    $"{day}/01/2004;{hour:00}.00.00;{hour},5;{(hour < gaps ? "-200,0" : "1")};{100 + hour};3;4;5;6"
                );
        string[] lines =
        [
            "Date;Time;CO(GT);C6H6(GT);NOx(GT);NO2(GT);T;RH;AH",
            .. Day(20, 23, 0),
            .. Day(21, 24, 10),
            .. Day(22, 24, 11),
        ];
        AirQualityDay kept = Assert.Single(
            AirQuality.ReadDays(new MLContext(), Write("air.csv", string.Join('\n', lines)))
        );
        Assert.Equal(Enumerable.Range(0, 24).Select(hour => hour + 0.5f), kept.CO);
        Assert.Equal(Enumerable.Range(100, 24).Select(value => (float)value), kept.NOx);
        Assert.Equal(10, kept.C6H6.Count(float.IsNaN));
    }

    [Theory]
    [InlineData("kitten", "sitting", 3)]
    [InlineData("", "abc", 3)]
    [InlineData("flaw", "lawn", 2)]
    [InlineData("same", "same", 0)]
    public void EditDistanceCountsEdits(string a, string b, double edits) =>
        Assert.Equal((edits, edits), (new EditDistance().Distance(a, b), new EditDistance().Distance(b, a)));

    [Fact]
    public void AReloadedCustomSpaceCorrectsUnseenTypos() =>
        Assert.Equal(
            ["forest", "distance", "variance", "trajectory", "pipeline"],
            Regex.Matches(Run("edit-distance").Output, @"-> (\w+)").Select(match => match.Groups[1].Value)
        );

    [RealDataFact]
    public void AirQualityFindsItsDaysShowsProgressAndBeatsThePaper()
    {
        var (exitCode, output, error) = Run("air-quality", Repository.DataFile(AirQuality.FileName));
        Assert.Equal((0, 304), (exitCode, NumberAfter("Found", output)));
        Assert.InRange(NumberAfter("500 trees:", output), 0.9, 1.08);
        Assert.EndsWith("#] 500/500 trees" + Environment.NewLine, error, StringComparison.Ordinal);
    }

    [RealDataTheory]
    [InlineData("ape-group", "from shape, accuracy", 0.76, 0.9)]
    [InlineData("ape-group", "leaves unchanged", 0.99, 1)]
    [InlineData("ape-shape", "explained variance", 0.5, 0.6)]
    [InlineData("mortality", "explained variance", 0.66, 0.8)]
    [InlineData("connectomes", "accuracy", 0.6, 0.9)]
    [InlineData("weather", "MSE in mm²", 1, 2.5)]
    public void ARealDataSampleGivesItsFigure(string command, string figure, double lowest, double highest) =>
        Assert.InRange(
            NumberAfter($"{figure} |", Run(command, Repository.DataFolder, "--repetitions", "2").Output),
            lowest,
            highest
        );

    [RealDataFact]
    public void TheClinicalSampleWritesThePredictionsThatItScores()
    {
        string output = Run("clinical", Repository.DataFolder, "--repetitions", "1").Output;
        var ml = new MLContext();
        IDataView patients = ml.Data.LoadCurvesFromTextFile(Repository.DataFile("pbcseq.csv"), "id", "day");
        var later = patients
            .GetColumn<string>("id")
            .Zip(patients.GetColumn<float[]>("day"), patients.GetColumn<float[]>("bili"))
            .SelectMany(row => row.Second.Zip(row.Third, (day, value) => (Id: row.First, Day: day, Value: value)))
            .Where(visit => visit.Day > 730)
            .ToArray();

        string[][] written =
        [
            .. File.ReadLines(Path.Combine(Folder, "bilirubin.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .Where(cells => cells[1] != ""),
        ];
        Assert.Equal(
            later.Select(visit => $"{visit.Id},{visit.Day}"),
            written.Select(cells => $"{cells[0]},{cells[1]}")
        );
        double error = later
            .Zip(written, (visit, cells) =>
                (visit.Id, Ratio: visit.Value / double.Parse(cells[2], CultureInfo.InvariantCulture))
            )
            .GroupBy(visit => visit.Id)
            .Average(visits => visits.Average(visit => Math.Pow(Math.Log(visit.Ratio), 2)));
        Assert.StartsWith("222 patients", output, StringComparison.Ordinal);
        Assert.Equal(0.660, NumberAfter("carried forward, MSE |", output));
        Assert.Equal(error, NumberAfter("Later log bilirubin, MSE |", output), 0.001);
        Assert.InRange(error, 0.3, 0.9);
    }
}
