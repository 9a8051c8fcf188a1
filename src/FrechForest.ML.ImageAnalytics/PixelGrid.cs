using Microsoft.ML.Data;

namespace FrechForest.ML.ImageAnalytics;

/// <summary>The size of an image as a vector: one plane of rows for grey, or a red, a green and a blue one.</summary>
internal sealed record PixelGrid(int Width, int Height, bool HasColor)
{
    /// <summary>The longest vector that a forest reads.</summary>
    private const int MostSlots = 1 << 22;

    public VectorDataViewType Type =>
        HasColor ? new(NumberDataViewType.Single, 3, Height, Width) : new(NumberDataViewType.Single, Height, Width);

    public int SlotCount => Plane * (HasColor ? 3 : 1);

    private int Plane => Width * Height;

    public static PixelGrid Checked(int imageWidth, int imageHeight, bool color)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(imageWidth, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(imageHeight, 1);
        return (double)imageWidth * imageHeight * (color ? 3 : 1) <= MostSlots
            ? new PixelGrid(imageWidth, imageHeight, color)
            : throw new ArgumentOutOfRangeException(
                nameof(imageWidth),
                $"An image of {imageWidth} × {imageHeight} has more than {MostSlots} values. Choose a smaller size."
            );
    }

    /// <summary>Null unless the type is a vector of floats with an image's dimensions.</summary>
    public static PixelGrid? Of(DataViewType type) =>
        type is not VectorDataViewType { IsKnownSize: true } vector || vector.ItemType != NumberDataViewType.Single
            ? null
            : vector.Dimensions switch
            {
                [int height, int width] => new(width, height, HasColor: false),
                [1 or 3, int height, int width] => new(width, height, HasColor: vector.Dimensions[0] == 3),
                _ => null,
            };

    /// <summary>
    /// Stretches an image over the grid. Sums are whole numbers, so every machine gives the same levels.
    /// </summary>
    public void Read(MLImage image, Span<float> slots)
    {
        ReadOnlySpan<byte> pixels = image.Pixels;
        int width = image.Width,
            height = image.Height,
            redAt = image.PixelFormat == MLPixelFormat.Bgra32 ? 2 : 0;
        double area = (double)width * height;
        for (int slot = 0; slot < Plane; slot++)
        {
            // In these units a source pixel measures Width by Height, and a cell of the grid width by height.
            long left = (long)(slot % Width) * width,
                top = (long)(slot / Width) * height,
                red = 0,
                green = 0,
                blue = 0;
            for (long y = top / Height; y * Height < top + height; y++)
            {
                long rows = Math.Min((y + 1) * Height, top + height) - Math.Max(y * Height, top);
                for (long x = left / Width; x * Width < left + width; x++)
                {
                    long overlap = rows * (Math.Min((x + 1) * Width, left + width) - Math.Max(x * Width, left));
                    ReadOnlySpan<byte> pixel = pixels.Slice((int)(4 * ((y * width) + x)), 4);
                    red += overlap * OnWhite(pixel[redAt], pixel[3]);
                    green += overlap * OnWhite(pixel[1], pixel[3]);
                    blue += overlap * OnWhite(pixel[2 - redAt], pixel[3]);
                }
            }

            if (HasColor)
                (slots[slot], slots[Plane + slot], slots[(2 * Plane) + slot]) = (
                    (float)(red / area),
                    (float)(green / area),
                    (float)(blue / area)
                );
            else
                slots[slot] = (float)(((299 * red) + (587 * green) + (114 * blue)) / (1000 * area));
        }

        // The pixels are native memory, which the image's finalizer frees.
        GC.KeepAlive(image);
    }

    public MLImage Draw(ReadOnlySpan<float> slots)
    {
        var pixels = new byte[4 * Plane];
        for (int pixel = 0; pixel < Plane; pixel++)
        {
            for (int channel = 0; channel < 3; channel++)
                pixels[(4 * pixel) + channel] = (byte)
                    Math.Clamp(MathF.Round(slots[(HasColor ? channel * Plane : 0) + pixel]), 0, 255);
            pixels[(4 * pixel) + 3] = byte.MaxValue;
        }

        return MLImage.CreateFromPixels(Width, Height, MLPixelFormat.Rgba32, pixels);
    }

    // An MLImage holds its colours already multiplied by their opacity.
    private static int OnWhite(byte level, byte alpha) => Math.Min(255, level + 255 - alpha);
}
