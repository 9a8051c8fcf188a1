using FrechForest.ML.Columns;
using FrechForest.ML.Drawings;
using FrechForest.ML.Reporting.Graphics;
using OxyPlot;

namespace FrechForest.ML.Reporting.Renderers;

/// <summary>Draws the objects of one column. It is made for a group of objects, which it draws to one scale.</summary>
internal abstract class Renderer
{
    /// <summary>How to read a drawing, as a sentence; empty if that is plain.</summary>
    public virtual string Explanation => "";

    /// <summary>The colours of <see cref="Compare"/>, where they need a key.</summary>
    public virtual IEnumerable<(string Name, OxyColor Color)> Legend => [];

    /// <summary>The height that a comparison needs.</summary>
    public virtual double ComparisonHeight => 190;

    /// <param name="drawing">The description that their kind gives.</param>
    /// <param name="group">The objects that will be drawn, as <see cref="ColumnBinding.Present"/> gives them.</param>
    public static Renderer For(Drawing drawing, IReadOnlyList<object> group) =>
        drawing switch
        {
            LineDrawing lines => new LineRenderer(lines, group),
            RasterDrawing raster => new RasterRenderer(raster, group),
            _ => new TextRenderer(),
        };

    /// <summary>Draws an object small, without axes.</summary>
    /// <param name="canvas">The drawing.</param>
    /// <param name="box">Where.</param>
    /// <param name="item">The object.</param>
    /// <param name="color">Its colour, if it has none of its own.</param>
    /// <param name="backdrop">An object to draw faintly behind it, if the kind allows.</param>
    public abstract void Thumbnail(SvgCanvas canvas, OxyRect box, object item, OxyColor color, object? backdrop);

    /// <summary>
    /// Draws several objects side by side, unless they can be overlaid. A band is its two edges, or none.
    /// </summary>
    public virtual void Overlay(
        SvgCanvas canvas,
        OxyRect box,
        (object Item, OxyColor Color)[] objects,
        bool showsAxes,
        params object[] band
    )
    {
        double pitch = box.Width / objects.Length;
        foreach (var (i, (item, color)) in objects.Index())
            Thumbnail(canvas, new OxyRect(box.Left + (i * pitch), box.Top, pitch - 6, box.Height), item, color, null);
    }

    /// <summary>
    /// Draws a label with its prediction: side by side, unless they can be overlaid. A band is two objects, its edges,
    /// or none.
    /// </summary>
    public virtual void Compare(SvgCanvas canvas, OxyRect box, object observed, object predicted, object[] band)
    {
        double width = (box.Width - 8) / 2;
        foreach (
            var (item, name, left, color) in new[]
            {
                (observed, "observed", box.Left, Palette.Text),
                (predicted, "predicted", box.Right - width, Palette.Blue),
            }
        )
        {
            Thumbnail(canvas, new OxyRect(left, box.Top, width, box.Height - 22), item, color, null);
            canvas.Label(left + (width / 2), box.Bottom - 10, name, width, color: Palette.Muted);
        }
    }
}

/// <summary>Numbers, levels, classes and text.</summary>
internal sealed class TextRenderer : Renderer
{
    private const int Digits = 4;

    public override double ComparisonHeight => 60;

    public override void Thumbnail(SvgCanvas canvas, OxyRect box, object item, OxyColor color, object? backdrop) =>
        canvas.Label(
            box.Center.X,
            box.Center.Y,
            item is double number ? Format(number, backdrop as double?) : (string)item,
            box.Width,
            color: color,
            size: 13,
            bold: true
        );

    /// <summary>Takes more digits where they are needed to tell two numbers apart.</summary>
    private static string Format(double number, double? other) =>
        TextFormat.Number(
            number,
            other is not double rival || rival == number
                ? Digits
                : Enumerable
                    .Range(Digits, 15 - Digits)
                    .FirstOrDefault(more => TextFormat.Number(number, more) != TextFormat.Number(rival, more), 15)
        );
}
