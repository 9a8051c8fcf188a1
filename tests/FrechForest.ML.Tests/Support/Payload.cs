using System.IO.Compression;
using System.Text;
using FrechForest.ML.Transformers;
using FrechForest.Storage;

namespace FrechForest.ML.Tests;

/// <summary>
/// The bytes of a transformer inside their envelope, for tests that change them under a valid checksum.
/// </summary>
internal static class Payload
{
    private const int MLNetHeaderSize = 256;

    public static byte[] Of(FrechetTransformer transformer)
    {
        using var stream = new MemoryStream();
        TransformerCodec.Write(new BinaryWriter(stream), transformer);
        stream.Position = 0;
        return [.. ModelEnvelope.Read(new BinaryReader(stream)).Chunks.SelectMany(chunk => chunk)];
    }

    /// <summary>The payload as a saved model has it, whatever its version.</summary>
    public static (byte[] Bytes, int Version) InZip(byte[] zip)
    {
        using var archive = new ZipArchive(new MemoryStream(zip));
        foreach (ZipArchiveEntry entry in archive.Entries.Where(entry => entry.Name == "Model.key"))
        {
            using var reader = new BinaryReader(entry.Open());
            if (reader.ReadBytes(MLNetHeaderSize).AsSpan().IndexOf("FRECHFOR"u8) < 0)
                continue;
            var (chunks, version) = ModelEnvelope.Read(reader);
            return ([.. chunks.SelectMany(chunk => chunk)], version);
        }

        throw new ArgumentException("It holds no Fréchet model.", nameof(zip));
    }

    public static FrechetTransformer Load(byte[] payload, int version = ModelEnvelope.Version)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        ModelEnvelope.Write(writer, [.. payload.Chunk(ModelWriter.ChunkSize)]);
        stream.Position = 0;
        writer.Write(version);
        stream.Position = 0;
        return TransformerCodec.Read(new BinaryReader(stream));
    }
}
