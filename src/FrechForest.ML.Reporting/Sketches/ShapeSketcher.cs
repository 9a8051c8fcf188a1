using FrechForest.Spaces;
using OxyPlot;

namespace FrechForest.ML.Reporting;

/// <summary>Landmarks joined into an outline, after a Procrustes fit.</summary>
internal sealed class ShapeSketcher : LineSketcher
{
    private readonly int _dimensions;
    private readonly double[] _reference;
    private readonly int[] _outline;

    public ShapeSketcher(int dimensions, IReadOnlyList<object> group)
        : base(group)
    {
        (_dimensions, _reference) = (dimensions, (double[])group[0]);

        // Landmarks are not always numbered along the outline. Then going round the centre is the shorter way.
        int[] numbered = [.. Enumerable.Range(0, _reference.Length / dimensions)];
        int[] around =
        [
            .. numbered.OrderBy(landmark => Math.Atan2(At(_reference, landmark).Y, At(_reference, landmark).X)),
        ];
        _outline = Perimeter(around) < Perimeter(numbered) ? around : numbered;
    }

    public override string Explanation =>
        "Shapes are moved, scaled and turned to fit each other"
        + (_dimensions == 2 ? "." : ", and seen along their third axis.");

    protected override bool IsPlanar => true;

    protected override bool HasAxes => false;

    // Fitting both to the reference would leave a gap that the distance does not count.
    public override void Compare(SvgCanvas canvas, OxyRect box, object observed, object predicted)
    {
        double[] target = Fit((double[])observed, _reference);
        base.Compare(canvas, box, new Fitted(target), new Fitted(Fit((double[])predicted, target)));
    }

    protected override IEnumerable<DataPoint[]> Lines(object item)
    {
        double[] shape = item is Fitted fitted ? fitted.Landmarks : Fit((double[])item, _reference);
        return
        [
            [.. _outline.Append(_outline[0]).Select(landmark => At(shape, landmark))],
        ];
    }

    private double[] Fit(double[] shape, double[] target)
    {
        var fitted = new double[shape.Length];
        if (_dimensions == 2)
            PlanarFit.Between(shape, target).AddTo(fitted, shape, 1);
        else
            SpatialFit.Between(shape, target).AddTo(fitted, shape, 1);

        // A fit shrinks a shape by as much as it differs, and a wholly unlike one to a point.
        return UnitVectors.TryNormalize(fitted) ? fitted : shape;
    }

    private DataPoint At(double[] shape, int landmark) =>
        new(shape[landmark * _dimensions], shape[(landmark * _dimensions) + 1]);

    private double Perimeter(int[] order) =>
        order
            .Select((landmark, i) => (At(_reference, landmark) - At(_reference, order[(i + 1) % order.Length])).Length)
            .Sum();

    private sealed record Fitted(double[] Landmarks);
}
