using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Points;

/// <summary>Many new objects as float coordinates, which <see cref="Window"/>s divide.</summary>
/// <param name="representatives">The coordinates of the model's representatives.</param>
internal abstract class EmbeddedBlock<T>(PointTable representatives) : QueryBlock
    where T : class
{
    private readonly WindowDivider _divider = new(representatives.Width);

    public override long BytesPerRow => sizeof(float) * (long)representatives.Stride;

    protected PointTable Points { get; private set; } = new(0, representatives.Width);

    public override void Load(ReadOnlySpan<FeatureValue> rows)
    {
        if (Points.Count < rows.Length)
            Points = new PointTable(rows.Length, representatives.Width);
        for (int row = 0; row < rows.Length; row++)
        {
            if (rows[row].As<T>() is { } item)
                Embed(item, Points[row]);
        }
    }

    protected abstract void Embed(T item, Span<float> coordinates);

    protected void Expect(Window window, in Split split)
    {
        representatives.Expect(split.Left, window);
        representatives.Expect(split.Right, window);
    }

    protected void Divide(Window window, in Split split, ReadOnlySpan<int> rows, Partition sides) =>
        _divider.Divide(window, Points, representatives[split.Left], representatives[split.Right], rows, sides);
}
