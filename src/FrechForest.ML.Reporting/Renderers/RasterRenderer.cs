using FrechForest.ML.Drawings;
using FrechForest.ML.Reporting.Graphics;
using OxyPlot;

namespace FrechForest.ML.Reporting.Renderers;

/// <summary>Draws objects that are grids of values, as pixels.</summary>
internal sealed class RasterRenderer(RasterDrawing drawing, IReadOnlyList<object> group) : Renderer
{
    private const int LongestSide = 112;

    private readonly Extent _range = RangeOf(drawing, group);

    public override string Explanation
    {
        get
        {
            var (least, most) = (TextFormat.Number(_range.Min, 3), TextFormat.Number(_range.Max, 3));
            return drawing.IsSigned
                ? $"Entries run from {least} (orange) through 0 (pale) to {most} (blue)."
                : $"Pixels run from {least} (dark) to {most} (bright).";
        }
    }

    public override double ComparisonHeight => 22 + Math.Clamp(150.0 * drawing.Height / drawing.Width, 40, 190);

    public override void Thumbnail(SvgCanvas canvas, OxyRect box, object item, OxyColor color, object? backdrop)
    {
        double step = Math.Max(1, (double)Math.Max(drawing.Width, drawing.Height) / LongestSide);
        int Shrunk(int length) => Math.Max(1, (int)Math.Round(length / step));
        var pixels = new OxyColor[Shrunk(drawing.Width), Shrunk(drawing.Height)];
        for (int x = 0; x < pixels.GetLength(0); x++)
        {
            for (int y = 0; y < pixels.GetLength(1); y++)
                pixels[x, y] = ColorAt(item, (int)(x * step), (int)(y * step));
        }

        canvas.Picture(box, pixels);
    }

    private static Extent RangeOf(RasterDrawing drawing, IReadOnlyList<object> objects)
    {
        IEnumerable<double> values =
            from item in objects
            from channel in Enumerable.Range(0, drawing.Channels)
            from y in Enumerable.Range(0, drawing.Height)
            from x in Enumerable.Range(0, drawing.Width)
            select drawing.ValueAt(item, x, y, channel);
        if (!drawing.IsSigned)
            return Extent.Of(values);
        double largest = values.Max(Math.Abs);
        return new Extent(-largest, largest);
    }

    private OxyColor ColorAt(object item, int x, int y)
    {
        if (drawing.IsSigned)
        {
            double entry = drawing.ValueAt(item, x, y, 0);
            return OxyColor.Interpolate(
                Palette.Panel,
                entry < 0 ? Palette.Orange : Palette.Blue,
                Math.Abs(entry) / _range.Max
            );
        }

        double Level(int channel) =>
            Math.Round(255 * _range.ShareOf(drawing.ValueAt(item, x, y, channel % drawing.Channels)));
        var (red, green, blue) = (Level(0), Level(1), Level(2));
        bool isGap = double.IsNaN(red + green + blue);
        return isGap ? Palette.Tint(Palette.Orange, 0.5) : OxyColor.FromRgb((byte)red, (byte)green, (byte)blue);
    }
}
