namespace FrechForest.Numerics;

internal static class Segment
{
    /// <summary>
    /// The point at a share of the way. Unlike <c>double.Lerp</c>, it rounds alike on every processor.
    /// </summary>
    public static double At(double start, double end, double share) => (start * (1 - share)) + (end * share);
}
