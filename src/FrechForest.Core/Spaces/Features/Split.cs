namespace FrechForest.Spaces.Features;

/// <summary>
/// A Voronoi split: an object goes to the side of the nearer of two representatives, and left on a tie.
/// </summary>
internal struct Split
{
    /// <summary>
    /// Distances within this fraction of each other are a tie. Without it rounding would decide the many exact ties of
    /// discrete data, and so would a change of units.
    /// </summary>
    public const float TieTolerance = 2e-5f;

    /// <summary>How the feature compares its objects here. Only the feature can read it.</summary>
    public long View;

    public int Feature;

    /// <summary>
    /// An index into the feature's objects or, when negative, the complement of an index into the tree's centres.
    /// </summary>
    public int Left;

    /// <inheritdoc cref="Left"/>
    public int Right;

    public bool MissingGoesRight;

    public static bool IsNearerRight(float toLeft, float toRight) => toRight < toLeft * (1 - TieTolerance);
}
