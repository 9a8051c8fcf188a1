using Microsoft.ML;

namespace FrechForest.ML.Reporting.Tests;

public sealed class BlendReportTests
{
    private static readonly FrechetColumn[] Features = [FrechetColumn.Curve("Signal"), FrechetColumn.Scalar("Age")];

    internal static FrechetEnsembleTransformer Ensemble(string kind) =>
        Models
            .ML.Regression.Trainers.FrechetEnsemble(
                new FrechetEnsembleTrainer.Options
                {
                    Label = Models.Columns[kind],
                    Features = Features,
                    NumberOfTrees = 20,
                    ComputeImportance = true,
                }
            )
            .Fit(Models.Data());

    [Theory]
    [InlineData("scalar")]
    [InlineData("curve")]
    [InlineData("elastic")]
    public void AnEnsembleShowsItsBlendBesideTheChartsOfItsForest(string kind)
    {
        FrechetEnsembleTransformer ensemble = Ensemble(kind);
        var report = new FrechetReport(ensemble);

        Assert.Equal(["blend", "importance", "predictions", "importance-over-time", "tree"], report.Charts.Keys);
        Assert.Contains("Fréchet ensemble", report.Html, StringComparison.Ordinal);
        string[] texts = Svg.Texts(report.Charts["blend"]);
        string share = texts[Array.IndexOf(texts, "forest") + 1].TrimEnd('%');
        Assert.Equal(
            100 * ensemble.Blend.Forest,
            double.Parse(share, System.Globalization.CultureInfo.InvariantCulture),
            0.51
        );
    }

    [Fact]
    public void ARidgeShowsNothingOfTrees()
    {
        var report = new FrechetReport(
            Models
                .ML.MulticlassClassification.Trainers.FrechetRidge(Models.Columns["class"], Features)
                .Fit(Models.Data())
        );

        Assert.Equal(["blend", "predictions"], report.Charts.Keys);
        Assert.DoesNotContain("forest", Svg.Texts(report.Charts["blend"]));
        Assert.DoesNotContain("Trees", report.Html, StringComparison.Ordinal);
    }
}
