using FrechForest.Numerics;
using FrechForest.Storage;

namespace FrechForest.Ridge;

/// <summary>The way from the components that a ridge predicts to the coordinates of the labels' chart.</summary>
/// <param name="origin">The mean label.</param>
/// <param name="unit">The length of a component of 1.</param>
/// <param name="axes">A row for each component; null if the components are the coordinates.</param>
/// <param name="lowest">The least prediction of each coordinate.</param>
/// <param name="highest">The greatest.</param>
internal sealed class LabelBasis(double[] origin, double unit, Matrix<double>? axes, double[] lowest, double[] highest)
{
    private const double Largest = 4 * Limits.Magnitude;

    public int Components => axes?.Rows ?? origin.Length;

    public double Unit => unit;

    public static LabelBasis Load(ModelReader reader, int width)
    {
        var (origin, lowest, highest) = (reader.ReadDoubles(), reader.ReadDoubles(), reader.ReadDoubles());
        double unit = reader.ReadDouble(double.Epsilon, 2 * Largest, "the labels' unit");
        double[] axes = reader.ReadDoubles(magnitude: 2);
        ModelReader.Require(
            origin.Length == width && lowest.Length == width && highest.Length == width && axes.Length % width == 0,
            "the labels' basis does not fit their chart"
        );
        return new LabelBasis(
            origin,
            unit,
            axes.Length == 0 ? null : new(axes.Length / width, width, axes),
            lowest,
            highest
        );
    }

    public double[] CoordinatesOf(ReadOnlySpan<double> components)
    {
        double[] coordinates = [.. origin];
        if (axes is null)
            Spans.AddScaled(coordinates, components, unit);
        for (int k = 0; k < axes?.Rows; k++)
            Spans.AddScaled(coordinates, axes[k], unit * components[k]);

        // Only a damaged model gives NaN.
        for (int i = 0; i < coordinates.Length; i++)
            coordinates[i] = coordinates[i] > lowest[i] ? Math.Min(coordinates[i], highest[i]) : lowest[i];
        return coordinates;
    }

    public double[] CoordinatesOf(ReadOnlySpan<float> components) =>
        CoordinatesOf(Array.ConvertAll(components.ToArray(), value => (double)value));

    public void Save(ModelWriter writer)
    {
        writer.WriteDoubles(origin);
        writer.WriteDoubles(lowest);
        writer.WriteDoubles(highest);
        writer.WriteDouble(unit);
        writer.WriteDoubles(axes?.Data);
    }
}
