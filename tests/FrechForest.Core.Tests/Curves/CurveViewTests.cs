using FrechForest.Runtime;
using FrechForest.Spaces;
using FrechForest.Spaces.Curves.Views;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Points;

namespace FrechForest.Core.Tests.Curves;

public class CurveViewTests
{
    [Fact]
    public void AWindowSendsARowToTheNearerRepresentative()
    {
        var random = new Random(1);
        var points = new PointTable(count: 50, width: 40);
        int[] rows = [.. Enumerable.Range(0, points.Count)];
        foreach (int row in rows)
        {
            foreach (ref float value in points[row][..points.Width])
                value = random.NextSingle();
        }

        var sides = new Partition(points.Count);
        for (int length = 2; length <= 35; length++)
        {
            var window = new Window(random.Next(5), length, IgnoresLevel: length % 2 == 0);
            double[] Seen(int row) =>
                Array.ConvertAll(points[row].Slice(window.Start, length).ToArray(), value => (double)value) is var part
                    ? [.. part.Select(value => value - (window.IgnoresLevel ? part.Average() : 0))]
                    : [];
            double Distance(int a, int b) => Seen(a).Zip(Seen(b), (x, y) => (x - y) * (x - y)).Sum();

            new WindowDivider(40).Route(window, points, points[0], points[1], rows, sides);
            Assert.Equal(
                rows.Where(row => Distance(row, 0) - Distance(row, 1) > 2 * Split.TieTolerance * Distance(0, 1)),
                sides.Right.ToArray()
            );
            Assert.Equal(rows.Where(row => window.GoesRight(points[row], points[0], points[1])), sides.Right.ToArray());
        }
    }

    [Fact]
    public void TheAspectsOfALineHaveTheirClosedForms()
    {
        var line = new Curve([0f, 1, 2, 3, 4], [8f, 6, 4, 2, 0]);
        var embedding = CurveEmbedding.Fit([line], 1);
        var coordinates = new float[embedding.Width];
        embedding.Embed(line, coordinates);

        // The frame's origin is the median, 4, and its unit the median deviation, 4.
        float[] Aspect(CurveAspect aspect) =>
            [.. coordinates.Skip(embedding.Run(0, aspect).Start).Take(5).Select(value => 4 * value)];
        Assert.Equal([4, 2, 0, -2, -4], Aspect(CurveAspect.Values));
        Assert.Equal([-2, -4, -4, -4, -2], Aspect(CurveAspect.Slopes));
        Assert.Equal([-4, -2, 0, 2, 4], Aspect(CurveAspect.ValueQuantiles));
        Assert.Equal([-4, -4, -4, -2, -2], Aspect(CurveAspect.SlopeQuantiles));
        Assert.Equal([-2, -2, 0, 2, 2], Aspect(CurveAspect.CurvatureQuantiles));
        Assert.Equal([2, 4, 6, 8, 8], Aspect(CurveAspect.Variogram));
    }

    [Fact]
    public void CurvesOfVeryDifferentSpansAreAlsoComparedStretched()
    {
        Curve[] curves = [new([0f, 1, 2], [0f, 1, 0]), new([10f, 20, 30], [0f, 1, 0])];
        var embedding = CurveEmbedding.Fit(curves, 1);
        float[] Values(Curve curve, int track)
        {
            var coordinates = new float[embedding.Width];
            embedding.Embed(curve, coordinates);
            return [.. coordinates.Skip(embedding.Run(track, CurveAspect.Values).Start).Take(embedding.Grid.Length)];
        }

        Assert.NotEqual(Values(curves[0], 0), Values(curves[1], 0));
        Assert.Equal(Values(curves[0], 1), Values(curves[1], 1));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(21, 1)]
    [InlineData(30, 3)]
    [InlineData(300, 1)]
    [InlineData(5000, 2)]
    public void ScoringAgreesWithTrainingInEveryView(int length, int dimensions)
    {
        var random = RandomStream.For(length, 0);
        Curve[] curves =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(row =>
                    (row % 2 == 0 ? length : 1 + (length / 2)) is var count
                        ? new Curve(
                            [.. Enumerable.Range(0, count).Select(time => (double)time)],
                            [.. Enumerable.Range(0, count * dimensions).Select(_ => random.NextDouble())],
                            dimensions
                        )
                        : null!
                ),
        ];
        var feature = MultiViewCurveFeature.Fit(curves, dimensions);
        Query<Curve>[] queries = [.. curves.Select(_ => (Query<Curve>)feature.CreateQuery())];
        Array.ForEach([.. queries.Zip(curves)], pair => pair.First.Load(pair.Second));
        var (router, sides, rows, dividing) = (
            feature.CreateRouter(),
            new Partition(curves.Length),
            Enumerable.Range(0, curves.Length).ToArray(),
            0
        );
        for (int draw = 0; draw < 100; draw++)
        {
            var split = new Split
            {
                View = feature.DrawView(random),
                Left = 0,
                Right = 2,
            };
            Assert.True(feature.IsValidView(split.View));
            Assert.NotEmpty(feature.DescribeView(split.View));
            router.Route(split, [], rows, sides);
            if (sides.Right.IsEmpty)
                continue;
            dividing++;
            Assert.Equal(rows.Where(row => queries[row].GoesRight(split)), sides.Right.ToArray());
        }

        Assert.InRange(dividing, 40, 100);
        Assert.DoesNotContain(
            new[] { 0, -3, long.MaxValue, long.MinValue, feature.WholeView + 2 },
            feature.IsValidView
        );
    }
}
