using System.Globalization;
using System.Xml.Linq;
using OxyPlot;

namespace FrechForest.ML.Reporting.Graphics;

/// <summary>
/// An SVG drawing that OxyPlot renders into. OxyPlot's own exporter holds one plot, and numbers its clip paths alike in
/// every file, so that they clash in one page. This one uses no ids, and all its text passes through one method.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    public const double FullWidth = 1040;
    public const double HalfWidth = 492;
    private const double Bold = 600;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private XElement _parent;

    public SvgCanvas(double width, double height)
    {
        Bounds = new OxyRect(0, 0, width, height);
        _parent = Root = new XElement(
            Svg + "svg",
            Size(Bounds),
            ViewBox(Bounds),
            new XAttribute("font-family", "'Segoe UI', 'Helvetica Neue', Arial, 'Liberation Sans', sans-serif"),
            new XAttribute("stroke-linejoin", "round")
        );
        Box(Bounds, OxyColors.White, OxyColors.Undefined);
    }

    public XElement Root { get; }

    public OxyRect Bounds { get; }

    /// <summary>An estimate, on the wide side, since the reader's font is not known.</summary>
    public static double WidthOf(string text, double size) =>
        size
        * text.EnumerateRunes()
            .Sum(rune =>
                rune.Value switch
                {
                    'i' or 'l' or 'j' or 't' or 'f' or 'r' or ' ' or '.' or ',' or ':' or '\'' => 0.37,
                    'm' or 'w' or 'M' or 'W' or '%' or '@' => 0.95,
                    '<' or '>' or '=' or '+' or '#' or '&' or '^' or '~' => 0.85,
                    >= 'A' and <= 'Z' => 0.74,
                    < 0x2000 => 0.63,
                    _ => 1.1,
                }
            );

    /// <summary>
    /// Writes a line centred on a height. Text wider than <paramref name="room"/> is shortened, and shown whole on
    /// hovering.
    /// </summary>
    public void Label(
        double x,
        double y,
        string text,
        double room,
        HorizontalAlignment align = HorizontalAlignment.Center,
        OxyColor? color = null,
        double size = 12,
        bool bold = false,
        double angle = 0
    )
    {
        string whole = TextFormat.Printable(text),
            shown = Shorten(whole, room / (bold ? 1.16 : 1), size);
        XElement element = AddText(
            new ScreenPoint(x, y),
            shown,
            color ?? Palette.Text,
            size,
            bold,
            angle,
            align,
            VerticalAlignment.Middle
        );
        if (shown != whole)
            element.Add(new XElement(Svg + "title", whole));
    }

    public void Box(OxyRect box, OxyColor fill, OxyColor stroke, double radius = 0) =>
        Add("rect", Position(box), Size(box), radius > 0 ? Number("rx", radius) : null, Paint(fill, stroke, 1));

    public void Line(OxyColor color, double thickness, params ScreenPoint[] points) =>
        DrawLine(points, color, thickness, default, null, default);

    /// <summary>A row of coloured keys with their names.</summary>
    public void Legend(double x, double y, params IEnumerable<(string Name, OxyColor Color)> keys)
    {
        foreach (var (name, color) in keys)
        {
            Box(new OxyRect(x, y - 5, 14, 10), color, OxyColors.Undefined, 2);
            Label(x + 19, y, name, double.PositiveInfinity, HorizontalAlignment.Left, Palette.Muted);
            x += 34 + WidthOf(name, 12);
        }
    }

    /// <summary>Fits pixels, indexed by column and then row, into a box without distorting or blurring them.</summary>
    public void Picture(OxyRect box, OxyColor[,] pixels) =>
        Add(
            "image",
            Position(box),
            Size(box),
            new XAttribute("style", "image-rendering:pixelated"),
            new XAttribute(
                "href",
                "data:image/png;base64," + Convert.ToBase64String(OxyImage.Create(pixels, ImageFormat.Png).GetData())
            )
        );

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) =>
        Add(
            "polyline",
            Points(points),
            Paint(OxyColors.Undefined, stroke, thickness),
            dashArray is { Length: > 0 } ? new XAttribute("stroke-dasharray", "5 4") : null
        );

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    )
    {
        if (fill.IsVisible() || (stroke.IsVisible() && thickness > 0))
            Add("polygon", Points(points), Paint(fill, stroke, thickness));
    }

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) =>
        Add(
            "ellipse",
            Number("cx", rect.Center.X),
            Number("cy", rect.Center.Y),
            Number("rx", rect.Width / 2),
            Number("ry", rect.Height / 2),
            Paint(fill, stroke, thickness)
        );

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    ) =>
        AddText(
            p,
            TextFormat.Printable(text),
            fill,
            fontSize,
            fontWeight >= Bold,
            rotation,
            horizontalAlignment,
            verticalAlignment
        );

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new OxySize(WidthOf(text, fontSize), 1.2 * fontSize);

    public override string ToString() => Root.ToString(SaveOptions.DisableFormatting);

    // A nested drawing clips to its own box.
    protected override void SetClip(OxyRect clippingRectangle) =>
        _parent = Add("svg", Position(clippingRectangle), Size(clippingRectangle), ViewBox(clippingRectangle));

    protected override void ResetClip()
    {
        if (_parent != Root && _parent.IsEmpty)
            _parent.Remove();
        _parent = Root;
    }

    private static string Shorten(string text, double room, double size)
    {
        if (WidthOf(text, size) <= room)
            return text;
        int length = 0;
        for (double left = room - size; length < text.Length; )
        {
            int next = StringInfo.GetNextTextElementLength(text, length);
            if ((left -= WidthOf(text.Substring(length, next), size)) < 0)
                break;
            length += next;
        }

        return text[..length] + "…";
    }

    private static string Format(double value) =>
        (Math.Round(value, 2) + 0.0).ToString("0.##", CultureInfo.InvariantCulture);

    private static XAttribute Number(string name, double value) => new(name, Format(value));

    private static XAttribute[] Position(OxyRect box) => [Number("x", box.Left), Number("y", box.Top)];

    private static XAttribute[] Size(OxyRect box) => [Number("width", box.Width), Number("height", box.Height)];

    private static XAttribute ViewBox(OxyRect box) =>
        new("viewBox", $"{Format(box.Left)} {Format(box.Top)} {Format(box.Width)} {Format(box.Height)}");

    private static XAttribute Points(IList<ScreenPoint> points) =>
        new("points", string.Join(' ', points.Select(point => $"{Format(point.X)},{Format(point.Y)}")));

    private static string Css(OxyColor color) =>
        color.IsInvisible() ? "none" : $"#{color.R:x2}{color.G:x2}{color.B:x2}";

    private static IEnumerable<XAttribute> Paint(OxyColor fill, OxyColor stroke, double thickness)
    {
        yield return new XAttribute("fill", Css(fill));
        if (fill.IsVisible() && fill.A < byte.MaxValue)
            yield return Number("fill-opacity", fill.A / 255.0);
        if (stroke.IsInvisible() || thickness <= 0)
            yield break;
        yield return new XAttribute("stroke", Css(stroke));
        yield return Number("stroke-width", thickness);
    }

    private XElement AddText(
        ScreenPoint at,
        string printable,
        OxyColor color,
        double size,
        bool bold,
        double angle,
        HorizontalAlignment align,
        VerticalAlignment level
    ) =>
        Add(
            "text",
            new XAttribute(
                "transform",
                $"translate({Format(at.X)} {Format(at.Y)})" + (angle == 0 ? "" : $" rotate({Format(angle)})")
            ),
            Number(
                "y",
                size
                    * (
                        level == VerticalAlignment.Top ? 0.95
                        : level == VerticalAlignment.Middle ? 0.35
                        : -0.25
                    )
            ),
            new XAttribute(
                "text-anchor",
                align == HorizontalAlignment.Left ? "start"
                    : align == HorizontalAlignment.Center ? "middle"
                    : "end"
            ),
            Number("font-size", size),
            bold ? Number("font-weight", Bold) : null,
            new XAttribute("fill", Css(color)),
            printable
        );

    private XElement Add(string name, params object?[] content)
    {
        var element = new XElement(Svg + name, content);
        _parent.Add(element);
        return element;
    }
}
