using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.Spaces.Scalars;

/// <summary>A number as itself, and as ramps between its quantiles, whose sums are the linear splines.</summary>
/// <param name="sample">Gives some training values, none missing.</param>
internal sealed class ScalarCoordinates(Func<double[]> sample) : CoordinateSource
{
    private const int SampledValues = 2048;
    private const int FewestRamps = 4;
    private const int MostRamps = 24;

    public static ScalarCoordinates Of(double[] values) =>
        new(() =>
        {
            double[] present = Array.FindAll(values, value => !double.IsNaN(value));
            double[] some = [.. present.Where((_, i) => i % (1 + (present.Length / SampledValues)) == 0)];

            // A sample can miss the few values that differ.
            return some.Length == present.Length ? some : [.. some, present.Min(), present.Max()];
        });

    public override bool IsNarrow => true;

    public override IEnumerable<CoordinateMap> Fit(CoordinateRequest request)
    {
        double[] sorted = sample();
        Array.Sort(sorted);
        if (sorted.Length == 0 || sorted[0] == sorted[^1])
            yield break;
        double median = sorted[sorted.Length / 2];
        double[] deviations = [.. sorted.Select(value => Math.Abs(value - median)).Where(gap => gap > 0).Order()];
        double unit = Math.Max(deviations[deviations.Length / 2], 1e-290);
        yield return new Value(request.Feature, new Frame([median], 1 / unit));

        int ramps = Math.Min(request.PatternWidth, MostRamps);
        if (ramps < FewestRamps)
            yield break;
        double[] knots =
        [
            .. Enumerable.Range(0, ramps + 1).Select(k => sorted[k * (sorted.Length - 1) / ramps]).Distinct(),
        ];
        if (knots.Length > 2)
            yield return new Ramps(request.Feature, knots);
    }

    public override CoordinateMap Load(ModelReader reader, int feature, CoordinateSource[] sources)
    {
        if (!reader.ReadBool())
            return new Value(feature, Frame.Load(reader, 1));
        double[] knots = reader.ReadDoubles();
        ModelReader.Require(
            knots.Length > 1 && knots.Zip(knots.Skip(1)).All(pair => pair.First < pair.Second),
            "the knots of a spline do not increase"
        );
        return new Ramps(feature, knots);
    }

    private sealed class Value(int feature, Frame frame) : CoordinateMap(feature)
    {
        public override CoordinateRole Role => CoordinateRole.Plain;

        public override int Width => 1;

        public override CoordinateWriter CreateWriter() =>
            (row, coordinates) =>
            {
                double value = row[Features[0]].As<double>();
                coordinates[0] = double.IsNaN(value) ? float.NaN : (float)frame.Place(value, 0);
                return 0;
            };

        public override void Save(ModelWriter writer)
        {
            writer.WriteBool(false);
            frame.Save(writer);
        }
    }

    /// <summary>
    /// Each ramp rises from 0 to 1 between two knots, so a penalty on the ramps is one on the slope. Beyond the outer
    /// knots all move together, which continues the overall trend.
    /// </summary>
    private sealed class Ramps(int feature, double[] knots) : CoordinateMap(feature)
    {
        public override CoordinateRole Role => CoordinateRole.Pattern;

        public override int Width => knots.Length - 1;

        public override CoordinateWriter CreateWriter() =>
            (row, coordinates) =>
            {
                double value = row[Features[0]].As<double>();
                double excess = value - Math.Clamp(value, knots[0], knots[^1]);
                double trend = Math.Clamp(excess / (knots[^1] - knots[0]), -1, 1);
                for (int k = 0; k < coordinates.Length; k++)
                    coordinates[k] = (float)(trend + Math.Clamp((value - knots[k]) / (knots[k + 1] - knots[k]), 0, 1));
                return 0;
            };

        public override void Save(ModelWriter writer)
        {
            writer.WriteBool(true);
            writer.WriteDoubles(knots);
        }
    }
}
