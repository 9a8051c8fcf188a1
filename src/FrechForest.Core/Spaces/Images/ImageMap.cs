namespace FrechForest.Spaces.Images;

/// <summary>One grid of an <see cref="ImagePyramid"/>. Its cells lie row by row, each with all its values.</summary>
/// <param name="Start">Its first coordinate in the pyramid.</param>
/// <param name="Width">The cells in a row.</param>
/// <param name="Height">The rows.</param>
/// <param name="Depth">The values in a cell: colours, or directions of edges.</param>
/// <param name="CellSize">The side of a cell, in pixels.</param>
/// <param name="EdgeScale">The size in pixels at which its edges were found; 0 if it holds brightness.</param>
internal sealed record ImageMap(int Start, int Width, int Height, int Depth, int CellSize, int EdgeScale = 0)
{
    public bool HoldsEdges => EdgeScale > 0;

    public int Cells => Width * Height;

    public int RowLength => Width * Depth;

    public int Length => Cells * Depth;

    public int End => Start + Length;

    /// <summary>The map with cells of twice the side.</summary>
    public ImageMap Halved(int start) => new(start, (Width + 1) / 2, (Height + 1) / 2, Depth, 2 * CellSize, EdgeScale);
}
