using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.Spaces.Directions;

/// <summary>Directions on a circle or a sphere under the great-circle distance, in radians.</summary>
/// <remarks>
/// One slot is an angle in radians, and its point is (cos, sin). Two or more slots are a vector, and its point is that
/// vector scaled to length one.
/// </remarks>
internal sealed class DirectionSpace(int slotCount) : PointSpace, IChartedSpace<double[]>
{
    private const int MostSteps = 500;
    private const double Tolerance = 1e-12;

    public override int Dimension { get; } =
        slotCount >= 1
            ? Math.Max(2, slotCount)
            : throw new InvalidObjectException("a direction needs a fixed number of slots, at least 1");

    public override int DecodedLength => slotCount;

    public override bool IsFlat => false;

    public override double[] Encode(ReadOnlySpan<double> slots)
    {
        SlotCount.Require(slots, slotCount);
        if (slotCount == 1)
            return [Math.Cos(slots[0]), Math.Sin(slots[0])];

        double[] point = slots.ToArray();
        return UnitVectors.TryNormalize(point)
            ? point
            : throw new InvalidObjectException("the vector is zero, so it has no direction");
    }

    public override double[] Decode(double[] point)
    {
        if (slotCount > 1)
            return [.. point];

        double angle = Math.Atan2(point[1], point[0]);
        return [angle <= -Math.PI ? Math.PI : angle];
    }

    public override double Distance(double[] a, double[] b) => UnitVectors.Angle(a, b);

    public IChart<double[]> FitChart(IReadOnlyList<double[]> items, IReadOnlyList<double>? weights) =>
        DirectionChart.Fit(this, items, weights);

    public IChart<double[]> LoadChart(ModelReader reader) =>
        new DirectionChart(TangentChart.ReadOrigin(reader, this), isTangent: reader.ReadBool());

    public override double[] Mean(IReadOnlyList<double[]> items, IReadOnlyList<double>? weights = null)
    {
        var sample = new WeightedPoints(items, weights);

        // Items within one open hemisphere have a single local mean there.
        return Dimension == 2
            ? CircleMean(sample)
            : sample.SearchMean(this, start => Descend(sample, start), _ => Math.PI / 2);
    }

    /// <summary>
    /// Cuts the circle open at each gap in turn. The cut with the least ordinary variance gives the exact mean.
    /// </summary>
    private static double[] CircleMean(WeightedPoints sample)
    {
        (double x, double y) = (sample.Heaviest[0], sample.Heaviest[1]);
        double[] angles = Array.ConvertAll(sample.Points, p => Math.Atan2(x * p[1] - y * p[0], x * p[0] + y * p[1]));
        double[] shares = [.. sample.Shares];
        Array.Sort(angles, shares);

        double mean = UnitVectors.Dot(angles, shares);
        double best = mean,
            least = -mean * mean,
            addedSquares = 0;
        for (int i = 0; i < angles.Length - 1; i++)
        {
            mean += shares[i] * Math.Tau;
            addedSquares += shares[i] * Math.Tau * (2 * angles[i] + Math.Tau);
            if (addedSquares - mean * mean < least)
                (best, least) = (mean, addedSquares - mean * mean);
        }

        (double sin, double cos) = Math.SinCos(best);
        return [x * cos - y * sin, x * sin + y * cos];
    }

    /// <summary>
    /// Moves to the mean in the tangent plane until it stays put. On a sphere no such step raises the variance.
    /// </summary>
    private static double[] Descend(WeightedPoints sample, double[] start)
    {
        double[] mean = [.. start];
        var move = new double[mean.Length];
        var heading = new double[mean.Length];
        for (int step = 0; step < MostSteps; step++)
        {
            Array.Clear(move);
            for (int item = 0; item < sample.Points.Length; item++)
            {
                double pull = sample.Shares[item] * UnitVectors.Angle(mean, sample.Points[item]);
                Head(mean, sample.Points[item], heading);
                for (int i = 0; i < move.Length; i++)
                    move[i] += pull * heading[i];
            }

            double length = Math.Sqrt(UnitVectors.Dot(move, move));
            if (!(length > Tolerance))
                break;
            (double sin, double cos) = Math.SinCos(length);
            for (int i = 0; i < mean.Length; i++)
                mean[i] = cos * mean[i] + sin / length * move[i];
            UnitVectors.TryNormalize(mean);
        }

        return mean;
    }

    /// <summary>The unit tangent at <paramref name="from"/> that leads to <paramref name="to"/>.</summary>
    private static void Head(double[] from, double[] to, double[] heading)
    {
        to.CopyTo(heading, 0);
        if (TryMakeTangent(from, heading))
            return;

        // Every heading leads to the antipode, so take the axis that is nearest to being a tangent.
        int axis = 0;
        for (int i = 1; i < from.Length; i++)
            axis = Math.Abs(from[i]) < Math.Abs(from[axis]) ? i : axis;
        Array.Clear(heading);
        heading[axis] = 1;
        TryMakeTangent(from, heading);
    }

    private static bool TryMakeTangent(double[] at, double[] vector)
    {
        double along = UnitVectors.Dot(at, vector);
        for (int i = 0; i < vector.Length; i++)
            vector[i] -= along * at[i];
        return UnitVectors.Dot(vector, vector) > Tolerance * Tolerance && UnitVectors.TryNormalize(vector);
    }
}
