using Microsoft.ML.Data;
using Microsoft.ML.Transforms.Image;

namespace FrechForest.ML.ImageAnalytics.Tests;

internal static class Pictures
{
    public static MLImage Draw(
        int width,
        int height,
        Func<int, int, (int Red, int Green, int Blue)> color,
        MLPixelFormat format = MLPixelFormat.Rgba32
    ) =>
        MLImage.CreateFromPixels(
            width,
            height,
            format,
            [
                .. Enumerable
                    .Range(0, width * height)
                    .Select(pixel => color(pixel % width, pixel / width))
                    .SelectMany(pixel =>
                        format == MLPixelFormat.Rgba32
                            ? new[] { pixel.Red, pixel.Green, pixel.Blue, 255 }
                            : [pixel.Blue, pixel.Green, pixel.Red, 255]
                    )
                    .Select(level => (byte)level),
            ]
        );

    /// <summary>Noise with one bright quarter, at a size of its own.</summary>
    public static MLImage Photo(int quarter, Random random)
    {
        int width = random.Next(8, 30),
            height = random.Next(8, 30);
        return Draw(width, height, (x, y) =>
            ((2 * x / width) + (2 * (2 * y / height)) == quarter ? 200 : 0) + random.Next(50) is var level
                ? (level, level, level)
                : default
        );
    }

    /// <summary>The label that belongs to a photo: 4 by 2 pixels, of which one column is coloured.</summary>
    public static MLImage Mask(int quarter) => Draw(4, 2, (x, y) => x == quarter ? (250, 100 * y, 10) : (0, 20, 40));
}

internal class Input
{
    [ImageType(8, 8)]
    public MLImage Photo { get; set; }
}

internal sealed class Example : Input
{
    [ImageType(2, 4)]
    public MLImage Mask { get; set; }

    public bool IsTop { get; set; }
}

internal sealed class Output
{
    [ImageType(2, 4)]
    public MLImage Predicted { get; set; }
}
