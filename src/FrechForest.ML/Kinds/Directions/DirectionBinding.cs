using FrechForest.ML.Data;
using FrechForest.ML.Drawings;
using FrechForest.ML.Kinds.Points;
using FrechForest.Spaces.Directions;
using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Directions;

/// <summary>An angle, or a vector whose length is ignored.</summary>
internal sealed class DirectionBinding(string column) : PointBinding(column)
{
    private const int DialSteps = 48;

    public override string KindName => "direction";

    public static PointBinding LoadSettings(ModelReader reader) =>
        LoadSettings(reader, (name, _, _) => new DirectionBinding(name));

    /// <summary>A direction in the plane is a hand on a dial.</summary>
    public override Drawing Describe(object example) =>
        ((double[])example).Length > 2
            ? LineDrawing.BySlot
            : new LineDrawing(item =>
                [
                    [new Vertex(0, 0), OnDial(AngleOf((double[])item))],
                ]
            )
            {
                IsPlanar = true,
                HasAxes = false,
                Anchors = [new(-1, -1), new(1, 1)],
                Guide = [.. Enumerable.Range(0, DialSteps + 1).Select(step => OnDial(step * Math.Tau / DialSteps))],
                Explanation = "Angle 0 points right, and angles grow anticlockwise.",
            };

    protected override void CheckType(InputColumn input) =>
        input.Require(input.IsNumeric, "an angle or a vector of numbers");

    protected override PointSpace CreateSpace(int slotCount) => new DirectionSpace(slotCount);

    private static double AngleOf(double[] slots) => slots.Length == 1 ? slots[0] : Math.Atan2(slots[1], slots[0]);

    private static Vertex OnDial(double angle) => new(Math.Cos(angle), Math.Sin(angle));
}
