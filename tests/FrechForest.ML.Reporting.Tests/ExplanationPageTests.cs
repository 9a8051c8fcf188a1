using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Reporting.Tests;

/// <summary>The panel of effects, and the page for one row.</summary>
public sealed class ExplanationPageTests(Browser browser) : IClassFixture<Browser>
{
    private const int PhoneWidth = 380;

    private const string Scrolled =
        "[document.documentElement, ...document.querySelectorAll('.panels figure')]"
        + ".filter(box => box.scrollWidth > box.clientWidth).length";

    [BrowserTheory]
    [MemberData(nameof(Models.Kinds), MemberType = typeof(Models))]
    public async Task BothPagesAreLegibleOnAPhoneWithoutScrollingSideways(string kind)
    {
        IDataView data = Models.Data(40);
        FrechetColumn other = Models.Columns[kind is "image" or "scalar" ? "path" : "image"];
        var model = Models.Forest(kind, data, options => options.Features = [.. options.Features, other]);
        var explainer = new FrechetExplainer(model, data, backgroundSize: 4);

        foreach (
            FrechetReport report in new[] { explainer.CreateReport(), explainer.Explain(data).First().CreateReport() }
        )
        {
            var (page, incidents) = await browser.Open(report.Html, width: PhoneWidth);
            await using var closing = page;
            Assert.Equal(
                report.Charts.Count,
                await page.EvaluateExpressionAsync<int>("document.querySelectorAll('figure > svg').length")
            );
            Assert.InRange(
                await page.EvaluateExpressionAsync<int>("document.querySelectorAll('.panels figure > svg').length"),
                4,
                30
            );
            Assert.Empty(await page.EvaluateExpressionAsync<string[]>(BrowserTests.Faults));
            Assert.Equal(0, await page.EvaluateExpressionAsync<int>(Scrolled));
            Assert.Empty(incidents);
        }
    }

    [BrowserTheory]
    [InlineData("class")]
    [InlineData("curve")]
    public async Task NamesAndLevelsStayTextEvenWithoutThePagesPolicy(string kind)
    {
        const string Hostile = BrowserTests.Hostile;
        IDataView data = Models.Data(40, (row, _) => row.Site += Hostile);
        foreach (
            var (name, source) in new[]
            {
                ("label", kind == "class" ? "Group" : "Wave"),
                ("curve", "Level"),
                ("time", "Day"),
                ("category", "Site"),
            }
        )
            data = Models.ML.Transforms.CopyColumns(name + Hostile, source).Fit(data).Transform(data);
        var model = Models.Forest(kind, data, options =>
        {
            options.Label =
                kind == "class" ? FrechetColumn.Category("label" + Hostile) : FrechetColumn.Curve("label" + Hostile);
            options.Features =
            [
                FrechetColumn.Curve("curve" + Hostile, "time" + Hostile),
                FrechetColumn.Category("category" + Hostile),
            ];
        });
        var explainer = new FrechetExplainer(model, data, backgroundSize: 4);

        foreach (
            FrechetReport report in new[]
            {
                explainer.CreateReport(Hostile),
                explainer.Explain(data).First().CreateReport(),
            }
        )
        {
            var (page, incidents) = await browser.Open(
                Regex.Replace(report.Html, "<meta http-equiv[^>]*>", ""),
                width: PhoneWidth
            );
            await using var closing = page;
            Assert.True(
                await page.EvaluateExpressionAsync<bool>(
                    "window.ran === undefined && !document.querySelector('script, img, [onerror]')"
                )
            );
            Assert.Contains(
                "curve" + BrowserTests.Shown,
                await page.EvaluateExpressionAsync<string[]>(
                    "[...document.querySelectorAll('.panels text title')].map(title => title.textContent)"
                )
            );
            Assert.Empty(await page.EvaluateExpressionAsync<string[]>(BrowserTests.Faults));
            Assert.Equal(0, await page.EvaluateExpressionAsync<int>(Scrolled));
            Assert.Empty(incidents);
        }
    }

    [Fact]
    public void ARowsPageShowsWhatScoringGivesForIt()
    {
        IDataView data = Models.Data();
        var model = Models
            .Forest("scalar")
            .WithOutputs(
                new()
                {
                    RegionLevel = 0.8,
                    NumberOfNeighbors = 6,
                    Novelty = true,
                }
            );
        IDataView scored = model.Transform(data);
        string Shown(string column, string format = "G4") =>
            double.Parse(
                    scored.GetColumn<float>(column).ElementAt(2).ToString(format, CultureInfo.InvariantCulture),
                    CultureInfo.InvariantCulture
                )
                .ToString(CultureInfo.InvariantCulture);

        FrechetReport report = new FrechetExplainer(model, data, backgroundSize: 8)
            .Explain(data)
            .ElementAt(2)
            .CreateReport();

        Assert.Contains("<h1>Prediction of Size for row 2</h1>", report.Html, StringComparison.Ordinal);
        Assert.Contains($"<dt>Prediction</dt><dd>{Shown("Score")}</dd>", report.Html, StringComparison.Ordinal);
        Assert.Contains(
            $"<dt>80% interval</dt><dd>{Shown("LowerBound")} to {Shown("UpperBound")}</dd>",
            report.Html,
            StringComparison.Ordinal
        );
        Assert.Contains(
            $"<dt>Novelty (0 to 1)</dt><dd>{Shown("Novelty", "F3")}</dd>",
            report.Html,
            StringComparison.Ordinal
        );
        Assert.Equal(
            scored.GetColumn<int[]>("NeighborRows").ElementAt(2).Select(row => $"Row {row}"),
            TextsOf(report.Charts["neighbors-0"])
                .Where(text => text.StartsWith("Row", StringComparison.Ordinal))
                .Select(text => text.Split(':')[0])
        );
    }

    [Fact]
    public void ATimeToAnEventHasItsRiskAndNoRegionAndARidgeNoNeighbors()
    {
        IDataView data = Models.Data(40);
        var ridge = Models
            .ML.Regression.Trainers.FrechetRidge(FrechetColumn.Survival("Age", "Flag"), [FrechetColumn.Curve("Signal")])
            .Fit(data);
        var explainer = new FrechetExplainer(ridge, data, backgroundSize: 4);

        FrechetReport row = explainer.Explain(data).First().CreateReport();

        Assert.Equal(["prediction-0", "contributions-0", "features-0"], row.Charts.Keys);
        Assert.Equal(
            ["Score", "Average"],
            Regex.Matches(row.Html, "<dt>(.*?)</dt>").Select(match => match.Groups[1].Value)
        );
        Assert.Contains("survival", TextsOf(explainer.CreateReport().Charts["effects-0"]));
    }

    [Fact]
    public void OfManyFeaturesThoseThatContributeMostAreDrawn()
    {
        var random = new Random(1);
        Wide[] rows =
        [
            .. Enumerable
                .Range(0, 150)
                .Select(_ => new Wide([.. Enumerable.Range(0, 20).Select(_ => random.NextSingle())])),
        ];
        IDataView data = Models.ML.Data.LoadFromEnumerable(rows);
        var tree = Models
            .ML.Regression.Trainers.FrechetTree(FrechetColumn.Scalar("Label"), [FrechetColumn.Scalars("Slots")])
            .Fit(data);
        var explainer = new FrechetExplainer(tree, data, backgroundSize: 8);

        FrechetReport report = explainer.CreateReport(),
            row = explainer.Explain(data).First().CreateReport();

        Assert.Equal(9, report.Charts.Keys.Count(name => name.StartsWith("effects", StringComparison.Ordinal)));
        Assert.Equal("Slots[17]", TextsOf(report.Charts["effects-0"])[0]);
        Assert.Contains("5 others", TextsOf(row.Charts["contributions-0"]));
    }

    private static string[] TextsOf(string svg) =>
        [
            .. XElement
                .Parse(svg)
                .Descendants()
                .Where(element => element.Name.LocalName == "text")
                .Select(text => text.Value),
        ];

    private sealed record Wide([property: VectorType(20)] float[] Slots)
    {
        public float Label => Slots[17];
    }
}
