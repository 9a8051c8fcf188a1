namespace FrechForest.Spaces.Features;

/// <summary>
/// A map whose coordinates are nearly all 0, and are listed instead of written. They come scaled to a mean squared
/// length of one, as those of a level are.
/// </summary>
internal abstract class SparseCoordinateMap(int feature) : CoordinateMap(feature)
{
    public sealed override CoordinateRole Role => CoordinateRole.Level;

    public abstract IEnumerable<(int Index, float Value)> NonZeros(FeatureValue value);

    public sealed override CoordinateWriter CreateWriter() =>
        (_, _) => throw new NotSupportedException("Sparse coordinates are listed, not written.");
}
