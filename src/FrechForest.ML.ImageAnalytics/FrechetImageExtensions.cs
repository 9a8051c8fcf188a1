using FrechForest.ML;
using FrechForest.ML.ImageAnalytics;
using Microsoft.ML.Data;

namespace Microsoft.ML;

/// <summary>Stages that carry <see cref="MLImage"/> columns into and out of a Fréchet model.</summary>
public static class FrechetImageExtensions
{
    /// <summary>
    /// Turns images of any size into the vectors that <see cref="FrechetColumn.Image"/> reads, as a feature or as a
    /// label: levels from 0 to 255, with transparency shown as white. A null image is missing, and no image is ever
    /// disposed. Once fitted, the stage does nothing to data that lacks its input column, so scoring needs no label
    /// image.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="outputColumnName">
    /// The vector: height × width for grey, and 3 × height × width for red, green and blue.
    /// </param>
    /// <param name="imageWidth">
    /// The width that every image is stretched to. A new pixel is the mean of the area that it covers.
    /// </param>
    /// <param name="imageHeight">The height that every image is stretched to.</param>
    /// <param name="inputColumnName">The column of images. By default it has the name of the output.</param>
    /// <param name="color">Whether to keep the colours.</param>
    public static IEstimator<ITransformer> ImageToPixels(
        this TransformsCatalog catalog,
        string outputColumnName,
        int imageWidth,
        int imageHeight,
        string? inputColumnName = null,
        bool color = false
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentException.ThrowIfNullOrEmpty(outputColumnName);
        ArgumentException.ThrowIfNullOrEmpty(inputColumnName ??= outputColumnName);
        return new ImageToPixelsStage(
            outputColumnName,
            inputColumnName,
            PixelGrid.Checked(imageWidth, imageHeight, color)
        );
    }

    /// <summary>
    /// Turns predicted pixels into opaque images, which the reader owns. Levels are rounded and kept within 0 to 255. A
    /// vector with a NaN, such as a missing prediction, gives null.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="outputColumnName">The column of images.</param>
    /// <param name="inputColumnName">
    /// A vector of floats, laid out as by <see cref="ImageToPixels"/>. Its dimensions give the size.
    /// </param>
    public static IEstimator<ITransformer> PixelsToImage(
        this TransformsCatalog catalog,
        string outputColumnName,
        string inputColumnName = "Score"
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentException.ThrowIfNullOrEmpty(outputColumnName);
        ArgumentException.ThrowIfNullOrEmpty(inputColumnName);
        return new PixelsToImageStage(outputColumnName, inputColumnName);
    }
}
