using FrechForest.Spaces.Curves.Coordinates;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.Spaces.Curves;

/// <summary>
/// Feature curves compared time by time, after interpolation onto a grid taken from the training curves.
/// </summary>
internal sealed class GridCurveFeature(double[] grid, Frame frame, Curve?[] curves)
    : EmbeddedFeature<Curve>(curves, Curve.Equality)
{
    public override int DefaultCandidates => 5;

    public double[] Grid => grid;

    protected override int Width => grid.Length * frame.Origin.Length;

    public static GridCurveFeature Fit(Curve?[] curves, int dimensions)
    {
        Curve[] present = [.. curves.OfType<Curve>()];
        double[] grid = TimeGrid.Fit(present, fewestIrregular: 16, most: Limits.Slots / dimensions).Times;
        return new GridCurveFeature(
            grid,
            Frame.Fit([.. present.Select(curve => curve.ValueArray)], dimensions),
            curves
        );
    }

    public static GridCurveFeature Load(ModelReader reader, Curve[] curves, int dimensions)
    {
        double[] grid = CurveCodec.ReadGrid(reader, Limits.Slots / dimensions);
        reader.Reserve((long)grid.Length * dimensions * (curves.Length + 1));
        return new GridCurveFeature(grid, Frame.Load(reader, dimensions), curves);
    }

    /// <summary>The weighted mean of curves interpolated onto a grid.</summary>
    public static Curve MeanOnGrid(double[] grid, Curve[] curves, double[] weights)
    {
        double[][] sampled = Array.ConvertAll(curves, curve => curve.Sample(grid));
        return new Curve(grid, new EuclideanSpace(sampled[0].Length).Mean(sampled, weights), curves[0].Dimensions);
    }

    public override CoordinateSource CreateCoordinates() => new CurveCoordinates(Items, frame.Origin.Length);

    public override Feature Over(IReadOnlyList<object> items) => new GridCurveFeature(grid, frame, Unbox(items));

    public override object Center(ReadOnlySpan<int> rows, double[] weights)
    {
        var (chosen, shares) = Gather(rows, weights);
        return MeanOnGrid(grid, chosen, shares);
    }

    public override void SaveParameters(ModelWriter writer)
    {
        writer.WriteDoubles(grid);
        frame.Save(writer);
    }

    protected override void Embed(Curve item, Span<float> coordinates)
    {
        double[] values = CurveBins.Resample(item, grid);
        for (int i = 0; i < values.Length; i++)
            coordinates[i] = (float)frame.Place(values[i], i % item.Dimensions);
    }
}
