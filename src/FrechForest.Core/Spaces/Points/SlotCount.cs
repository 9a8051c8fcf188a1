namespace FrechForest.Spaces.Points;

internal static class SlotCount
{
    /// <exception cref="InvalidObjectException">There are more or fewer slots than expected.</exception>
    public static void Require(ReadOnlySpan<double> slots, int expected)
    {
        if (slots.Length != expected)
            throw new InvalidObjectException($"it has {slots.Length} slots where {expected} are expected");
    }
}
