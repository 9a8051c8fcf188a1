using FrechForest.Storage;

namespace FrechForest.Spaces;

/// <summary>
/// An origin and a unit taken from the data. The kernels work in floats, which would lose a large offset's digits and
/// overflow on the squares of 1e30; in this frame they do neither. Medians keep an outlier from setting it.
/// </summary>
internal sealed class Frame(double[] origin, double scale)
{
    private const int SampledValues = 4096;

    // Squares of this, added up over the longest vector, stay finite as floats.
    private const double LargestCoordinate = 1e15;

    public double[] Origin => origin;

    /// <summary>
    /// Fits to arrays that each hold one or more points of <paramref name="width"/> coordinates; NaN is ignored.
    /// </summary>
    public static Frame Fit(IReadOnlyList<double[]> arrays, int width)
    {
        int stride = 1 + (arrays.Count / 256);
        var origin = new double[width];
        var deviations = new List<double>();
        var values = new List<double>();
        for (int coordinate = 0; coordinate < width; coordinate++)
        {
            values.Clear();
            Sample(arrays, coordinate, width, stride, values);
            if (values.Count == 0)
                Sample(arrays, coordinate, width, 1, values);
            double center = origin[coordinate] = Median(values);
            deviations.AddRange(
                values
                    .Select(value => Math.Abs(value - center))
                    .Where(deviation => deviation > 0)
                    .Order()
                    .Where((_, rank) => rank % (1 + (width / 16)) == 0)
            );
        }

        double spread = deviations.Count > 0 ? Median(deviations) : LargestDeviation(arrays, origin);
        return new Frame(origin, spread > 1e-290 ? 1 / spread : 1);
    }

    public static Frame Load(ModelReader reader, int width)
    {
        double[] origin = reader.ReadDoubles(magnitude: double.MaxValue);
        ModelReader.Require(origin.Length == width, "an origin has the wrong length");
        return new Frame(origin, reader.ReadDouble(double.Epsilon, double.MaxValue, "a scale"));
    }

    public double Place(double value, int coordinate) =>
        double.ClampNative((value - origin[coordinate]) * scale, -LargestCoordinate, LargestCoordinate);

    public void Save(ModelWriter writer)
    {
        writer.WriteDoubles(origin);
        writer.WriteDouble(scale);
    }

    private static void Sample(
        IReadOnlyList<double[]> arrays,
        int coordinate,
        int width,
        int stride,
        List<double> values
    )
    {
        int perArray = Math.Max(1, SampledValues * stride / Math.Max(1, arrays.Count));
        for (int index = 0; index < arrays.Count; index += stride)
        {
            double[] array = arrays[index];
            int step = width * (1 + (array.Length / width / (perArray + 1)));
            for (int i = coordinate; i < array.Length; i += step)
            {
                if (!double.IsNaN(array[i]))
                    values.Add(array[i]);
            }
        }
    }

    private static double LargestDeviation(IReadOnlyList<double[]> arrays, double[] origin) =>
        arrays
            .SelectMany(array => array.Select((value, i) => Math.Abs(value - origin[i % origin.Length])))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();

    private static double Median(List<double> values)
    {
        values.Sort();
        return values.Count == 0 ? 0 : values[values.Count / 2];
    }
}
