namespace FrechForest.Spaces;

/// <summary>A distance between images.</summary>
public enum ImageMetric
{
    /// <summary>Pixel by pixel, as in the paper.</summary>
    Euclidean = 0,

    /// <summary>How far the grey mass has to move, along a fixed set of directions. For features only.</summary>
    SlicedWasserstein = 1,
}
