using FrechForest.ML.Drawings;
using FrechForest.Spaces;
using FrechForest.Spaces.Curves;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>
/// A curve over time, with a line for each dimension; or the path of a planar trajectory that came in one column.
/// </summary>
internal static class CurveDrawing
{
    private const int MostDimensions = 4;

    public static LineDrawing Of(CurveSource source, string time)
    {
        var (columns, dimensions) = (source.Columns, source.Dimensions);
        if (dimensions == 2 && columns.Length == 1)
        {
            return new LineDrawing(item =>
                [
                    [.. ((Curve)item).ValueArray.Chunk(2).Select(point => new Vertex(point[0], point[1]))],
                ]
            )
            {
                IsPlanar = true,
                Explanation = "Each trajectory is drawn as its path in the plane.",
            };
        }

        int[] shown = [.. Enumerable.Range(0, Math.Min(dimensions, MostDimensions))];
        LineDrawing Strip(int dimension) =>
            OverTime([dimension]) with
            {
                XTitle = dimension == shown[^1] ? time : null,
                YTitle = columns.Length == dimensions ? columns[dimension] : $"dimension {dimension + 1}",
            };
        return OverTime(shown) with
        {
            XTitle = time,
            YTitle = source.Name,
            Strips = dimensions == 1 ? [] : Array.ConvertAll(shown, Strip),
            Explanation =
                dimensions > MostDimensions
                    ? FormattableString.Invariant(
                        $"The first {MostDimensions} of {dimensions:N0} dimensions are drawn."
                    )
                    : "",
        };
    }

    private static LineDrawing OverTime(int[] dimensions) =>
        new(item => dimensions.Select(dimension => LineOf((Curve)item, dimension))) { IsOverTime = true };

    private static Vertex[] LineOf(Curve curve, int dimension) =>
        CurveChannels.Channel(curve, dimension) is { } channel
            ? [.. channel.TimeArray.Zip(channel.ValueArray, (time, value) => new Vertex(time, value))]
            : [];
}
