using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Points;

/// <summary>Many new objects as float coordinates, which <see cref="Window"/>s divide.</summary>
/// <param name="representatives">The coordinates of the model's representatives.</param>
internal abstract class EmbeddedBlock<T>(PointTable representatives) : QueryBlock
    where T : class
{
    private readonly WindowDivider _divider = new(representatives.Width);
    private PointTable _ownPoints = new(0, representatives.Width);

    public override long BytesPerRow => sizeof(float) * (long)representatives.Stride;

    protected PointTable Points { get; private set; } = new(0, representatives.Width);

    public override void ReserveCoordinates(int rows, QueryBlock? partner)
    {
        if (partner is null && _ownPoints.Count < rows)
            _ownPoints = new PointTable(rows, representatives.Width);
        Points = ((EmbeddedBlock<T>?)partner ?? this)._ownPoints;
    }

    public override void Embed(ReadOnlySpan<FeatureValue> rows, int firstRow)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            if (rows[row].As<T>() is { } item)
                Embed(item, Points[firstRow + row]);
        }
    }

    /// <summary>The coordinates are all that a window needs.</summary>
    public override void Load(ReadOnlySpan<FeatureValue> rows) { }

    protected abstract void Embed(T item, Span<float> coordinates);

    protected void Expect(Window window, in Split split)
    {
        representatives.Expect(split.Left, window);
        representatives.Expect(split.Right, window);
    }

    protected void Divide(Window window, in Split split, ReadOnlySpan<int> rows, Partition sides) =>
        _divider.Divide(window, Points, representatives[split.Left], representatives[split.Right], rows, sides);
}
