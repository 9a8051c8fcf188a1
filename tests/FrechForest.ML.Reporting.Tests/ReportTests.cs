using System.Globalization;
using System.Xml.Linq;
using Microsoft.ML;

namespace FrechForest.ML.Reporting.Tests;

public sealed class ReportTests
{
    [Theory]
    [MemberData(nameof(Models.Kinds), MemberType = typeof(Models))]
    public void EveryKindOfLabelGetsEveryChartAndTheSameAfterLoading(string kind)
    {
        FrechetForestTransformer forest = Models.Forest(kind);
        var report = new FrechetReport(forest);

        Assert.Equal(["error", "importance", "predictions", "importance-over-time", "tree"], report.Charts.Keys);
        Assert.All(report.Charts.Values, svg => Assert.Equal("{http://www.w3.org/2000/svg}svg", XDocument.Parse(svg).Root.Name.ToString()));
        Assert.DoesNotMatch("NaN|Infinity|∞", WithoutPictures(report.Html));
        Assert.Equal(report.Html, new FrechetReport(Reloaded(forest)).Html);
    }

    [Theory]
    [MemberData(nameof(Models.Kinds), MemberType = typeof(Models))]
    public void EveryKindOfFeatureIsDrawnOnATreeAndTheSameAfterLoading(string kind)
    {
        FrechetTreeTransformer tree = Models.Tree(Models.Columns[kind]);
        var report = new FrechetReport(tree);

        Assert.Equal(["tree", "pruning"], report.Charts.Keys);
        Assert.Contains(Models.Columns[kind].Name, Svg.Texts(report.Charts["tree"]));
        Assert.Contains("a single tree has no out-of-bag rows", report.Html);
        Assert.Equal(report.Html, new FrechetReport(Reloaded(tree)).Html);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("ar-SA")]
    [InlineData("sv-SE")]
    public void TheCultureChangesNothing(string culture)
    {
        ITransformer[] models = [Models.Forest("scalar"), Models.Forest("visits"), Models.Forest("class"), Models.Forest("image"), Models.Tree(Models.Columns["curve"])];
        string[] Pages(CultureInfo current)
        {
            CultureInfo before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = current;
            try
            {
                return Array.ConvertAll(models, model => new FrechetReport(model).Html);
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }

        Assert.Equal(Pages(CultureInfo.InvariantCulture), Pages(new CultureInfo(culture)));
    }

    private static string WithoutPictures(string html) => System.Text.RegularExpressions.Regex.Replace(html, "base64,[^\"]*", "");

    private static ITransformer Reloaded(ITransformer model)
    {
        using var file = new MemoryStream();
        Models.ML.Model.Save(model, null, file);
        return Models.ML.Model.Load(file, out _);
    }
}
