using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.Spaces.Images;

/// <summary>An image as its pixels, and as the small patches that occur in each part of it.</summary>
internal sealed class ImageCoordinates(PixelLayout layout, double[]?[] images) : CoordinateSource
{
    private const int LongestSide = 32;

    public override IEnumerable<CoordinateMap> Fit(CoordinateRequest request)
    {
        double[][] present = [.. images.OfType<double[]>()];
        if (present.Length == 0)
            yield break;
        var frame = Frame.Fit(present, 1);
        int shrink = (Math.Max(layout.Width, layout.Height) + LongestSide - 1) / LongestSide;
        var fine = new Thumbnail(layout, frame, shrink);
        Thumbnail coarse = fine;
        while (coarse.Size > Math.Max(request.PlainWidth, layout.Channels))
            coarse = coarse with { Shrink = coarse.Shrink + 1 };
        yield return new Pixels(request.Feature, coarse);
        if (ImagePatches.Fit(fine, present, request) is { } patches)
            yield return patches;
    }

    public override CoordinateMap Load(ModelReader reader, int feature, CoordinateSource[] sources)
    {
        bool hasPatches = reader.ReadBool();
        var thumbnail = new Thumbnail(layout, Frame.Load(reader, 1), reader.ReadInteger(1, Limits.Slots, "a scale"));
        return hasPatches ? ImagePatches.Load(reader, feature, thumbnail) : new Pixels(feature, thumbnail);
    }

    private sealed class Pixels(int feature, Thumbnail thumbnail) : CoordinateMap(feature)
    {
        public override CoordinateRole Role => CoordinateRole.Plain;

        public override int Width => thumbnail.Size;

        public override CoordinateWriter CreateWriter() =>
            (row, coordinates) =>
            {
                if (row[Features[0]].As<double[]>() is { } image)
                    thumbnail.Draw(image, coordinates);
                else
                    coordinates.Fill(float.NaN);
                return 0;
            };

        public override void Save(ModelWriter writer)
        {
            writer.WriteBool(false);
            thumbnail.Save(writer);
        }
    }
}

/// <summary>A smaller copy of an image, in planes, whose pixels are the means of squares of the original's.</summary>
/// <param name="Layout">The original's layout.</param>
/// <param name="Frame">The origin and unit of a pixel's value.</param>
/// <param name="Shrink">The side of a square.</param>
internal sealed record Thumbnail(PixelLayout Layout, Frame Frame, int Shrink)
{
    public int Width => (Layout.Width + Shrink - 1) / Shrink;

    public int Height => (Layout.Height + Shrink - 1) / Shrink;

    public int Size => Width * Height * Layout.Channels;

    public void Draw(double[] image, Span<float> pixels)
    {
        for (int channel = 0, next = 0; channel < Layout.Channels; channel++)
        {
            for (int top = 0; top < Layout.Height; top += Shrink)
            {
                for (int left = 0; left < Layout.Width; left += Shrink)
                    pixels[next++] = (float)Frame.Place(MeanOfSquare(image, left, top, channel), 0);
            }
        }
    }

    public void Save(ModelWriter writer)
    {
        Frame.Save(writer);
        writer.WriteInteger(Shrink);
    }

    private double MeanOfSquare(double[] image, int left, int top, int channel)
    {
        int right = Math.Min(left + Shrink, Layout.Width);
        int bottom = Math.Min(top + Shrink, Layout.Height);
        double sum = 0;
        for (int y = top; y < bottom; y++)
        {
            for (int x = left; x < right; x++)
                sum += image[Layout.SlotOf(x, y, channel)];
        }

        return sum / ((right - left) * (bottom - top));
    }
}
