using FrechForest.ML.Drawings;
using FrechForest.Spaces.Points;
using FrechForest.Spaces.Shapes;

namespace FrechForest.ML.Kinds.Shapes;

/// <summary>Landmarks joined into an outline, after a Procrustes fit to a reference shape.</summary>
internal sealed class ShapeOutline(int dimensions, double[] reference)
{
    public LineDrawing Describe()
    {
        // Landmarks are not always numbered along the outline. Then going round the centre is the shorter way.
        int[] numbered = [.. Enumerable.Range(0, reference.Length / dimensions)];
        int[] around =
        [
            .. numbered.OrderBy(landmark => Math.Atan2(At(reference, landmark).Y, At(reference, landmark).X)),
        ];
        int[] order = Perimeter(around) < Perimeter(numbered) ? around : numbered;
        return new LineDrawing(item => [Outline(item, order)])
        {
            IsPlanar = true,
            HasAxes = false,
            Align = Align,
            Explanation =
                "Shapes are moved, scaled and turned to fit each other"
                + (dimensions == 2 ? "." : ", and seen along their third axis."),
        };
    }

    /// <summary>Fitting both to the reference would leave a gap that the distance does not count.</summary>
    private (object Observed, object Predicted) Align(object observed, object predicted)
    {
        double[] target = Fit((double[])observed, reference);
        return (new Fitted(target), new Fitted(Fit((double[])predicted, target)));
    }

    private Vertex[] Outline(object item, int[] order)
    {
        double[] shape = item is Fitted fitted ? fitted.Landmarks : Fit((double[])item, reference);
        return [.. order.Append(order[0]).Select(landmark => At(shape, landmark))];
    }

    private double[] Fit(double[] shape, double[] target)
    {
        var fitted = new double[shape.Length];
        if (dimensions == 2)
            PlanarFit.Between(shape, target).AddTo(fitted, shape, 1);
        else
            SpatialFit.Between(shape, target).AddTo(fitted, shape, 1);

        // A fit shrinks a shape by as much as it differs, and a wholly unlike one to a point.
        return UnitVectors.TryNormalize(fitted) ? fitted : shape;
    }

    private Vertex At(double[] shape, int landmark) =>
        new(shape[landmark * dimensions], shape[(landmark * dimensions) + 1]);

    private double Perimeter(int[] order)
    {
        Vertex[] outline = [.. order.Append(order[0]).Select(landmark => At(reference, landmark))];
        return outline.Zip(outline.Skip(1), (from, to) => double.Hypot(to.X - from.X, to.Y - from.Y)).Sum();
    }

    private sealed record Fitted(double[] Landmarks);
}
