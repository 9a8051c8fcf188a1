using System.Buffers;

namespace FrechForest.Spaces.Images;

/// <summary>
/// The coordinates of an image: its brightness, halved again and again down to one cell, and then the edges of each of
/// those scales, halved likewise. Saved models depend on every detail of it.
/// </summary>
internal sealed class ImagePyramid
{
    // Finer maps of edges would take much memory, and have more places than a search could visit.
    private const int MostEdgeCells = 1024;

    // A smaller map is all border.
    private const int FewestCellsWithEdges = 16;

    private readonly PixelLayout _layout;
    private readonly Frame _frame;
    private readonly int _scales;

    /// <param name="layout">Where the pixels lie.</param>
    /// <param name="frame">One origin and unit for all pixels.</param>
    public ImagePyramid(PixelLayout layout, Frame frame)
    {
        (_layout, _frame) = (layout, frame);
        List<ImageMap> maps = [new(0, layout.Width, layout.Height, layout.Channels, CellSize: 1)];
        while (maps[^1].Cells > 1)
            maps.Add(maps[^1].Halved(maps[^1].End));
        _scales = maps.Count;
        for (int scale = 0; maps[scale].Cells >= FewestCellsWithEdges; scale++)
        {
            for (ImageMap edges = EdgesOf(maps[scale]); edges.Cells > 1; )
            {
                edges = edges.Halved(maps[^1].End);
                if (edges.Cells <= MostEdgeCells)
                    maps.Add(edges);
            }
        }

        Maps = [.. maps];
    }

    public PixelLayout Layout => _layout;

    public Frame Frame => _frame;

    /// <summary>The first is the image itself.</summary>
    public ImageMap[] Maps { get; }

    public int Length => Maps[^1].End;

    public void Embed(double[] image, Span<float> coordinates)
    {
        int next = 0;
        for (int y = 0; y < _layout.Height; y++)
        {
            for (int x = 0; x < _layout.Width; x++)
            {
                for (int color = 0; color < _layout.Channels; color++)
                    coordinates[next++] = (float)_frame.Place(image[_layout.SlotOf(x, y, color)], 0);
            }
        }

        ImageMap largest = EdgesOf(Maps[0]);
        float[] line = ArrayPool<float>.Shared.Rent(largest.RowLength);
        float[] edges = ArrayPool<float>.Shared.Rent(largest.Length);
        float[] halved = ArrayPool<float>.Shared.Rent(largest.Length);
        for (int scale = 1; scale < _scales; scale++)
        {
            ImageMap finer = Maps[scale - 1];
            ImageFilters.Halve(coordinates[finer.Start..], finer, coordinates[Maps[scale].Start..], line);
        }

        for (int scale = 0, kept = _scales; kept < Maps.Length; scale++)
        {
            ImageFilters.FindEdges(coordinates[Maps[scale].Start..], Maps[scale], edges);
            for (ImageMap map = EdgesOf(Maps[scale]); map.Cells > 1; )
            {
                ImageFilters.Halve(edges, map, halved, line);
                (map, edges, halved) = (map.Halved(0), halved, edges);
                if (map.Cells <= MostEdgeCells)
                    TakeRoots(edges, coordinates[Maps[kept].Start..Maps[kept++].End]);
            }
        }

        foreach (float[] rented in (ReadOnlySpan<float[]>)[line, edges, halved])
            ArrayPool<float>.Shared.Return(rented);
    }

    private static ImageMap EdgesOf(ImageMap brightness) =>
        brightness with
        {
            Depth = ImageFilters.Directions,
            EdgeScale = brightness.CellSize,
        };

    /// <summary>The root makes the presence of an edge count for more than its contrast.</summary>
    private static void TakeRoots(ReadOnlySpan<float> strengths, Span<float> roots)
    {
        for (int i = 0; i < roots.Length; i++)
            roots[i] = MathF.Sqrt(Math.Abs(strengths[i]));
    }
}
