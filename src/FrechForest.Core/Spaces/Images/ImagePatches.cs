using System.Runtime.Intrinsics;
using FrechForest.Numerics;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.Spaces.Images;

/// <summary>
/// Patches of training images as filters, after Coates, Lee and Ng (2011). A coordinate is the root of a filter's mean
/// positive response in one cell of a coarse grid, so it bears small shifts.
/// </summary>
/// <param name="feature">The feature.</param>
/// <param name="thumbnail">What the filters slide over.</param>
/// <param name="cells">The grid's cells along each side.</param>
/// <param name="filters">A row for each pixel of a patch, and a column for each filter.</param>
internal sealed class ImagePatches(int feature, Thumbnail thumbnail, int cells, Matrix<float> filters)
    : CoordinateMap(feature)
{
    private const int Side = 5;
    private const int MostCells = 6;
    private const int MostFilters = 128;
    private const int MostChannels = 16;
    private const int DrawsForContrast = 4;

    public override CoordinateRole Role => CoordinateRole.Pattern;

    public override int Width => cells * cells * filters.Columns;

    /// <summary>Null if the image is too small, or the request leaves no room.</summary>
    public static ImagePatches? Fit(Thumbnail thumbnail, double[][] images, CoordinateRequest request)
    {
        int roomForCells = (int)Math.Sqrt(request.PatternWidth / (2.0 * SlidingFilters.Lanes));
        int cells = Math.Min(MostCellsIn(thumbnail), roomForCells);
        if (cells < 1)
            return null;
        int count =
            Math.Min(request.PatternWidth / (cells * cells), MostFilters) / SlidingFilters.Lanes * SlidingFilters.Lanes;
        int[] taps = TapsOf(thumbnail);
        var filters = new Matrix<float>(taps.Length, count);
        var pixels = new float[thumbnail.Size];
        RandomStream random = request.CreateRandom();
        for (int filter = 0; filter < count; filter++)
        {
            thumbnail.Draw(images[random.Next(images.Length)], pixels);

            // Much of an image is often blank.
            double[] patch = Enumerable
                .Range(0, DrawsForContrast)
                .Select(_ => CutPatch(thumbnail, pixels, taps, random))
                .MaxBy(drawn => Spans.Dot(drawn, drawn))!;
            double length = Math.Sqrt(Spans.Dot(patch, patch));
            for (int tap = 0; length > 0 && tap < taps.Length; tap++)
                filters[tap, filter] = (float)(patch[tap] / length);
        }

        return new ImagePatches(request.Feature, thumbnail, cells, filters);
    }

    public static ImagePatches Load(ModelReader reader, int feature, Thumbnail thumbnail)
    {
        int cells = reader.ReadInteger(1, MostCellsIn(thumbnail), "the cells of an image");
        int count =
            SlidingFilters.Lanes * reader.ReadInteger(1, MostFilters / SlidingFilters.Lanes, "the filters of an image");
        int taps = Side * Side * thumbnail.Layout.Channels;
        return new ImagePatches(
            feature,
            thumbnail,
            cells,
            new Matrix<float>(taps, count, reader.ReadFloats(taps * count))
        );
    }

    public override CoordinateWriter CreateWriter()
    {
        int[] taps = TapsOf(thumbnail);
        var pixels = new float[thumbnail.Size + SlidingFilters.Overrun];
        var buffer = new Vector512<float>[(thumbnail.Width * thumbnail.Height) + SlidingFilters.Overrun];

        // The image is taken as one long row. Positions at which a patch wraps round are in no cell.
        int positions = ((thumbnail.Height - Side + 1) * thumbnail.Width) - Side + 1;
        return (row, coordinates) =>
        {
            if (row[Features[0]].As<double[]>() is not { } image)
            {
                coordinates.Fill(float.NaN);
                return 0;
            }

            thumbnail.Draw(image, pixels);
            for (int first = 0; first < filters.Columns; first += SlidingFilters.Lanes)
            {
                ReadOnlySpan<Vector512<float>> responses = SlidingFilters.Respond<ProductRule>(
                    filters,
                    first,
                    taps,
                    pixels,
                    positions,
                    buffer
                );
                for (int cell = 0; cell < cells * cells; cell++)
                    Pool(responses, cell % cells, cell / cells)
                        .CopyTo(coordinates[((cell * filters.Columns) + first)..]);
            }

            return 0;
        };
    }

    public override void Save(ModelWriter writer)
    {
        writer.WriteBool(true);
        thumbnail.Save(writer);
        writer.WriteInteger(cells);
        writer.WriteInteger(filters.Columns / SlidingFilters.Lanes);
        writer.WriteFloats(filters.Data);
    }

    private static int MostCellsIn(Thumbnail thumbnail) =>
        thumbnail.Layout.Channels > MostChannels
            ? 0
            : Math.Min(Math.Min(thumbnail.Width, thumbnail.Height) - Side + 1, MostCells);

    private static int[] TapsOf(Thumbnail thumbnail) =>
        [
            .. from channel in Enumerable.Range(0, thumbnail.Layout.Channels)
            from y in Enumerable.Range(0, Side)
            from x in Enumerable.Range(0, Side)
            select (((channel * thumbnail.Height) + y) * thumbnail.Width) + x,
        ];

    /// <summary>A random patch, less its mean.</summary>
    private static double[] CutPatch(Thumbnail thumbnail, float[] pixels, int[] taps, RandomStream random)
    {
        int corner =
            (random.Next(thumbnail.Height - Side + 1) * thumbnail.Width) + random.Next(thumbnail.Width - Side + 1);
        double mean = taps.Average(tap => (double)pixels[corner + tap]);
        return Array.ConvertAll(taps, tap => pixels[corner + tap] - mean);
    }

    private Vector512<float> Pool(ReadOnlySpan<Vector512<float>> responses, int across, int down)
    {
        var (columns, rows) = (thumbnail.Width - Side + 1, thumbnail.Height - Side + 1);
        var (left, right) = (across * columns / cells, (across + 1) * columns / cells);
        var (top, bottom) = (down * rows / cells, (down + 1) * rows / cells);
        Vector512<float> sum = default;
        for (int y = top; y < bottom; y++)
            sum += SlidingFilters.MeanExcess(responses.Slice((y * thumbnail.Width) + left, right - left), default);
        return Vector512.Sqrt(sum / (bottom - top));
    }
}
