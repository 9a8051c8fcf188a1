using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Curves;

/// <summary>Curves and trajectories.</summary>
/// <param name="complete">Fills the dead channels of a training curve, as scoring does for a new one.</param>
internal sealed class CurveGeometry(Func<Curve, Curve> complete) : FeatureGeometry
{
    private const int FewestGridPoints = 8;
    private const int MostGridPoints = 32;
    private const int MostStretches = 12;

    public override bool HasModes => true;

    /// <summary>
    /// Each channel's values on a coarse grid, with its extremes and its roughness, which that grid would hide. Then
    /// the curve's span and its number of points.
    /// </summary>
    public override ObjectCoordinates FitCoordinates(object[] items)
    {
        Curve[] curves = [.. items.Cast<Curve>()];
        double[] grid = TimeGrid.Fit(curves, FewestGridPoints, MostGridPoints).Times;
        int dimensions = curves[0].Dimensions;
        double[] CoordinatesOf(object item)
        {
            Curve curve = complete((Curve)item);
            double[] onGrid = CurveBins.Resample(curve, grid);
            var coordinates = new List<double>();
            for (int dimension = 0; dimension < dimensions; dimension++)
            {
                for (int point = 0; point < grid.Length; point++)
                    coordinates.Add(onGrid[(point * dimensions) + dimension]);
                var (least, most, roughness) = Summarize(curve, dimension);
                coordinates.AddRange(least, most, roughness);
            }

            coordinates.AddRange(curve.TimeArray[0], curve.TimeArray[^1], Math.Log(curve.Count));
            return [.. coordinates];
        }

        int[] channelRuns = [grid.Length, 2, 1];
        return new([.. Enumerable.Repeat(channelRuns, dimensions).SelectMany(runs => runs), 2, 1], CoordinatesOf);
    }

    public override FeatureSetting[] Vary(object[] items, int mode) => CurveModes.Along([.. items.Cast<Curve>()], mode);

    /// <summary>The stretches hold about as many observations each, and meet halfway between two times.</summary>
    public override TimeStretches Divide(object[] items)
    {
        double[] times = [.. items.Cast<Curve>().SelectMany(curve => curve.TimeArray).Order()];
        double[] distinct = [.. times.Distinct()];

        // On a short grid, a number of stretches that lets each have as many of its times.
        int timesEach = 1 + ((distinct.Length - 1) / MostStretches);
        int count = 1 + ((distinct.Length - 1) / timesEach);
        IEnumerable<int> firstsOfStretches = Enumerable
            .Range(1, count - 1)
            .Select(i => timesEach == 1 ? i : Array.BinarySearch(distinct, times[(long)i * times.Length / count]))
            .Where(first => first > 0)
            .Distinct();
        IEnumerable<double> inner = firstsOfStretches.Select(first => (distinct[first - 1] + distinct[first]) / 2);
        return new([times[0], .. inner, times[^1]], (early, time, late) => Splice((Curve)early, time, (Curve)late));
    }

    /// <summary>Roughness is the mean size of a step from one point to the next.</summary>
    private static (double Least, double Most, double Roughness) Summarize(Curve curve, int dimension)
    {
        double[] values = curve.ValueArray;
        var (least, most, steps) = (values[dimension], values[dimension], 0.0);
        for (int i = dimension + curve.Dimensions; i < values.Length; i += curve.Dimensions)
        {
            (least, most) = (Math.Min(least, values[i]), Math.Max(most, values[i]));
            steps += Math.Abs(values[i] - values[i - curve.Dimensions]);
        }

        return (least, most, steps / Math.Max(1, curve.Count - 1));
    }

    private static Curve? Splice(Curve early, double time, Curve late)
    {
        int kept = early.TimeArray.Count(own => own < time);
        int skipped = late.TimeArray.Count(own => own < time);
        int dimensions = early.Dimensions;
        double[] times = [.. early.TimeArray.AsSpan(0, kept), .. late.TimeArray.AsSpan(skipped)];
        double[] values =
        [
            .. early.ValueArray.AsSpan(0, kept * dimensions),
            .. late.ValueArray.AsSpan(skipped * dimensions),
        ];
        return times.Length == 0 ? null : new Curve(times, values, dimensions);
    }
}
