using FrechForest.Numerics;
using FrechForest.Runtime;
using FrechForest.Spaces.Labels;

namespace FrechForest.Ridge;

/// <summary>Components of the labels that are observed in the same rows, and so are solved for together.</summary>
/// <param name="Components">Which they are.</param>
/// <param name="Values">Their values in each row.</param>
/// <param name="Weights">The weight of each row, which is next to nothing where they are not observed.</param>
/// <param name="Bands">For each, the number of its band. The components of a band share a penalty.</param>
internal sealed record TargetBlock(int[] Components, Matrix<double> Values, double[] Weights, int[] Bands);

/// <summary>
/// The labels as a ridge learns them: without outliers or gaps, centred, and turned onto their principal axes.
/// </summary>
/// <param name="Observed">The labels in their chart, with outliers pulled in and gaps left.</param>
/// <param name="Basis">The way back from components to the chart.</param>
/// <param name="Values">The components of each row.</param>
/// <param name="Blocks">The same, by the rows that observe them.</param>
internal sealed record Targets(Matrix<double> Observed, LabelBasis Basis, Matrix<double> Values, TargetBlock[] Blocks)
{
    /// <summary>The weight, beside a largest of 1, of a row that is to be predicted but not learned from.</summary>
    public const double NoWeight = 1e-10;

    private const int MostGapPatterns = 16;
    private const int AxesForGaps = 16;

    // A coordinate that is at its least, 0, in this share of the rows is taken to be never negative.
    private const double ShareAtAFloor = 0.1;

    /// <summary>How many rows have a label that was pulled in.</summary>
    public int OutlyingRows(LabelChart chart) =>
        Enumerable.Range(0, Observed.Rows).Count(row => !Observed[row].SequenceEqual(chart.CoordinatesOfLabel(row)));

    public static Targets Of(LabelSet labels, LabelChart chart, double[] weights, Workers workers)
    {
        var observed = new Matrix<double>(labels.Count, chart.Width);
        workers.Run(labels.Count, row => chart.CoordinatesOfLabel(row).CopyTo(observed[row]));
        var (origin, lowest, highest) = (new double[chart.Width], new double[chart.Width], new double[chart.Width]);
        workers.Run(chart.Width, i =>
            (origin[i], lowest[i], highest[i]) = Winsorize(observed, i, weights, labels.IsCategorical)
        );

        Matrix<double> values = observed.Copy();
        if (values.Data.Contains(double.NaN) && chart.CreateGapFiller() is { } fill)
            workers.Run(values.Rows, row => FillFromOwnValues(values[row], fill, lowest, highest));
        for (int row = 0; row < values.Rows; row++)
            Spans.AddScaled(values[row], origin, -1);
        double unit = Math.Max(values.Data.Max(value => double.IsNaN(value) ? 0 : Math.Abs(value)), 1e-290);
        Spans.Scale(values.Data.AsSpan(), 1 / unit);

        LabelBasis BasisOf(Matrix<double>? axes) => new(origin, unit, axes, lowest, highest);
        if (values.Data.Contains(double.NaN))
        {
            if (BlocksByGaps(values, weights) is { } blocks)
                return new Targets(observed, BasisOf(null), WithZeroGaps(values), blocks);
            FillFromOtherRows(values, weights, workers);
        }

        int most = RidgeLimits.Components(labels.Count, labels.IsCategorical);
        Matrix<double>? axes =
            labels.IsCategorical && chart.Width <= most ? null : PrincipalAxes.Of(values, weights, most, workers).Axes;
        values = axes is null ? values : Products.Multiply(values.AsIs, axes.Transposed, workers);

        // The bands are the first component, the second, the next two, the next four, and so on.
        int[] components = [.. Enumerable.Range(0, values.Columns)];
        int[] bands = Array.ConvertAll(components, k => labels.IsCategorical || k == 0 ? 0 : 1 + int.Log2(k));
        return new Targets(observed, BasisOf(axes), values, [new TargetBlock(components, values, weights, bands)]);
    }

    /// <summary>
    /// Pulls in a coordinate's outliers. A prediction may lie beyond the other labels by their range.
    /// </summary>
    private static (double Mean, double Lowest, double Highest) Winsorize(
        Matrix<double> labels,
        int column,
        double[] weights,
        bool areClasses
    )
    {
        double[] values = labels.PickColumns([column]).Data;
        var bulk = Bulk.Of(values);
        double sum = 0;
        double total = 0;
        for (int row = 0; row < values.Length; row++)
        {
            labels[row, column] = bulk.Clamp(values[row]);
            if (!double.IsNaN(values[row]))
                (sum, total) = (sum + (weights[row] * (labels[row, column] - bulk.Least)), total + weights[row]);
        }

        bool hasFloor =
            !areClasses && bulk.Least == 0 && values.Count(0.0) >= Math.Max(3, ShareAtAFloor * values.Length);
        return (
            bulk.Least + (total > 0 ? sum / total : 0),
            hasFloor ? 0 : Math.Max(bulk.Least - bulk.Range, Math.Min(bulk.Least, -Limits.Magnitude)),
            Math.Min(bulk.Greatest + bulk.Range, Math.Max(bulk.Greatest, Limits.Magnitude))
        );
    }

    private static void FillFromOwnValues(Span<double> label, Action<double[]> fill, double[] lowest, double[] highest)
    {
        if (!label.Contains(double.NaN))
            return;
        double[] filled = label.ToArray();
        fill(filled);
        for (int i = 0; i < label.Length; i++)
            label[i] = Math.Clamp(filled[i], lowest[i], highest[i]);
    }

    /// <summary>
    /// Each coordinate is learned from the rows that have it. Null if that would take too many solutions.
    /// </summary>
    private static TargetBlock[]? BlocksByGaps(Matrix<double> values, double[] weights)
    {
        var patterns = new List<(double[] Weights, List<int> Columns)>();
        for (int column = 0; column < values.Columns; column++)
        {
            double[] own = [.. weights.Select((weight, row) => double.IsNaN(values[row, column]) ? NoWeight : weight)];
            int known = patterns.FindIndex(pattern => pattern.Weights.AsSpan().SequenceEqual(own));
            if (known >= 0)
                patterns[known].Columns.Add(column);
            else if (patterns.Count < MostGapPatterns)
                patterns.Add((own, [column]));
            else
                return null;
        }

        Matrix<double> filled = WithZeroGaps(values);
        TargetBlock BlockOf(int[] columns, double[] own) =>
            new(columns, filled.PickColumns(columns), own, [.. Enumerable.Range(0, columns.Length)]);
        return [.. patterns.Select(pattern => BlockOf([.. pattern.Columns], pattern.Weights))];
    }

    /// <summary>Fills gaps from a row's other coordinates, by how those go together in all rows.</summary>
    private static void FillFromOtherRows(Matrix<double> values, double[] weights, Workers workers)
    {
        const int Rounds = 3;
        Matrix<double> filled = WithZeroGaps(values);
        for (int round = 0; round < Rounds; round++)
        {
            var axes = PrincipalAxes.Of(filled, weights, Math.Min(AxesForGaps, values.Columns / 2), workers);
            double variance =
                Enumerable.Range(0, values.Rows).Sum(row => weights[row] * Spans.Dot(filled[row], filled[row]))
                / weights.Sum();
            double noise =
                Math.Max(variance - axes.Variances.Sum(), 1e-3 * variance) / (values.Columns - axes.Variances.Length);
            workers.Run(values.Rows, row =>
            {
                values[row].CopyTo(filled[row]);
                if (filled[row].Contains(double.NaN))
                    axes.FillGaps(filled[row], noise);
            });
        }

        filled.Data.CopyTo(values.Data, 0);
    }

    private static Matrix<double> WithZeroGaps(Matrix<double> values) =>
        new(values.Rows, values.Columns, Array.ConvertAll(values.Data, value => double.IsNaN(value) ? 0 : value));
}
