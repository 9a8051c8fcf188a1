using System.Text.RegularExpressions;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Reporting.Tests;

public sealed class BrowserTests(Browser browser) : IClassFixture<Browser>
{
    private const string Markup =
        "</text></title></svg></style>]]><script>window.ran=1</script><img src=\"x.png\" "
        + "onerror='window.ran=1'>&amp; a_{b}^{c}";
    internal const string Hostile = Markup + "\0\u001b\r\n\u202e\uffff\ud800 日本😀";
    internal const string Shown = Markup + "␀␛␍␊\ufffd\ufffd\ufffd 日本😀";

    internal const string Faults = """
        [...document.querySelectorAll('figure > svg')].flatMap(chart => {
          const frame = chart.getBoundingClientRect(), name = chart.closest('section').id;
          const texts = [...chart.querySelectorAll('text')].map(text => [text, text.getBoundingClientRect()]);
          const upright = texts.filter(([text]) => !text.getAttribute('transform').includes('-45'));
          const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
          return [
            ...(frame.width < 250 || frame.height < 60 || texts.length == 0 ? ['too small'] : []),
            ...texts.filter(([, box]) => box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 || box.bottom > frame.bottom + 1)
              .map(([text]) => 'cut off: ' + text.textContent),
            ...upright.filter(([, box], i) => upright.slice(0, i).some(([, other]) => overlap(box, other))).map(([text]) => 'overlaps: ' + text.textContent),
          ].map(fault => name + ' ' + fault);
        })
        """;

    [BrowserTheory]
    [InlineData("curve")]
    public async Task TheBlendIsLegible(string kind)
    {
        var (page, incidents) = await browser.Open(new FrechetReport(BlendReportTests.Ensemble(kind)).Html);
        await using var closing = page;

        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(Faults));
        Assert.Empty(incidents);
    }

    [BrowserTheory]
    [MemberData(nameof(Models.Kinds), MemberType = typeof(Models))]
    public async Task ChartsHaveSizeAndLegibleTextAndNothingIsFetched(string kind)
    {
        var report = new FrechetReport(
            Models.Forest(kind, change: options =>
                options.Features = [.. options.Features, Models.Columns[kind == "image" ? "shape" : "image"]]
            )
        );
        var (page, incidents) = await browser.Open(report.Html);
        await using var closing = page;

        Assert.Equal(
            report.Charts.Count,
            await page.EvaluateExpressionAsync<int>("document.querySelectorAll('figure > svg').length")
        );
        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(Faults));
        Assert.Empty(incidents);
    }

    [BrowserTheory]
    [InlineData("visits")]
    [InlineData("path")]
    [InlineData("scalar")]
    public async Task LongNumbersKeepTheirTicksApart(string kind)
    {
        IDataView data = Models.Data(
            change: (row, _) =>
                (row.Day, row.Track, row.Size) = (
                    Array.ConvertAll(row.Day, day => 1.7e9f + (86400 * day)),
                    Array.ConvertAll(row.Track, step => -122.41f + (step / 1000)),
                    1e6f * row.Size
                )
        );
        var (page, _) = await browser.Open(new FrechetReport(Models.Forest(kind, data)).Html);
        await using var closing = page;

        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(Faults));
    }

    [BrowserFact]
    public async Task APhoneScrollsAChartAndNotThePage()
    {
        var (page, _) = await browser.Open(
            new FrechetReport(Models.Tree(Models.Columns["curve"]), new string('W', 300)).Html,
            width: 380
        );
        await using var closing = page;

        Assert.Equal(380, await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(Faults));
    }

    [BrowserTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task HostileNamesStayTextEvenWithoutThePagesPolicy(bool isClass)
    {
        FrechetReport report = HostileReport(isClass);
        var (page, incidents) = await browser.Open(Regex.Replace(report.Html, "<meta http-equiv[^>]*>", ""));
        await using var closing = page;

        Assert.Equal(
            [Shown, Shown],
            await page.EvaluateExpressionAsync<string[]>("[document.title, document.querySelector('h1').textContent]")
        );
        Assert.True(
            await page.EvaluateExpressionAsync<bool>(
                "window.ran === undefined && !document.querySelector('script, img, [onerror]')"
            )
        );
        string[] texts = await page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('svg text')].map(text => (text.firstElementChild ?? text).textContent)"
        );
        Assert.Superset(
            new[] { "curve", "time", "category", "Oslo", isClass ? "Lisbon" : "label" }
                .Select(name => name + Shown)
                .ToHashSet(),
            texts.ToHashSet()
        );
        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(Faults));
        Assert.Empty(incidents);

        foreach (string svg in report.Charts.Values)
        {
            var (chart, chartIncidents) = await browser.Open(svg, "svg");
            await using var closingChart = chart;
            Assert.True(
                await chart.EvaluateExpressionAsync<bool>(
                    "window.ran === undefined && !document.querySelector('script, img, "
                        + "parsererror') && document.documentElement.getBBox().width > 400"
                )
            );
            Assert.Empty(chartIncidents);
        }
    }

    [BrowserFact]
    public async Task AScriptOrARequestWouldBeNoticed()
    {
        var (page, incidents) = await browser.Open(Markup);
        await using var closing = page;

        Assert.Equal(1, await page.EvaluateExpressionAsync<int>("window.ran"));
        Assert.Contains(incidents, incident => incident.EndsWith("x.png", StringComparison.Ordinal));
    }

    [BrowserFact]
    public async Task ALargeColourImageIsShrunkTheRightWayUp()
    {
        // Red fills the top half, and blue the left quarter.
        float[] planes =
        [
            .. Enumerable
                .Range(0, 3 * 160 * 224)
                .Select(slot => slot < 80 * 224 || (slot >= 2 * 160 * 224 && slot % 224 < 56) ? 255f : 0),
        ];
        IDataView data = Models.ML.Data.LoadFromEnumerable(
            Enumerable.Range(0, 3).Select(row => new Large(row, planes))
        );
        var (page, _) = await browser.Open(
            new FrechetReport(
                Models
                    .ML.Regression.Trainers.FrechetForest(
                        FrechetColumn.Image("Label"),
                        [FrechetColumn.Scalar("Age")],
                        numberOfTrees: 1
                    )
                    .Fit(data)
            ).Html
        );
        await using var closing = page;

        string[] seen = await page.EvaluateFunctionAsync<string[]>(
            """
            async () => {
              const image = new Image();
              image.src = document.querySelector('#tree image').getAttribute('href');
              await image.decode();
              const pen = new OffscreenCanvas(image.width, image.height).getContext('2d');
              pen.drawImage(image, 0, 0);
              return [`${image.width}x${image.height}`, ...[[0, 0], [111, 0], [0, 79], [111, 79]].map(([x, y]) => pen.getImageData(x, y, 1, 1).data.join())];
            }
            """
        );
        Assert.Equal(["112x80", "255,0,255,255", "255,0,0,255", "0,0,255,255", "0,0,0,255"], seen);
    }

    private static FrechetReport HostileReport(bool isClass)
    {
        MLContext ml = Models.ML;
        IDataView data = Models.Data(change: (row, _) => row.Site += Hostile);
        foreach (
            var (name, source) in new[]
            {
                ("label", isClass ? "Group" : "Wave"),
                ("curve", "Level"),
                ("time", "Day"),
                ("category", "Site"),
            }
        )
            data = ml.Transforms.CopyColumns(name + Hostile, source).Fit(data).Transform(data);
        return new FrechetReport(Models.Forest(isClass ? "class" : "curve", data, options =>
            {
                options.Label = isClass
                    ? FrechetColumn.Category("label" + Hostile)
                    : FrechetColumn.Curve("label" + Hostile);
                options.Features =
                [
                    FrechetColumn.Curve("curve" + Hostile, "time" + Hostile),
                    FrechetColumn.Category("category" + Hostile),
                ];
            }), Hostile);
    }

    private sealed record Large(float Age, [property: VectorType(3, 160, 224)] float[] Label);
}
