using FrechForest.Spaces;
using OxyPlot;

namespace FrechForest.ML.Reporting;

/// <summary>A histogram as its density, and a sample or quantiles as the distribution function.</summary>
internal sealed class DistributionSketcher(DistributionLayout layout, IReadOnlyList<object> group) : LineSketcher(group)
{
    protected override bool MarksPoints => layout.Kind == DistributionKind.Quantiles;

    protected override (string? X, string? Y) Titles =>
        ("value", layout.Kind == DistributionKind.Histogram ? "density" : "share below");

    protected override IEnumerable<DataPoint> Reach(object item) =>
        base.Reach(item).Append(new DataPoint(double.NaN, 0));

    protected override IEnumerable<DataPoint[]> Lines(object item)
    {
        var (slots, knots) = ((double[])item, layout.Knots);
        IEnumerable<DataPoint> points = layout.Kind switch
        {
            DistributionKind.Histogram => slots.SelectMany(
                (mass, bin) =>
                    knots[bin..(bin + 2)].Select(edge => new DataPoint(edge, mass / (knots[bin + 1] - knots[bin])))
            ),
            DistributionKind.Quantiles => slots.Zip(knots, (quantile, level) => new DataPoint(quantile, level)),
            _ => slots.Select((value, rank) => new DataPoint(value, (rank + 0.5) / slots.Length)),
        };
        return
        [
            [.. points],
        ];
    }
}
