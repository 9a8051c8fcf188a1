using FrechForest.ML.Columns;
using FrechForest.ML.Data;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>Where a curve is read from.</summary>
/// <param name="Columns">One column of interleaved points, or a column for each dimension.</param>
/// <param name="Dimensions">The number of values at each time.</param>
/// <param name="TimeColumn">The column of times. Without one, time is the index of a point.</param>
/// <param name="Layout">That of the one column in training; variable if there are several.</param>
/// <param name="Stretch">The times that are read.</param>
internal sealed record CurveSource(
    string[] Columns,
    int Dimensions,
    string? TimeColumn,
    SlotLayout Layout,
    Stretch Stretch
)
{
    /// <summary>In models of format version 1, a gap in one channel removes that time from all of them.</summary>
    public bool DropsPartialPoints { get; init; }

    public string Name => string.Join('+', Columns);

    /// <summary>Whether the schema alone shows that all rows lie on one grid.</summary>
    public bool HasFixedSlots => TimeColumn is null && !Layout.IsVariable;

    /// <summary>The number of fixed slots that lie in the stretch; 0 where that is not known.</summary>
    public int SlotsInStretch =>
        HasFixedSlots
            ? Dimensions * Enumerable.Range(0, Layout.Size / Dimensions).Count(point => Stretch.Holds(point))
            : 0;
}
