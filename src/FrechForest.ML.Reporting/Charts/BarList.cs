using FrechForest.ML.Reporting.Graphics;
using OxyPlot;

namespace FrechForest.ML.Reporting.Charts;

/// <summary>Named numbers as bars from zero, blue to the right and orange to the left.</summary>
internal static class BarList
{
    private const double Pitch = 22;
    private const double NameWidth = 130;
    private const double NumberWidth = 62;

    public static SvgCanvas Draw(
        string title,
        string remark,
        IReadOnlyList<(string Name, double Value)> bars,
        Func<double, string>? format = null
    )
    {
        var panel = new SmallPanel(title, remark, Pitch * Math.Max(2, bars.Count));
        Extent reach = Extent.Of(bars.Select(bar => bar.Value).Append(0));
        double nameWidth = Math.Min(
            NameWidth,
            1 + bars.Max(bar => SvgCanvas.WidthOf(TextFormat.Printable(bar.Name), 12))
        );
        double left = nameWidth + 8,
            right = SmallPanel.Width - NumberWidth - 4;
        double Place(double value) => left + ((right - left) * reach.ShareOf(value));

        // All numbers end at the third digit of the largest, so that noise reads as 0.
        double unit = Math.Pow(10, Math.Floor(Math.Log10(reach.Length)) - 2);
        format ??= value => TextFormat.Number(Math.Round(value / unit) * unit);
        foreach (var (i, (name, value)) in bars.Index())
        {
            double middle = panel.Body.Top + ((i + 0.5) * Pitch);
            panel.Canvas.Label(nameWidth + 1, middle, name, nameWidth, HorizontalAlignment.Right);
            panel.Canvas.Label(
                SmallPanel.Width - 2,
                middle,
                format(value),
                NumberWidth,
                HorizontalAlignment.Right,
                Palette.Muted,
                11
            );
            if (!double.IsFinite(value))
                continue;
            var bar = OxyRect.Create(Place(0), middle - 7, Place(value), middle + 7);
            panel.Canvas.Box(bar, Palette.OfSign(value), OxyColors.Undefined);
        }

        panel.Canvas.Line(
            Palette.Faint,
            1,
            new(Place(0), panel.Body.Top),
            new(Place(0), panel.Body.Top + (bars.Count * Pitch))
        );
        return panel.Canvas;
    }
}
