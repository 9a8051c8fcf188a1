namespace FrechForest.ML.Drawings;

/// <summary>A point of a line. NaN breaks the line.</summary>
internal readonly record struct Vertex(double X, double Y);

/// <summary>Objects that are lines or outlines, and so can be overlaid.</summary>
/// <param name="Lines">The lines of one object.</param>
internal sealed record LineDrawing(Func<object, IEnumerable<Vertex[]>> Lines) : Drawing
{
    public string? XTitle { get; init; }

    public string? YTitle { get; init; }

    /// <summary>Whether X is time, so that a stretch of it can be shaded and a band drawn along it.</summary>
    public bool IsOverTime { get; init; }

    /// <summary>Whether both axes are lengths, which must be drawn to one scale.</summary>
    public bool IsPlanar { get; init; }

    /// <summary>Whether the coordinates mean something to the reader.</summary>
    public bool HasAxes { get; init; } = true;

    /// <summary>Whether the vertices are observations, which deserve dots.</summary>
    public bool MarksVertices { get; init; } = true;

    /// <summary>
    /// Points that the axes hold whatever the objects are. A NaN coordinate asks nothing of its axis.
    /// </summary>
    public Vertex[] Anchors { get; init; } = [];

    /// <summary>A faint line behind the objects, such as a dial.</summary>
    public Vertex[] Guide { get; init; } = [];

    /// <summary>
    /// For an object whose parts have unlike units: a drawing of each, to be stacked where there is room.
    /// </summary>
    public LineDrawing[] Strips { get; init; } = [];

    /// <summary>
    /// Moves an observed and a predicted object onto each other, where their distance ignores position.
    /// </summary>
    public Func<object, object, (object Observed, object Predicted)> Align { get; init; } = (a, b) => (a, b);

    /// <summary>An array of numbers, slot by slot.</summary>
    public static LineDrawing BySlot { get; } =
        new(item =>
            [
                [.. NumbersOf(item).Select((value, slot) => new Vertex(slot, value))],
            ]
        )
        {
            XTitle = "slot",
        };

    private static IEnumerable<double> NumbersOf(object item) =>
        item is float[] floats ? floats.Select(value => (double)value) : (double[])item;
}
