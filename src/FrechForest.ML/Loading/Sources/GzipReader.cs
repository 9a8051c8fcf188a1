using System.Buffers.Binary;
using System.IO.Compression;

namespace FrechForest.ML.Loading.Sources;

/// <summary>Unpacks gzip. Unlike <see cref="GZipStream"/> alone, it notices a file that was cut short.</summary>
internal static class GzipReader
{
    private const int ShortestFile = 18;
    private const int ProbeLength = 4099;

    /// <summary>The content, which is unpacked as it is read.</summary>
    public static Stream Open(string origin, Stream packed)
    {
        var gzip = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
        long expanded = 0;
        return new RewindableStream(
            (buffer, offset, count) =>
            {
                int read;
                try
                {
                    read = gzip.Read(buffer, offset, count);
                    if (read == 0 && !IsWhole(packed, expanded))
                        throw new InvalidDataException("The gzip trailer is missing.");
                }
                catch (InvalidDataException error)
                {
                    throw new InvalidDataException($"{origin} is a gzip file that is damaged or cut short.", error);
                }
                expanded += read;
                LoaderLimits.CheckExpansion(origin, packed.Position, expanded);
                if (read == 0)
                    gzip.Dispose();
                return read;
            }
        );
    }

    // A file ends with the length of its last member, which is usually its only one.
    private static bool IsWhole(Stream packed, long expanded)
    {
        if (packed.Length < ShortestFile)
            return false;
        Span<byte> trailer = stackalloc byte[sizeof(uint)];
        packed.Seek(-trailer.Length, SeekOrigin.End);
        packed.ReadExactly(trailer);
        return BinaryPrimitives.ReadUInt32LittleEndian(trailer) == (uint)expanded
            || LengthWithProbe(packed) == expanded + ProbeLength;
    }

    // A member that is appended comes out intact only if the one before it is complete.
    private static long LengthWithProbe(Stream packed)
    {
        using var extended = new MemoryStream();
        packed.Position = 0;
        packed.CopyTo(extended);
        using (var probe = new GZipStream(extended, CompressionLevel.Fastest, leaveOpen: true))
            probe.Write(new byte[ProbeLength]);
        extended.Position = 0;

        using var gzip = new GZipStream(extended, CompressionMode.Decompress);
        var buffer = new byte[1 << 14];
        long length = 0;
        for (int read; (read = gzip.Read(buffer)) > 0; )
            length += read;
        return length;
    }
}
