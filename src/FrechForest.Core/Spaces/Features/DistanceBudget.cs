namespace FrechForest.Spaces.Features;

/// <summary>The memory that tables of distances between training rows may take in all.</summary>
internal sealed class DistanceBudget(long bytes)
{
    /// <summary>Reserves a table if it fits and is cheaper to fill than the distances it would save.</summary>
    public bool TryReserve(int rows, double distancesPerRow)
    {
        long needed = (long)rows * rows * sizeof(float);
        if (needed > bytes || distancesPerRow < rows / 2.0)
            return false;
        bytes -= needed;
        return true;
    }
}
