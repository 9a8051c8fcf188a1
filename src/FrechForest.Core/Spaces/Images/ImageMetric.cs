namespace FrechForest.Spaces;

/// <summary>A distance between images.</summary>
public enum ImageMetric
{
    /// <summary>
    /// Pixel by pixel. Each split of a feature looks at a view of its own: a window of the brightness or of the edges,
    /// at one of several scales.
    /// </summary>
    Euclidean = 0,

    /// <summary>How far the grey mass has to move, along a fixed set of directions. For features only.</summary>
    SlicedWasserstein = 1,

    /// <summary>Pixel by pixel over the whole image at every split, as in the paper.</summary>
    WholeImage = 2,
}
