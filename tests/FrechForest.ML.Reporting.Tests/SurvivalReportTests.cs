using System.Globalization;
using Microsoft.ML;

namespace FrechForest.ML.Reporting.Tests;

public sealed class SurvivalReportTests
{
    private static readonly FrechetColumn Label = FrechetColumn.Survival("Years", "Status");

    private readonly MLContext _context = new(seed: 1);

    [Theory]
    [InlineData(1, 120, 4)]
    [InlineData(2, 120, 4)]
    [InlineData(2, 8, 1)]
    public void AForestShowsCurvesCalibrationAndTheBrierScore(int causes, int rows, int groups)
    {
        FrechetForestTransformer forest = _context
            .Regression.Trainers.FrechetForest(Label, [FrechetColumn.Scalar("Dose")], numberOfTrees: 30)
            .Fit(Patients(rows, causes));
        FrechetSurvivalMetrics metrics = forest.OutOfBag.Survival;
        FrechetSurvivalMetrics[] panels = causes == 1 ? [metrics] : [metrics, .. metrics.Causes];

        var report = new FrechetReport(forest);

        Assert.Equal(["error", "predictions", "calibration", "brier", "tree"], report.Charts.Keys);
        Assert.Equal(
            5,
            Svg.Texts(report.Charts["predictions"]).Count(text => text.StartsWith("row ", StringComparison.Ordinal))
        );
        Assert.Equal(
            panels.Length,
            Svg.Texts(report.Charts["calibration"]).Count(text => text == $"{rows / groups} rows a group")
        );
        Assert.Equal(
            panels.Select(panel =>
                "integrated " + panel.IntegratedBrierScore.ToString("G3", CultureInfo.InvariantCulture)
            ),
            Svg.Texts(report.Charts["brier"])
                .Where(text => text.StartsWith("integrated", StringComparison.Ordinal))
                .Select(text => text.Split(',')[0])
        );
        Assert.Contains(
            FormattableString.Invariant($"<dt>Concordance</dt><dd>{metrics.Concordance:G3}</dd>"),
            report.Html
        );
    }

    [Fact]
    public void ALoneTreeShowsItsPruningInTheBrierScore()
    {
        FrechetTreeTransformer tree = _context
            .Regression.Trainers.FrechetTree(Label, [FrechetColumn.Scalar("Dose")])
            .Fit(Patients(120, 1));

        Assert.Contains("integrated Brier score", Svg.Texts(new FrechetReport(tree).Charts["pruning"]));
    }

    private IDataView Patients(int count, int causes)
    {
        var random = new Random(1);
        Patient Draw(int row) =>
            new(row, (0.1f + random.NextSingle()) * count / (row + 20), row % 4 == 0 ? 0 : 1 + (row % causes));
        return _context.Data.LoadFromEnumerable(Enumerable.Range(0, count).Select(Draw).ToArray());
    }

    private sealed record Patient(float Dose, float Years, int Status);
}
