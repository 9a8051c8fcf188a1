using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces;

namespace FrechForest.ML.Columns;

/// <summary>The size of a prediction region, calibrated on out-of-bag errors.</summary>
/// <param name="Radius">That of a ball in the label's distance.</param>
/// <param name="HalfWidth">For a curve label, the half-width of a pointwise band over time.</param>
internal sealed record PredictionRegion(double Radius, Curve? HalfWidth)
{
    /// <summary>Neighbouring times are pooled until a quantile rests on this many residuals.</summary>
    private const int FewestResiduals = 60;

    private const int MostBandPoints = 10_000;

    /// <summary>The columns that a region adds for every kind of label.</summary>
    public IEnumerable<OutputColumn> Columns => [OutputColumn.Float(OutputNames.Radius, _ => Radius)];

    public static PredictionRegion Fit(
        TrainedLabel label,
        ILearner learner,
        HeldOutEstimate heldOut,
        double level,
        Workers workers
    )
    {
        double[] losses = Array.FindAll(heldOut.Losses, loss => !double.IsNaN(loss));
        if (losses.Length == 0)
            throw new InvalidOperationException(
                "No row was left out of any tree, so a prediction region cannot be calibrated. "
                    + "Use more rows or more trees."
            );
        return new PredictionRegion(Math.Sqrt(Quantile(losses, level)), label.FitBand(learner, level, workers));
    }

    public static Curve HalfWidthOf(Curve[] residuals, double level)
    {
        int dimensions = residuals[0].Dimensions;
        (double Time, Curve Curve, int Point)[] points =
        [
            .. residuals
                .SelectMany(curve => curve.TimeArray.Select((time, point) => (time, curve, point)))
                .OrderBy(point => point.time),
        ];

        // With few rows a time that all of them share still stands alone, since errors differ more over time than by
        // chance.
        int fewest = Math.Max(
            Math.Clamp(residuals.Length / 2, 20, FewestResiduals),
            points.Length / Math.Min(MostBandPoints, Limits.Slots / dimensions / 2)
        );
        var (times, widths) = (new List<double>(), new List<double>());
        for (int start = 0, end; start < points.Length; start = end)
        {
            end = Math.Min(points.Length, start + fewest);
            while (end < points.Length && (points[end].Time == points[end - 1].Time || points.Length - end < fewest))
                end++;
            var pool = points[start..end];
            times.Add(pool[pool.Length / 2].Time);
            for (int dimension = 0; dimension < dimensions; dimension++)
                widths.Add(
                    Quantile(
                        Array.ConvertAll(pool, point => point.Curve.ValueArray[(point.Point * dimensions) + dimension]),
                        level
                    )
                );
        }

        return new Curve([.. times], [.. widths], dimensions);
    }

    /// <summary>
    /// The conformal quantile: a new value falls below the k-th smallest of n with probability k / (n + 1).
    /// </summary>
    private static double Quantile(double[] values, double level)
    {
        Array.Sort(values);
        return values[Math.Clamp((int)Math.Ceiling((level * (values.Length + 1)) - 1e-9), 1, values.Length) - 1];
    }
}
