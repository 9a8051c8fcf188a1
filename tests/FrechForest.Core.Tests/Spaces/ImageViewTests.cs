using FrechForest.Runtime;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Images;
using FrechForest.Spaces.Points;

namespace FrechForest.Core.Tests.Spaces;

public sealed class ImageViewTests
{
    private static readonly Frame Unit = new([0], 1);

    public static TheoryData<int, int, int> Sizes =>
        new()
        {
            { 1, 1, 1 },
            { 1, 40, 1 },
            { 3, 2, 3 },
            { 13, 9, 1 },
            { 17, 21, 3 },
            { 130, 70, 1 },
        };

    /// <summary>Sobel's filter gives 8 times a ramp's slope, which the two nearest directions share.</summary>
    [Theory]
    [InlineData(1, 0)]
    [InlineData(3, 1)]
    [InlineData(1, 2)]
    [InlineData(-2, 5)]
    [InlineData(-4, 1)]
    [InlineData(-3, -2)]
    [InlineData(-1, -3)]
    [InlineData(1, -4)]
    [InlineData(2, -1)]
    public void TheEdgesOfARampAddUpToItsGradient(int across, int down)
    {
        var pyramid = new ImagePyramid(new PixelLayout(12, 12), Unit);
        float[] point = Embed(pyramid, [.. Enumerable.Range(0, 144).Select(i => (i % 12 * across) + (i / 12 * down))]);
        ImageMap map = pyramid.Maps.First(map => map.HoldsEdges);
        double[] parts = [.. point.Skip(map.Start + (2 * map.RowLength) + 16).Take(8).Select(root => root * root)];

        Assert.InRange(parts.Count(part => part > 1e-4), 1, 2);
        Assert.Equal(8 * across, parts.Select((part, k) => part * Math.Cos(k * Math.PI / 4)).Sum(), 1e-3);
        Assert.Equal(8 * down, parts.Select((part, k) => part * Math.Sin(k * Math.PI / 4)).Sum(), 1e-3);
    }

    [Fact]
    public void HalvingSpreadsAPixelOverItsNeighbours()
    {
        var pyramid = new ImagePyramid(new PixelLayout(6, 6), Unit);
        var image = new double[36];
        image[(2 * 6) + 3] = 64;

        Assert.Equal([0, 3, 1, 0, 9, 3, 0, 0, 0], Embed(pyramid, image)[pyramid.Maps[1].Start..pyramid.Maps[1].End]);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void EveryViewSendsARowToTheNearerRepresentative(int width, int height, int channels)
    {
        var pyramid = new ImagePyramid(new PixelLayout(width, height, channels), Unit);
        var views = new ImageViews(pyramid);
        var random = RandomStream.For(1, 0);
        double[][] images =
        [
            .. Enumerable.Range(0, 8).Select(seed => Trees.Growing.Uniform(pyramid.Layout.Slots, seed)),
        ];
        float[][] points = Array.ConvertAll(images, image => Embed(pyramid, image));
        var feature = new ImageFeature(pyramid, images);
        var (router, query, sides) = (feature.CreateRouter(), feature.CreateQuery(), new Partition(images.Length));
        int[] rows = [.. Enumerable.Range(0, images.Length)];
        for (int draw = 0; draw < 60; draw++)
        {
            var split = new Split
            {
                View = views.Draw(random),
                Left = 0,
                Right = 1,
            };
            ImageWindow window = views.WindowOf(split.View);
            double Distance(int a, int b) =>
                Enumerable
                    .Range(0, window.Rows * window.RowLength)
                    .Select(i => window.Start + (i / window.RowLength * window.Stride) + (i % window.RowLength))
                    .Sum(i => Math.Pow(points[a][i] - points[b][i], 2));
            bool ScoresRight(int row)
            {
                query.Load(feature.ValueOf(row));
                return query.GoesRight(split);
            }

            router.Route(split, [], rows, sides);
            int[] right = sides.Right.ToArray();

            Assert.True(views.IsValid(split.View));
            Assert.Equal(rows.Where(ScoresRight), right);
            Assert.All(rows.Where(row => Math.Abs(Distance(row, 0) - Distance(row, 1)) > 1e-3 * Distance(0, 1)), row =>
                Assert.Equal(Distance(row, 1) < Distance(row, 0), right.Contains(row))
            );
        }
    }

    /// <summary>The numbers are those of docs/model-format.md.</summary>
    [Theory]
    [InlineData(0, 2, 3, 4, 1, "brightness in x 2 to 5, y 3 to 3")]
    [InlineData(2, 1, 0, 2, 2, "brightness in x 4 to 9, y 0 to 7, blurred over 4 pixels")]
    [InlineData(5, 0, 1, 5, 1, "edges in x 0 to 9, y 2 to 3, blurred over 2 pixels")]
    [InlineData(0, 7, 0, 4, 1, "invalid")]
    [InlineData(0, 0, 8, 1, 1, "invalid")]
    [InlineData(0, 1, 1, 0, 1, "invalid")]
    [InlineData(40, 0, 0, 1, 1, "invalid")]
    public void AViewIsDescribedOrRefused(long map, long x, long y, long width, long height, string words)
    {
        var views = new ImageViews(new ImagePyramid(new PixelLayout(10, 8), Unit));
        long view = width + (height << 4) + (map << 8) + (x << 18) + (y << 40);

        Assert.Equal(words, views.IsValid(view) ? views.Describe(view) : "invalid");
    }

    private static float[] Embed(ImagePyramid pyramid, double[] image)
    {
        var point = new float[pyramid.Length + Window.Padding];
        pyramid.Embed(image, point);
        return point;
    }
}
