using FrechForest.Spaces.Labels;

namespace FrechForest.Spaces.Curves;

/// <summary>
/// Curves as their values on one grid. A gap is filled with the typical curve plus the curve's own deviation from it,
/// interpolated between its points and held beyond them.
/// </summary>
internal sealed class CurveChart(LabelChart values, int rowCount, double[] times) : LabelChart
{
    // The typical curve reaches other rows through their gaps, so no one label may weigh much in it.
    private const int PointsBehindAGap = 100;
    private const int BackfittingRounds = 3;

    public override int Width => values.Width;

    private int Dimensions => Width / times.Length;

    public override double[] CoordinatesOfLabel(int row) => values.CoordinatesOfLabel(row);

    public override double[] CoordinatesOfMean(object mean) => values.CoordinatesOfMean(mean);

    public override object MeanAt(double[] coordinates) => values.MeanAt(coordinates);

    public override Action<double[]> CreateGapFiller()
    {
        double[][] labels = [.. Enumerable.Range(0, rowCount).Select(CoordinatesOfLabel)];
        double[][] typical = [.. Enumerable.Range(0, Dimensions).Select(dimension => TypicalCurve(labels, dimension))];
        return label =>
        {
            for (int dimension = 0; dimension < Dimensions; dimension++)
                Fill(label, dimension, typical[dimension]);
        };
    }

    /// <summary>The mean at each time, with each curve's level removed, so that dropouts do not bend it.</summary>
    private double[] TypicalCurve(double[][] labels, int dimension)
    {
        var typical = new double[times.Length];
        for (int round = 0; round < BackfittingRounds; round++)
        {
            var (sums, counts) = (new double[times.Length], new int[times.Length]);
            foreach (double[] label in labels)
            {
                int[] observed = ObservedPoints(label, dimension);
                double level =
                    round == 0 ? 0 : observed.Sum(point => At(label, point) - typical[point]) / observed.Length;
                foreach (int point in observed)
                    (sums[point], counts[point]) = (sums[point] + At(label, point) - level, counts[point] + 1);
            }

            typical = [.. Enumerable.Range(0, times.Length).Select(point => MeanNear(point, sums, counts))];
        }

        return typical;

        double At(double[] label, int point) => label[(point * Dimensions) + dimension];
    }

    private double MeanNear(int point, double[] sums, int[] counts)
    {
        double wanted = Math.Min(PointsBehindAGap, rowCount) * (1 - ((double)counts[point] / rowCount));
        var (sum, count) = (sums[point], counts[point]);
        for (int reach = 1; count < wanted && reach < times.Length; reach++)
        {
            foreach (int other in (ReadOnlySpan<int>)[point - reach, point + reach])
            {
                if (other >= 0 && other < times.Length)
                    (sum, count) = (sum + sums[other], count + counts[other]);
            }
        }

        return sum / Math.Max(1, count);
    }

    private void Fill(double[] label, int dimension, double[] typical)
    {
        int[] observed = ObservedPoints(label, dimension);
        if (observed.Length == times.Length)
            return;
        double[] deviations =
            observed.Length == 0
                ? new double[times.Length]
                : new Curve(
                    Array.ConvertAll(observed, point => times[point]),
                    Array.ConvertAll(observed, point => label[(point * Dimensions) + dimension] - typical[point]),
                    1
                ).Sample(times);
        for (int point = 0; point < times.Length; point++)
        {
            ref double value = ref label[(point * Dimensions) + dimension];
            value = double.IsNaN(value) ? typical[point] + deviations[point] : value;
        }
    }

    private int[] ObservedPoints(double[] label, int dimension) =>
        [.. Enumerable.Range(0, times.Length).Where(point => !double.IsNaN(label[(point * Dimensions) + dimension]))];
}
