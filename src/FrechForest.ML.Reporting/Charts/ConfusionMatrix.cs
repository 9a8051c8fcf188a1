using FrechForest.ML.Reporting.Graphics;
using OxyPlot;

namespace FrechForest.ML.Reporting.Charts;

/// <summary>Counts of rows by observed and predicted class.</summary>
internal static class ConfusionMatrix
{
    private const int MostClasses = 20;

    public static (SvgCanvas Chart, string Caption) Draw(Func<int, string> nameOf, (int Observed, int Predicted)[] rows)
    {
        int[] occurring =
        [
            .. rows.CountBy(row => row.Observed)
                .OrderByDescending(count => count.Value)
                .Select(count => count.Key)
                .Union(rows.Select(row => row.Predicted)),
        ];
        bool pools = occurring.Length > MostClasses;
        int[] shown = [.. occurring.Take(pools ? MostClasses - 1 : MostClasses).Order()];
        List<string> names = [.. shown.Select(nameOf)];
        if (pools)
            names.Add($"({TextFormat.Count(occurring.Length - shown.Length)} others)");

        int Place(int index) => Array.IndexOf(shown, index) is >= 0 and int place ? place : shown.Length;
        var (counts, right) = (new int[names.Count, names.Count], new int[names.Count]);
        foreach (var (observed, predicted) in rows)
        {
            counts[Place(observed), Place(predicted)]++;
            right[Place(observed)] += observed == predicted ? 1 : 0;
        }

        return (
            Draw(names, counts, right),
            "Cells count rows, unweighted, and are shaded by their share of the observed class."
                + (pools ? " The rarest classes are pooled." : "")
        );
    }

    private static SvgCanvas Draw(List<string> names, int[,] counts, int[] right)
    {
        double nameWidth = Math.Min(150, names.Max(name => SvgCanvas.WidthOf(TextFormat.Printable(name), 12)) + 1);
        double width = Math.Min(110, 740.0 / names.Count),
            height = Math.Clamp(320.0 / names.Count, 26, 64);
        bool slants = nameWidth > width - 6;
        double left = Math.Max(nameWidth + 40, (SvgCanvas.FullWidth - (width * names.Count)) / 2),
            end = left + (width * names.Count);
        double top = 48 + (slants ? nameWidth * 0.72 : 0);
        var canvas = new SvgCanvas(SvgCanvas.FullWidth, top + (height * names.Count) + 4);
        canvas.Label((left + end) / 2, 10, "predicted", 200, color: Palette.Muted);
        canvas.Label(
            left - nameWidth - 28,
            top + (height * names.Count / 2),
            "observed",
            200,
            color: Palette.Muted,
            angle: -90
        );
        canvas.Label(end + 58, top - 12, "recall", 60, HorizontalAlignment.Right, Palette.Muted);
        foreach (var (row, name) in names.Index())
        {
            double y = top + ((row + 0.5) * height);
            int total = Enumerable.Range(0, names.Count).Sum(column => counts[row, column]);
            canvas.Label(left - 8, y, name, nameWidth, HorizontalAlignment.Right);
            canvas.Label(
                left + ((row + 0.5) * width),
                top - 12,
                name,
                nameWidth,
                slants ? HorizontalAlignment.Left : HorizontalAlignment.Center,
                angle: slants ? -45 : 0
            );
            canvas.Label(
                end + 58,
                y,
                TextFormat.Percent((double)right[row] / total),
                60,
                HorizontalAlignment.Right,
                Palette.Muted
            );
            for (int column = 0; column < names.Count; column++)
            {
                int count = counts[row, column];
                double share = (double)count / Math.Max(1, total);
                var cell = new OxyRect(left + (column * width) + 1, top + (row * height) + 1, width - 2, height - 2);
                canvas.Box(
                    cell,
                    count == 0
                        ? Palette.Panel
                        : Palette.Tint(row == column ? Palette.Blue : Palette.Orange, 0.12 + (0.88 * share)),
                    OxyColors.Undefined,
                    3
                );
                canvas.Label(
                    cell.Center.X,
                    y,
                    TextFormat.Count(count),
                    double.PositiveInfinity,
                    color: count == 0 ? Palette.Faint
                        : share > 0.7 ? OxyColors.White
                        : Palette.Text,
                    size: width < 50 ? 10 : 13
                );
            }
        }

        return canvas;
    }
}
