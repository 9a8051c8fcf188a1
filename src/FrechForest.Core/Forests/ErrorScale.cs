using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.Forests;

/// <summary>
/// How large a row's error is expected to be, beside the usual one: the held-out errors of the training rows near it in
/// a forest, averaged. Regions are this many times as wide for the row.
/// </summary>
internal sealed class ErrorScale
{
    private static readonly int[] NeighborhoodSizes = [8, 32, 128, 512];

    // Keeps a row among errorless neighbours from getting a region of no width.
    private const double LeastScale = 0.03;
    private const int RowsPerBin = 100;
    private const int MostBins = 20;

    // The scale is chosen for one level, so that the regions and quantiles of all levels nest.
    private const double JudgedLevel = 0.9;

    private readonly double[] _errors;
    private readonly int _neighborhoodSize;
    private readonly RisingMap _scaleOfAverage;
    private readonly Lazy<NeighborhoodAverage> _average;
    private double[]? _heldOut;

    private ErrorScale(Forest forest, double[] errors, int neighborhoodSize, RisingMap scaleOfAverage)
    {
        (Forest, _errors, _neighborhoodSize, _scaleOfAverage) = (forest, errors, neighborhoodSize, scaleOfAverage);
        _average = new(() => new NeighborhoodAverage(forest, errors, neighborhoodSize, Workers.Default));
    }

    public Forest Forest { get; }

    /// <summary>The scale of each training row, from the trees that did not draw it.</summary>
    public double[] HeldOut => _heldOut ??= Array.ConvertAll(_average.Value.OutOfBag(), Scale);

    /// <summary>The best scale, or null unless it beats one width for all rows by two standard errors.</summary>
    /// <param name="forest">Tells which rows are near each other.</param>
    /// <param name="distances">Each training row's distance from its held-out prediction, or NaN.</param>
    /// <param name="groups">Each training row's group.</param>
    /// <param name="workers">The threads.</param>
    public static ErrorScale? Fit(Forest forest, double[] distances, int[] groups, Workers workers)
    {
        double usual = HeldOutEstimate.WeightedMean(distances, forest.Weights);
        if (!(usual > 0))
            return null;
        double[] errors = Array.ConvertAll(distances, distance => (double)(float)Math.Min(distance / usual, 1e30));
        double[] fixedLosses = PinballLosses(errors, [.. errors.Select(_ => 1.0)], forest.Weights, groups);

        ErrorScale? best = null;
        double bestGain = 0;
        foreach (int size in NeighborhoodSizes.Where(size => 2 * size <= errors.Length))
        {
            double[] averages = new NeighborhoodAverage(forest, errors, size, workers).OutOfBag();
            var candidate = new ErrorScale(forest, errors, size, FitMap(averages, errors, forest.Weights));
            candidate._heldOut = Array.ConvertAll(averages, candidate.Scale);
            var (gain, standardError) = Gain(
                fixedLosses,
                PinballLosses(errors, candidate._heldOut, forest.Weights, groups)
            );
            if (gain > Math.Max(bestGain, 2 * standardError))
                (best, bestGain) = (candidate, gain);
        }

        return best;
    }

    public static ErrorScale Load(ModelReader reader, Forest forest)
    {
        double[] errors = reader.ReadDoubles(allowMissing: true, magnitude: 1e31);
        ModelReader.Require(
            errors.Length == forest.Labels.Count && !errors.Any(error => error < 0),
            "its held-out errors do not match its rows"
        );
        return new ErrorScale(
            forest,
            errors,
            reader.ReadInteger(1, Limits.Rows, "a neighbourhood's size"),
            RisingMap.Load(reader)
        );
    }

    /// <summary>The scale of a new row, given its leaf in each tree.</summary>
    public double At(ReadOnlySpan<int> leaves) => Scale(_average.Value.At(leaves));

    /// <summary>The same scale for new rows, on a copy of its forest.</summary>
    public ErrorScale On(Forest copy) => new(copy, _errors, _neighborhoodSize, _scaleOfAverage);

    public void Save(ModelWriter writer)
    {
        writer.WriteDoubles(_errors);
        writer.WriteInteger(_neighborhoodSize);
        _scaleOfAverage.Save(writer);
    }

    private double Scale(double average) =>
        double.IsNaN(average) ? 1 : Math.Max(LeastScale, _scaleOfAverage.At(average));

    /// <summary>
    /// Averaging blurs the contrast between quiet and noisy rows. This restores it, from bins of rows with like
    /// averages.
    /// </summary>
    private static RisingMap FitMap(double[] averages, double[] errors, double[] weights)
    {
        int[] rows =
        [
            .. Enumerable
                .Range(0, errors.Length)
                .Where(row => !double.IsNaN(averages[row] + errors[row]))
                .OrderBy(row => averages[row]),
        ];
        int bins = Math.Clamp(rows.Length / RowsPerBin, 2, MostBins);
        if (rows.Length < bins)
            return RisingMap.Fit([(1, 1)]);
        (double, double) Summarize(int bin)
        {
            int[] own = rows[(int)((long)bin * rows.Length / bins)..(int)((bin + 1L) * rows.Length / bins)];

            double meanSquare = own.Sum(row => weights[row] * errors[row] * errors[row]) / own.Sum(row => weights[row]);
            return (averages[own[own.Length / 2]], Math.Sqrt(meanSquare));
        }

        return RisingMap.Fit(Enumerable.Range(0, bins).Select(Summarize));
    }

    /// <summary>For each group, the loss that the true quantile of its rows' errors would minimise.</summary>
    private static double[] PinballLosses(double[] errors, double[] scales, double[] weights, int[] groups)
    {
        int[] rows = [.. Enumerable.Range(0, errors.Length).Where(row => !double.IsNaN(errors[row]))];
        double radius = new ConformalSample(
            rows.Select(row => (errors[row] / scales[row], weights[row], groups[row]))
        ).UpperBound(JudgedLevel);
        var losses = new double[RowGroups.Count(groups)];
        foreach (int row in rows)
        {
            double excess = errors[row] - (radius * scales[row]);
            losses[groups[row]] += weights[row] * excess * (excess > 0 ? JudgedLevel : JudgedLevel - 1);
        }

        return losses;
    }

    private static (double Mean, double StandardError) Gain(double[] before, double[] after)
    {
        double[] gains = [.. before.Zip(after, (a, b) => a - b)];
        double mean = gains.Average();
        return (mean, Math.Sqrt(gains.Sum(gain => (gain - mean) * (gain - mean))) / gains.Length);
    }
}
