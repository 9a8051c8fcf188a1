using FrechForest.Spaces;

namespace FrechForest.ML.Tests.Objects;

public sealed class ImageFeatureTests : ModelTest
{
    private const int Width = 22;
    private const int Height = 17;

    [Fact]
    public void ViewsLearnWhatWholeImagesHide()
    {
        var inViews = Fit(Discs(isInterleaved: false), Y, FrechetColumn.Image("X"));
        var whole = Fit(Discs(isInterleaved: false), Y, FrechetColumn.Image("X", ImageMetric.WholeImage));

        Assert.InRange(inViews.OutOfBag.ExplainedVariance, 0.8, 1);
        Assert.True(inViews.OutOfBag.Error < whole.OutOfBag.Error / 2);
        Assert.Equal(Scores(inViews, Discs(false, seed: 2)), Scores(Reload(inViews), Discs(false, seed: 2)));
    }

    [Fact]
    public void WholeImagesAreComparedAsVectors()
    {
        Table data = Discs(isInterleaved: false);

        Assert.Equal(
            Scores(Fit(data, Y, FrechetColumn.Vector("X")), data),
            Scores(Reload(Fit(data, Y, FrechetColumn.Image("X", ImageMetric.WholeImage))), data)
        );
    }

    [Fact]
    public void InterleavedColoursAreLearnedAsPlanesAre() =>
        Assert.Equal(
            Fit(Discs(isInterleaved: false), Y, FrechetColumn.Image("X")).OutOfBag.ExplainedVariance,
            Fit(Discs(isInterleaved: true), Y, FrechetColumn.Image("X")).OutOfBag.ExplainedVariance,
            0.02
        );

    /// <summary>A green disc lies anywhere on a noisy ground of any brightness, and the label is its radius.</summary>
    private static Table Discs(bool isInterleaved, int seed = 1)
    {
        var random = new Random(seed);
        double[] radii = [.. Uniform(150, seed + 100).Select(u => 2 + (3 * u))];
        float[] Draw(double radius)
        {
            var (x, y, ground) = (6 + (10 * random.NextDouble()), 6 + (5 * random.NextDouble()), random.NextDouble());
            var image = new float[3 * Width * Height];
            for (int pixel = 0; pixel < Width * Height; pixel++)
            {
                bool isInside = double.Hypot((pixel % Width) - x, (pixel / Width) - y) < radius;
                for (int color = 0; color < 3; color++)
                {
                    int slot = isInterleaved ? (3 * pixel) + color : (color * Width * Height) + pixel;
                    image[slot] = (float)(ground + (0.2 * random.NextDouble()) + (isInside && color == 1 ? 1 : 0));
                }
            }

            return image;
        }

        int[] dimensions = isInterleaved ? [Height, Width, 3] : [3, Height, Width];
        return new Table().Vectors("X", radii.Select(Draw), dimensions).Scalars("Y", radii);
    }
}
