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
        Assert.All(report.Charts.Values, svg =>
            Assert.Equal("{http://www.w3.org/2000/svg}svg", XDocument.Parse(svg).Root.Name.ToString())
        );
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
        ITransformer[] models =
        [
            Models.Forest("scalar"),
            Models.Forest("visits"),
            Models.Forest("class"),
            Models.Forest("image"),
            Models.Tree(Models.Columns["curve"]),
        ];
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

    [Fact]
    public void TheLastFrechetStageOfAChainIsShown()
    {
        FrechetForestTransformer forest = Models.Forest("class");
        ITransformer names = Models
            .ML.Transforms.Conversion.MapKeyToValue("PredictedLabel")
            .Fit(forest.Transform(Models.Data()));
        string path = Path.GetTempFileName();

        Reloaded(Models.Forest("scalar").Append(forest.Append(names))).SaveReport(path, "Sites");
        string saved = File.ReadAllText(path);
        File.Delete(path);

        Assert.Equal(new FrechetReport(forest, "Sites").Html, saved);
        Assert.Contains(
            "no Fréchet forest or tree",
            Assert.Throws<ArgumentException>(() => new FrechetReport(names)).Message
        );
    }

    [Fact]
    public void WhatTheModelLacksIsSaid()
    {
        var bare = new FrechetReport(
            Models.Forest("curve", change: options =>
                (options.ComputeOutOfBag, options.ComputeImportance) = (false, false)
            )
        );

        Assert.Equal(["importance-over-time", "tree"], bare.Charts.Keys);
        Assert.Contains("trained with ComputeOutOfBag off", bare.Html);
        Assert.Contains("Train with ComputeImportance", bare.Html);
        Assert.Contains("Every tree drew every row", new FrechetReport(Models.Forest("scalar", Models.Data(1))).Html);
        Assert.Contains(
            "was not pruned",
            new FrechetReport(Models.Tree(Models.Columns["scalar"], pruning: FrechetPruning.None)).Html
        );
    }

    [Theory]
    [MemberData(nameof(Models.Kinds), MemberType = typeof(Models))]
    public void OneTreeOnAFewRowsStillGetsAPage(string kind)
    {
        foreach (int rows in new[] { 1, 2, 5 })
            Assert.DoesNotMatch(
                "NaN|Infinity|∞",
                WithoutPictures(
                    new FrechetReport(Models.Forest(kind, Models.Data(rows), options => options.NumberOfTrees = 1)).Html
                )
            );
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(5, 0)]
    [InlineData(0, 1e-30)]
    [InlineData(0, 1e13)]
    [InlineData(1.7e9, 1000)]
    public void LabelsOfAnyScaleAreDrawn(float offset, float scale)
    {
        IDataView data = Models.Data(
            change: (row, _) =>
                (row.Size, row.Wave) = (
                    offset + (scale * row.Size),
                    Array.ConvertAll(row.Wave, value => offset + (scale * value))
                )
        );

        foreach (string kind in new[] { "scalar", "curve" })
        {
            var report = new FrechetReport(Models.Forest(kind, data));
            Assert.DoesNotMatch("NaN|Infinity|∞", report.Html);
            Assert.True(Svg.Elements(report.Charts["predictions"], "ellipse").Length >= 90);
        }
    }

    [Fact]
    public void AColumnThatIsTwoFeaturesIsShownOverTimeOnce()
    {
        var report = new FrechetReport(
            Models.Forest("scalar", change: options =>
                options.Features = [Models.Columns["vector"], Models.Columns["curve"]]
            )
        );

        Assert.Single(Svg.Texts(report.Charts["importance-over-time"]), text =>
            text.StartsWith("Wave", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ASplitOnMissingValuesSaysSo()
    {
        IDataView data = Models.Data(
            change: (row, index) => (row.Age, row.Target) = index < 30 ? (float.NaN, 7) : (1, 9)
        );
        FrechetTreeTransformer tree = Models.Tree(FrechetColumn.Scalar("Age"), data);

        Assert.Equal(
            tree.Root.Left.RowCount == 30 ? ["missing", "present"] : ["present", "missing"],
            Svg.Texts(new FrechetReport(tree).Charts["tree"]).Intersect(["missing", "present"])
        );
    }

    [Fact]
    public void ASlicedImageIsNamedByItsTrainingRow()
    {
        IDataView data = Models.Data(change: (row, _) => row.Scan = Array.ConvertAll(row.Scan, Math.Abs));
        FrechetTreeTransformer tree = Models.Tree(
            FrechetColumn.Image("Scan", Spaces.ImageMetric.SlicedWasserstein),
            data
        );

        Assert.Contains(
            Svg.Texts(new FrechetReport(tree).Charts["tree"]),
            tree.Root.Left.GetTrainingRows().Select(row => $"row {row}").Contains
        );
    }

    private static string WithoutPictures(string html) =>
        System.Text.RegularExpressions.Regex.Replace(html, "base64,[^\"]*", "");

    private static ITransformer Reloaded(ITransformer model)
    {
        using var file = new MemoryStream();
        Models.ML.Model.Save(model, null, file);
        return Models.ML.Model.Load(file, out _);
    }
}
