using FrechForest.Runtime;

namespace FrechForest.Spaces.Curves.Elastic;

/// <summary>
/// The distances that match the points of two curves in order: Fréchet, its sum, and dynamic time warping.
/// </summary>
internal sealed class ElasticSpace : CurveSpace, IDispersionSpace<Curve>
{
    public ElasticSpace(PathCost cost, double timeScale, int? window)
    {
        if (timeScale is not (>= 0 and <= Limits.Magnitude))
            throw new ArgumentOutOfRangeException(
                nameof(timeScale),
                timeScale,
                "The time scale must be finite and not negative."
            );
        if (window < 0)
            throw new ArgumentOutOfRangeException(nameof(window), window, "The window must not be negative.");
        Rule = new ElasticRule(cost, Math.Min(window ?? ElasticRule.NoBand, ElasticRule.NoBand));
        TimeScale = timeScale;
    }

    public ElasticRule Rule { get; }

    public double TimeScale { get; }

    public double SumOfSquares(Curve[] items, double[] weights) =>
        ElasticAverager.OfThread.SumOfSquares(this, items, weights);

    /// <summary>The squared distance from a label to a prediction, in which the label's gaps cost nothing.</summary>
    public double SquaredError(Curve label, Curve prediction)
    {
        double distance = Measure(label, label.ObservedValues, prediction);
        return distance * distance;
    }

    public override string ToString() =>
        Rule.Cost switch
        {
            PathCost.Maximum => FormattableString.Invariant($"Frechet({TimeScale})"),
            PathCost.Sum => FormattableString.Invariant($"FrechetSum({TimeScale})"),
            _ => FormattableString.Invariant(
                $"DynamicTimeWarping({(Rule.Band == ElasticRule.NoBand ? "null" : Rule.Band)}, {TimeScale})"
            ),
        };

    private protected override double Measure(Curve a, Curve b) => Measure(a, a.ValueArray, b);

    private protected override Curve Average(Curve[] curves, double[] weights) =>
        ElasticAverager.OfThread.Mean(this, curves, weights);

    /// <summary>
    /// One pair has no use for SIMD lanes, so it is measured in full precision, with one row of memory.
    /// </summary>
    private double Measure(Curve a, double[] aValues, Curve b)
    {
        int band = Rule.BandFor(a.Count, b.Count),
            dimensions = a.Dimensions;
        bool takesRoot = Rule.Cost == PathCost.Sum,
            takesMaximum = Rule.Cost == PathCost.Maximum;
        bool hasGaps = a.HasGaps || b.HasGaps;
        double[] bValues = b.ValueArray,
            bTimes = b.TimeArray;
        Span<double> row = b.Count <= 256 ? stackalloc double[b.Count] : new double[b.Count];
        row.Fill(double.PositiveInfinity);
        for (int i = 0; i < a.Count; i++)
        {
            if ((i & 255) == 255)
                FitCancellation.ThrowIfRequested();
            int first = Math.Max(0, i - band),
                last = Math.Min(b.Count - 1, i + band);
            double diagonal =
                first > 0 ? row[first - 1]
                : i == 0 ? 0
                : double.PositiveInfinity;
            double left = double.PositiveInfinity,
                time = a.TimeArray[i];
            for (int j = first; j <= last; j++)
            {
                double lag = (time - bTimes[j]) * TimeScale,
                    gap = lag * lag;
                for (int k = 0; k < dimensions; k++)
                {
                    double difference = aValues[(i * dimensions) + k] - bValues[(j * dimensions) + k];
                    gap += hasGaps && double.IsNaN(difference) ? 0 : difference * difference;
                }

                gap = takesRoot ? Math.Sqrt(gap) : gap;
                double cheapest = double.MinNative(double.MinNative(diagonal, row[j]), left);
                diagonal = row[j];
                row[j] = left = takesMaximum ? double.MaxNative(cheapest, gap) : cheapest + gap;
            }
        }

        return takesRoot ? row[^1] : Math.Sqrt(row[^1]);
    }
}
