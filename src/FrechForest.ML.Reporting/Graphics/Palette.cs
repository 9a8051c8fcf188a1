using OxyPlot;

namespace FrechForest.ML.Reporting.Graphics;

/// <summary>The colours. Blue and orange stay apart under the common kinds of colour blindness.</summary>
internal static class Palette
{
    public static readonly OxyColor Text = OxyColor.Parse("#1f2933");
    public static readonly OxyColor Muted = OxyColor.Parse("#616e7c");
    public static readonly OxyColor Faint = OxyColor.Parse("#c3cad3");
    public static readonly OxyColor Grid = OxyColor.Parse("#eaedf1");
    public static readonly OxyColor Panel = OxyColor.Parse("#f5f7fa");
    public static readonly OxyColor Blue = OxyColor.Parse("#1f6fc5");
    public static readonly OxyColor Orange = OxyColor.Parse("#d9660b");

    /// <summary>The fill of a bar that may point either way.</summary>
    public static OxyColor OfSign(double value) => Tint(value < 0 ? Orange : Blue, 0.75);

    public static OxyColor Wash(OxyColor color) => OxyColor.FromAColor(40, color);

    public static OxyColor Tint(OxyColor color, double strength) =>
        OxyColor.Interpolate(OxyColors.White, color, Math.Clamp(strength, 0, 1));
}
