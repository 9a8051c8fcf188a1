using System.Globalization;
using System.Xml.Linq;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Reporting.Tests;

/// <summary>The charts show the model's own figures.</summary>
public sealed class FigureTests
{
    [Fact]
    public void TheScatterPlotsTheOutOfBagPredictions()
    {
        FrechetForestTransformer forest = Models.Forest("scalar");
        XElement[] dots = Svg.Elements(new FrechetReport(forest).Charts["predictions"], "ellipse");

        AssertScaled(
            forest.OutOfBag.Predictions.GetColumn<float>("Size").Select(value => (double)value),
            dots.Select(dot => (double)dot.Attribute("cx"))
        );
        AssertScaled(
            forest.OutOfBag.Predictions.GetColumn<float>("Score").Select(value => (double)value),
            dots.Select(dot => -(double)dot.Attribute("cy"))
        );
    }

    [Fact]
    public void TheLastCurveIsTheWorstRowUnderItsPositionInTheData()
    {
        FrechetForestTransformer forest = Models.Forest(
            "curve",
            Models.Data(change: (row, index) => row.Wave = index < 3 ? [.. row.Wave.Select(_ => float.NaN)] : row.Wave)
        );
        var (labels, scores) = (
            forest.OutOfBag.Predictions.GetColumn<float[]>("Wave").ToArray(),
            forest.OutOfBag.Predictions.GetColumn<float[]>("Score").ToArray()
        );
        int worst = Enumerable
            .Range(3, 87)
            .MaxBy(row => labels[row].Zip(scores[row], (a, b) => (a - b) * (a - b)).Sum());
        var report = new FrechetReport(forest);

        Assert.Equal(
            $"Row {worst}",
            Svg.Texts(report.Charts["predictions"]).Last(text => text.StartsWith("Row ", StringComparison.Ordinal))
        );
        AssertScaled(
            labels[worst].Concat(scores[worst]).Select(value => (double)value),
            Lines(report.Charts["predictions"], 16)[^2..].SelectMany(line => line).Select(point => -point.Y)
        );
        Assert.Contains("<dt>Skipped rows</dt><dd>3</dd>", report.Html);
    }

    [Fact]
    public void PointsThatShareATimeAreEachDrawn()
    {
        IDataView data = Models.Data(change: (row, _) => (row.Day, row.Level) = ([0, 1, 1, 2], [0, 1, 3, 4]));

        AssertScaled(
            [0, 1, 3, 4],
            Svg.Elements(new FrechetReport(Models.Forest("visits", data)).Charts["predictions"], "ellipse")[..4]
                .Select(dot => -(double)dot.Attribute("cy"))
        );
    }

    [Fact]
    public void TheBandIsTheModelsOwnRegion()
    {
        FrechetForestTransformer forest = Models
            .Forest("curve")
            .WithOutputs(new FrechetOutputOptions { RegionLevel = 0.5 });
        string chart = new FrechetReport(forest).Charts["predictions"];
        int row = int.Parse(
            Svg.Texts(chart).Last(text => text.StartsWith("Row ", StringComparison.Ordinal))[4..],
            CultureInfo.InvariantCulture
        );
        IEnumerable<double> Column(string name) =>
            forest.OutOfBag.Predictions.GetColumn<float[]>(name).ElementAt(row).Select(value => (double)value);

        Assert.Contains("50% pointwise band", Svg.Texts(chart));
        AssertScaled(
            Column("LowerBound").Concat(Column("UpperBound")).Order(),
            Points(Svg.Elements(chart, "polygon")[^1]).Select(point => -point.Y).Order()
        );
    }

    [Fact]
    public void TheConfusionMatrixHasARowForEachObservedClass()
    {
        FrechetForestTransformer forest = Models.Forest("class");
        (uint, uint)[] pairs =
        [
            .. forest
                .OutOfBag.Predictions.GetColumn<uint>("Group")
                .Zip(forest.OutOfBag.Predictions.GetColumn<uint>("PredictedLabel")),
        ];
        uint[] keys = [1, 2, 3];

        Assert.Equal(
            keys.SelectMany(observed =>
                keys.Select(predicted => $"{pairs.Count(pair => pair == (observed, predicted))}")
            ),
            Svg.Texts(new FrechetReport(forest).Charts["predictions"]).Where(text => text.All(char.IsDigit))
        );
    }

    [Fact]
    public void RareClassesArePooledAndNoRowIsLost()
    {
        FrechetForestTransformer forest = Models.Forest(
            "class",
            Models.Data(change: (row, index) => row.Site = $"site {index % 30}")
        );
        string[] texts = Svg.Texts(new FrechetReport(forest).Charts["predictions"]);

        Assert.Contains("(11 others)", texts);
        Assert.Equal(
            forest.OutOfBag.RowCount,
            texts.Where(text => text.All(char.IsDigit)).Sum(text => int.Parse(text, CultureInfo.InvariantCulture))
        );
    }

    [Fact]
    public void ImportanceIsSortedWithOneStandardErrorToEachSide()
    {
        FrechetForestTransformer forest = Models.Forest("scalar");
        FrechetFeatureImportance[] sorted =
        [
            .. forest.FeatureImportance.OrderByDescending(feature => feature.Importance),
        ];
        string chart = new FrechetReport(forest).Charts["importance"];

        Assert.Equal(sorted.Select(feature => feature.Name), Svg.Texts(chart).Intersect(["Signal", "Age", "Ward"]));
        AssertScaled(
            sorted.SelectMany(feature =>
                new[] { feature.Importance - feature.StandardError, feature.Importance + feature.StandardError }
            ),
            Svg.Elements(chart, "polyline")
                .Where(line => (double?)line.Attribute("stroke-width") == 1.5)
                .SelectMany(Points)
                .Select(point => point.X)
        );
    }

    [Fact]
    public void TheErrorLineFollowsTheErrorByTreeCount()
    {
        FrechetForestTransformer forest = Models.Forest("curve");

        AssertScaled(
            forest.OutOfBag.ErrorByTreeCount.Select(step => step.Error),
            Svg.Elements(new FrechetReport(forest).Charts["error"], "ellipse")
                .Select(dot => -(double)dot.Attribute("cy"))
        );
    }

    [Fact]
    public void ShapesThatDifferOnlyByATurnAreDrawnOnEachOther()
    {
        float[] kite = [0, 0, 2, 1, 5, 0, 2, -1, 1, -2, 0, -2, -1, -1];
        IDataView data = Models.Data(
            change: (row, turn) =>
                row.Outline = [
                    .. kite.Chunk(2)
                        .SelectMany(point =>
                            new[]
                            {
                                (point[0] * MathF.Cos(turn)) - (point[1] * MathF.Sin(turn)),
                                (point[0] * MathF.Sin(turn)) + (point[1] * MathF.Cos(turn)),
                            }
                        ),
                ]
        );
        (double X, double Y)[][] outlines = Lines(
            new FrechetReport(Models.Forest("shape", data)).Charts["predictions"],
            8
        );

        Assert.Equal(12, outlines.Length);
        Assert.All(outlines.Chunk(2).SelectMany(pair => pair[0].Zip(pair[1])), ends =>
            Assert.InRange(double.Hypot(ends.First.X - ends.Second.X, ends.First.Y - ends.Second.Y), 0, 0.05)
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EachRepresentativeStandsAboveItsOwnChild(bool isKey)
    {
        IDataView data = Models.Data(
            change: (row, index) => (row.Ward, row.Target) = index < 30 ? ("east", 7) : ("west", 9)
        );
        FrechetTreeTransformer tree = Models.Tree(
            FrechetColumn.Category("Ward"),
            isKey ? new MLContext().Transforms.Conversion.MapValueToKey("Ward").Fit(data).Transform(data) : data
        );
        string chart = new FrechetReport(tree).Charts["tree"];
        string Across(string text) =>
            Svg.Elements(chart, "text")
                .Single(element => element.Value == text)
                .Attribute("transform")
                .Value.Split(' ')[0];

        Assert.Equal(
            [Across("east"), Across("east"), Across("west"), Across("west")],
            [Across("7"), Across("30 rows"), Across("9"), Across("60 rows")]
        );
        Assert.NotEqual(Across("east"), Across("west"));
    }

    private static (double X, double Y)[] Points(XElement line) =>
        [
            .. line.Attribute("points")
                .Value.Split(' ', ',')
                .Select(number => double.Parse(number, CultureInfo.InvariantCulture))
                .Chunk(2)
                .Select(pair => (pair[0], pair[1])),
        ];

    private static (double X, double Y)[][] Lines(string svg, int length) =>
        [.. Svg.Elements(svg, "polyline").Select(Points).Where(line => line.Length == length)];

    /// <summary>The positions are an increasing linear function of the values.</summary>
    private static void AssertScaled(IEnumerable<double> values, IEnumerable<double> positions)
    {
        static double[] Shares(double[] numbers) =>
            Array.ConvertAll(numbers, number => (number - numbers.Min()) / (numbers.Max() - numbers.Min()));
        Assert.Equal(Shares([.. values]), Shares([.. positions]), (a, b) => Math.Abs(a - b) < 0.002);
    }
}
