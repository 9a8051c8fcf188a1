using FrechForest.ML.Drawings;
using FrechForest.ML.Kinds.Points;
using FrechForest.Spaces;
using FrechForest.Spaces.Distributions;
using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Distributions;

/// <summary>A distribution on the line, as a sample, a histogram or quantiles.</summary>
internal sealed class DistributionBinding(string column, DistributionLayout form) : PointBinding(column)
{
    public override string KindName => "distribution";

    protected override bool IsSample => form.Kind == DistributionKind.Samples;

    protected override bool HasUnits => form.Kind != DistributionKind.Histogram;

    /// <summary>A mean is finer than a histogram's bins, and coarser than a very large sample.</summary>
    protected override bool DecodingMovesPoints => Space!.Dimension != Space.DecodedLength;

    public static PointBinding LoadSettings(ModelReader reader) =>
        LoadSettings(reader, (name, _, _) => new DistributionBinding(name, LoadForm(reader)));

    /// <summary>A histogram as its density, and a sample or quantiles as the distribution function.</summary>
    public override Drawing Describe(object example) =>
        new LineDrawing(item =>
            [
                [.. Vertices((double[])item)],
            ]
        )
        {
            XTitle = "value",
            YTitle = form.Kind == DistributionKind.Histogram ? "density" : "share below",
            MarksVertices = form.Kind == DistributionKind.Quantiles,
            Anchors = [new Vertex(double.NaN, 0)],
        };

    protected override PointSpace CreateSpace(int slotCount) =>
        new DistributionSpace(form, IsSample && Layout.IsVariable ? 0 : slotCount);

    protected override void SaveOptions(ModelWriter writer)
    {
        base.SaveOptions(writer);
        writer.WriteInteger((int)form.Kind);
        writer.WriteDoubles(form.Knots);
    }

    private static DistributionLayout LoadForm(ModelReader reader)
    {
        DistributionKind kind = reader.ReadEnum<DistributionKind>();
        double[] knots = reader.ReadDoubles();
        return kind switch
        {
            DistributionKind.Histogram => DistributionLayout.Histogram(knots),
            DistributionKind.Quantiles => DistributionLayout.Quantiles(knots),
            _ => DistributionLayout.Samples,
        };
    }

    private IEnumerable<Vertex> Vertices(double[] slots) =>
        form.Kind switch
        {
            DistributionKind.Histogram => slots.SelectMany(TopOfBar),
            DistributionKind.Quantiles => slots.Zip(form.Knots, (quantile, level) => new Vertex(quantile, level)),
            _ => slots.Select((value, rank) => new Vertex(value, (rank + 0.5) / slots.Length)),
        };

    private Vertex[] TopOfBar(double mass, int bin)
    {
        double density = mass / (form.Knots[bin + 1] - form.Knots[bin]);
        return [new(form.Knots[bin], density), new(form.Knots[bin + 1], density)];
    }
}
