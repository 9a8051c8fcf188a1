using System.Buffers.Binary;
using System.IO.Compression;

namespace FrechForest.ML.Samples;

/// <summary>Reads handwritten digits from MNIST's gzipped IDX files, with pixels from 0 to 1.</summary>
internal static class Mnist
{
    public const int Side = 28;
    public const string ImagePattern = "*" + ImageSuffix;
    private const string ImageSuffix = "-images-idx3-ubyte.gz",
        LabelSuffix = "-labels-idx1-ubyte.gz";

    /// <summary>
    /// The first 3,000 digits, so that the whole test set and an extract of it give the same figures.
    /// </summary>
    private const int MostDigits = 3000;

    public static string? FindImages(string folder) =>
        Directory.GetFiles(folder, ImagePattern).Min(StringComparer.Ordinal);

    public static ILookup<int, float[]> Read(string folder) =>
        ReadInOrder(folder).ToLookup(row => row.Digit, row => row.Pixels);

    public static IEnumerable<(int Digit, float[] Pixels)> ReadInOrder(string folder)
    {
        string path = FindImages(folder) ?? throw new FileNotFoundException($"'{folder}' has no file {ImagePattern}.");
        byte[] pixels = ReadItems(path, [Side, Side]),
            digits = ReadItems(path[..^ImageSuffix.Length] + LabelSuffix, []);
        if (pixels.Length != digits.Length * Side * Side)
            throw new InvalidDataException($"'{path}' and its file of labels hold different numbers of digits.");
        return digits
            .Zip(pixels.Chunk(Side * Side))
            .Select(pair => ((int)pair.First, Array.ConvertAll(pair.Second, pixel => pixel / 255f)));
    }

    private static byte[] ReadItems(string path, int[] shape)
    {
        using var stream = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        byte[] Next(int length)
        {
            var bytes = new byte[length];
            stream.ReadExactly(bytes);
            return bytes;
        }

        try
        {
            const int UnsignedBytes = 0x800;
            int[] header =
            [
                .. Next(4 * (2 + shape.Length)).Chunk(4).Select(bytes => BinaryPrimitives.ReadInt32BigEndian(bytes)),
            ];
            return
                header[0] == UnsignedBytes + 1 + shape.Length && header[1] >= 0 && header.AsSpan(2).SequenceEqual(shape)
                ? Next(shape.Aggregate(Math.Min(header[1], MostDigits), (size, side) => size * side))
                : throw new InvalidDataException("Its header is another format's.");
        }
        catch (Exception fault) when (fault is EndOfStreamException or InvalidDataException)
        {
            throw new InvalidDataException($"'{path}' is not a gzipped MNIST file. {fault.Message}", fault);
        }
    }
}
