using FrechForest.Spaces;
using OxyPlot;

namespace FrechForest.ML.Reporting;

/// <summary>Where an image's pixels lie in its vector. Colours are planes, or interleaved.</summary>
internal sealed record PixelLayout(int Width, int Height, int Channels = 1, bool IsInterleaved = false)
{
    /// <summary>Null if nothing tells the width.</summary>
    public static PixelLayout? Of(PointBinding binding, int slots)
    {
        if (binding.Layout.Dimensions is [1 or 3, int rows, int columns])
            return new(columns, rows, binding.Layout.Dimensions[0]);
        if (binding.Layout.Dimensions is [int height, int width, 1 or 3])
            return new(width, height, binding.Layout.Dimensions[2], IsInterleaved: true);
        int given = binding.PointKind.ImageWidth(binding.Layout),
            side = given > 0 ? given : (int)Math.Sqrt(slots);
        return (given > 0 ? slots % side == 0 : side * side == slots) ? new(side, slots / side) : null;
    }

    public int SlotOf(int x, int y, int channel) =>
        IsInterleaved ? (((y * Width) + x) * Channels) + channel : (((channel * Height) + y) * Width) + x;
}

/// <summary>Images and matrices, as pixels.</summary>
internal sealed class RasterSketcher(
    int width,
    int height,
    Func<double[], int, int, OxyColor> colorAt,
    string explanation
) : Sketcher
{
    private const int LongestSide = 112;

    public override string Explanation => explanation;

    public override double ComparisonHeight => 22 + Math.Clamp(150.0 * height / width, 40, 190);

    public static RasterSketcher ForImages(PixelLayout layout, IReadOnlyList<object> group)
    {
        Extent range = Extent.Of(group.SelectMany(item => (double[])item));
        return new(
            layout.Width,
            layout.Height,
            ColorAt,
            $"Pixels run from {Words.Number(range.Min, 3)} (dark) to {Words.Number(range.Max, 3)} (bright)."
        );

        OxyColor ColorAt(double[] slots, int x, int y)
        {
            double Level(int channel) =>
                Math.Round(255 * range.ShareOf(slots[layout.SlotOf(x, y, channel % layout.Channels)]));
            var (red, green, blue) = (Level(0), Level(1), Level(2));
            return double.IsNaN(red + green + blue)
                ? Ink.Tint(Ink.Orange, 0.5)
                : OxyColor.FromRgb((byte)red, (byte)green, (byte)blue);
        }
    }

    public static RasterSketcher ForMatrices(MatrixLayout layout, IReadOnlyList<object> group)
    {
        int order = new MatrixSlots(((double[])group[0]).Length, layout).Order;
        bool omitsDiagonal = layout == MatrixLayout.CorrelationUpperTriangle;
        double largest = omitsDiagonal ? 1 : group.SelectMany(item => (double[])item).Max(Math.Abs);
        return new(
            order,
            order,
            ColorAt,
            $"Entries run from {Words.Number(-largest, 3)} (orange) through 0 (pale) to {Words.Number(largest, 3)} (blue)."
        );

        OxyColor ColorAt(double[] slots, int x, int y)
        {
            int row = Math.Min(x, y),
                column = Math.Max(x, y),
                upper = (row * order) - (row * (row + 1) / 2) + column;
            double entry =
                layout == MatrixLayout.Full ? slots[(y * order) + x]
                : !omitsDiagonal ? slots[upper]
                : x == y ? 1
                : slots[upper - row - 1];
            return OxyColor.Interpolate(Ink.Panel, entry < 0 ? Ink.Orange : Ink.Blue, Math.Abs(entry) / largest);
        }
    }

    public override void Thumbnail(SvgCanvas canvas, OxyRect box, object item, OxyColor color, object? backdrop)
    {
        double step = Math.Max(1, (double)Math.Max(width, height) / LongestSide);
        var pixels = new OxyColor[
            Math.Max(1, (int)Math.Round(width / step)),
            Math.Max(1, (int)Math.Round(height / step))
        ];
        for (int x = 0; x < pixels.GetLength(0); x++)
        {
            for (int y = 0; y < pixels.GetLength(1); y++)
                pixels[x, y] = colorAt((double[])item, (int)(x * step), (int)(y * step));
        }

        canvas.Picture(box, pixels);
    }
}
