using System.Runtime.CompilerServices;
using FrechForest.Runtime;

namespace FrechForest.Spaces.Images;

/// <summary>
/// The ways to compare the images of one <see cref="ImagePyramid"/>, and how often each is drawn. A view is
/// <see cref="Whole"/>, or a packed rectangle of cells in one map. Saved models depend on what a view means, but not on
/// how views are drawn.
/// </summary>
internal sealed class ImageViews(ImagePyramid pyramid)
{
    public const long Whole = 0;

    // The most cells on a side of a window. A cell of edges has eight values, so fewer of them tell as much.
    private const int LongestSide = 8;
    private const int LongestSideOfEdges = 5;

    // A map with fewer cells says too little of where its edges lie to be an outline.
    private const int FewestCellsOfOutline = 9;

    // A draw picks one entry. The whole image is for faint patterns that are spread over all its pixels.
    private static readonly Family[] Mix =
    [
        .. Enumerable.Repeat(Family.WholeImage, 1),
        .. Enumerable.Repeat(Family.Outline, 6),
        .. Enumerable.Repeat(Family.Edges, 3),
        .. Enumerable.Repeat(Family.Brightness, 3),
    ];

    private readonly ImageMap[] _maps = pyramid.Maps;
    private readonly int[] _brightness = Lots(pyramid.Maps, map => !map.HoldsEdges);
    private readonly int[] _edges = Lots(pyramid.Maps, map => map.HoldsEdges);
    private readonly int[] _outlines = Lots(pyramid.Maps, IsOutline);

    private enum Family
    {
        WholeImage,
        Outline,
        Edges,
        Brightness,
    }

    /// <summary>An image that is too small for one family of views takes the next.</summary>
    public long Draw(RandomStream random)
    {
        Family family = Mix[random.Next(Mix.Length)];
        if (family == Family.WholeImage)
            return Whole;
        if (family == Family.Outline && _outlines.Length > 0)
        {
            int outline = _outlines[random.Next(_outlines.Length)];
            return new Rectangle(outline, 0, 0, _maps[outline].Width, _maps[outline].Height).Pack();
        }

        int[] lots = family != Family.Brightness && _edges.Length > 0 ? _edges : _brightness;
        int index = lots[random.Next(lots.Length)];
        ImageMap map = _maps[index];
        int longest = map.HoldsEdges ? LongestSideOfEdges : LongestSide;
        var (x, width) = DrawStretch(map.Width, longest, random);
        var (y, height) = DrawStretch(map.Height, longest, random);
        return new Rectangle(index, x, y, width, height).Pack();
    }

    public bool IsValid(long view) =>
        view == Whole
        || (
            Rectangle.Unpack(view) is { Width: > 0, Height: > 0 } cells
            && cells.Map < _maps.Length
            && cells.X + cells.Width <= _maps[cells.Map].Width
            && cells.Y + cells.Height <= _maps[cells.Map].Height
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ImageWindow WindowOf(long view)
    {
        if (view == Whole)
            return new ImageWindow(0, _maps[0].Length, Rows: 1, Stride: 0);
        var cells = Rectangle.Unpack(view);
        ImageMap map = _maps[cells.Map];
        int start = map.Start + (cells.Y * map.RowLength) + (cells.X * map.Depth);
        return new ImageWindow(start, cells.Width * map.Depth, cells.Height, map.RowLength);
    }

    public string Describe(long view)
    {
        if (view == Whole)
            return "whole image";
        var cells = Rectangle.Unpack(view);
        ImageMap map = _maps[cells.Map];
        string Pixels(int first, int count, int all) =>
            FormattableString.Invariant(
                $"{first * map.CellSize} to {Math.Min((first + count) * map.CellSize, all) - 1}"
            );
        string what = map switch
        {
            { EdgeScale: > 1 } => "broad edges",
            { EdgeScale: 1 } => "edges",
            { Depth: > 1 } => "colour",
            _ => "brightness",
        };
        string where =
            $"in x {Pixels(cells.X, cells.Width, _maps[0].Width)}, y {Pixels(cells.Y, cells.Height, _maps[0].Height)}";
        return map.CellSize == 1
            ? $"{what} {where}"
            : FormattableString.Invariant($"{what} {where}, blurred over {map.CellSize} pixels");
    }

    /// <summary>Whether a map of edges is coarse enough to be compared whole.</summary>
    private static bool IsOutline(ImageMap map) =>
        map is { HoldsEdges: true, Width: <= LongestSide, Height: <= LongestSide, Cells: >= FewestCellsOfOutline };

    /// <summary>Lists each wanted map as often as it should be drawn: a finer one has more places to look.</summary>
    private static int[] Lots(ImageMap[] maps, Func<ImageMap, bool> isWanted) =>
        [
            .. Enumerable
                .Range(0, maps.Length)
                .Where(index => isWanted(maps[index]))
                .SelectMany(index => Enumerable.Repeat(index, 1 + (int.Log2(maps[index].Cells) / 2))),
        ];

    /// <summary>
    /// A stretch that would overhang is pushed back in, so the border is seen as often as the middle.
    /// </summary>
    private static (int First, int Count) DrawStretch(int cells, int longest, RandomStream random)
    {
        int count = Math.Min(cells, 1 + random.Next(longest));
        return (Math.Clamp(random.Next(cells + count - 1) - count + 1, 0, cells - count), count);
    }

    /// <summary>
    /// Packed from the lowest bit: 4 bits each of width and height, 10 of the map, 22 each of x and y.
    /// </summary>
    private readonly record struct Rectangle(int Map, int X, int Y, int Width, int Height)
    {
        public static Rectangle Unpack(long view) =>
            new(
                Map: (int)(view >> 8) & 0x3FF,
                X: (int)(view >> 18) & 0x3FFFFF,
                Y: (int)(view >>> 40),
                Width: (int)view & 0xF,
                Height: (int)(view >> 4) & 0xF
            );

        public long Pack() => ((long)Y << 40) | ((long)X << 18) | ((long)Map << 8) | ((long)Height << 4) | (long)Width;
    }
}
