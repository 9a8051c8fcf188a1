namespace FrechForest.Spaces.Features;

/// <summary>The Voronoi split of two numbers, which lies halfway between them.</summary>
internal readonly struct Threshold(double left, double right)
{
    // Only the sign of the direction is used, because a product of two tiny differences would underflow.
    private readonly double _direction = (right > left ? 1 : 0) - (right < left ? 1 : 0);
    private readonly double _halfway = Math.Abs(right - left) * (0.5 + Split.TieTolerance);

    public bool IsPassedBy(double value) => (value - left) * _direction > _halfway;
}
