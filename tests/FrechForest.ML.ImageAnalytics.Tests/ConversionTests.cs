using CsCheck;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.ImageAnalytics.Tests;

public sealed class ConversionTests
{
    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void ResizingEqualsEnlargingToACommonSizeAndAveragingBlocks() =>
        Gen.Int[1, 9]
            .Array[4]
            .Sample(
                size =>
                {
                    var (width, height, newWidth, newHeight) = (size[0], size[1], size[2], size[3]);
                    static int Level(int x, int y) => ((37 * x * x) + (91 * y) + (13 * x * y)) % 256;
                    float[] resized = Pixels(
                        newWidth,
                        newHeight,
                        color: false,
                        Pictures.Draw(width, height, (x, y) => (Level(x, y), Level(x, y), Level(x, y)))
                    )[0];

                    Assert.Equal(newWidth * newHeight, resized.Length);
                    Assert.All(resized, (level, slot) =>
                        Assert.Equal(
                            Enumerable
                                .Range(0, width * height)
                                .Average(i =>
                                    Level(
                                        ((slot % newWidth * width) + (i % width)) / newWidth,
                                        ((slot / newWidth * height) + (i / width)) / newHeight
                                    )
                                ),
                            level,
                            1e-4
                        )
                    );
                },
                seed: "0000000000000",
                iter: 60,
                threads: 1
            );

    [Theory]
    [InlineData(MLPixelFormat.Rgba32)]
    [InlineData(MLPixelFormat.Bgra32)]
    public void ColoursArePlanesOfRedGreenAndBlueAndGreyIsTheirLuma(MLPixelFormat format)
    {
        MLImage image = Pictures.Draw(2, 1, (x, _) => x == 0 ? (200, 100, 0) : (0, 0, 250), format);

        Assert.Equal([200, 0, 100, 0, 0, 250], Pixels(2, 1, color: true, image)[0]);
        Assert.Equal([118.5f, 28.5f], Pixels(2, 1, color: false, image)[0]);
    }

    [Fact]
    public void BlackInkOnATransparentFileStaysVisible()
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.png");
        MLImage.CreateFromPixels(3, 1, MLPixelFormat.Rgba32, [0, 0, 0, 255, 0, 0, 0, 0, 0, 0, 0, 55]).Save(path);
        using MLImage image = MLImage.CreateFromFile(path);
        File.Delete(path);

        Assert.Equal([0, 255, 200], Pixels(3, 1, color: false, image)[0]);
    }

    [Fact]
    public void ANullImageIsMissingAndTheOthersSurviveBeingRead()
    {
        MLImage[] images = [Pictures.Draw(1, 1, (_, _) => (7, 7, 7)), null, Pictures.Draw(3, 3, (_, _) => (9, 9, 9))];

        for (int pass = 0; pass < 2; pass++)
            Assert.Equal(
                [
                    [7],
                    [float.NaN],
                    [9],
                ],
                Pixels(1, 1, color: false, images)
            );
    }

    [Fact]
    public void LevelsAreRoundedAndClampedAndAGapGivesNoImage()
    {
        IDataView data = _ml.Data.LoadFromEnumerable<Scored>([
            new() { Score = [99.9f, -4, 300] },
            new() { Score = [1, float.NaN, 3] },
            new(),
        ]);

        MLImage[] images =
        [
            .. _ml.Transforms.PixelsToImage("Image").Fit(data).Transform(data).GetColumn<MLImage>("Image"),
        ];

        Assert.Equal((3, 1), (images[0].Width, images[0].Height));
        Assert.Equal([100, 100, 100, 255, 0, 0, 0, 255, 255, 255, 255, 255], images[0].Pixels.ToArray());
        Assert.Equal([null, null], images[1..]);
    }

    [Fact]
    public void AWrongOrAbsentColumnIsNamedAloneAndInAChain()
    {
        IDataView data = _ml.Data.LoadFromEnumerable<Example>([new()]);
        (IEstimator<ITransformer> Stage, string Message)[] cases =
        [
            (_ml.Transforms.ImageToPixels("Foto", 2, 2), "no column 'Foto'"),
            (_ml.Transforms.ImageToPixels("photo", 2, 2), "Did you mean 'Photo'?"),
            (_ml.Transforms.ImageToPixels("IsTop", 2, 2), "'IsTop' must be an image"),
            (_ml.Transforms.PixelsToImage("Image"), "no column 'Score'"),
            (_ml.Transforms.PixelsToImage("Image", "Photo"), "'Photo' must be a vector of floats"),
        ];

        foreach (var (stage, message) in cases)
        {
            Assert.Contains(message, Assert.ThrowsAny<ArgumentException>(() => stage.Fit(data)).Message);
            Assert.Contains(
                message,
                Assert
                    .ThrowsAny<ArgumentException>(() =>
                        stage.Append(_ml.Transforms.CopyColumns("Copy", "IsTop")).Fit(data)
                    )
                    .Message
            );
        }
    }

    [Theory]
    [InlineData(0, 4)]
    [InlineData(4, -1)]
    [InlineData(int.MaxValue, int.MaxValue)]
    public void AnImpossibleSizeIsRefused(int width, int height) =>
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            _ml.Transforms.ImageToPixels("Photo", width, height, color: true)
        );

    private float[][] Pixels(int width, int height, bool color, params MLImage[] images)
    {
        IDataView data = _ml.Data.LoadFromEnumerable(images.Select(image => new Input { Photo = image }));
        return
        [
            .. _ml
                .Transforms.ImageToPixels("Photo", width, height, color: color)
                .Fit(data)
                .Transform(data)
                .GetColumn<float[]>("Photo"),
        ];
    }

    private sealed class Scored
    {
        [VectorType(1, 3)]
        public float[] Score { get; set; }
    }
}
