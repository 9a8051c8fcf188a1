using System.Text;
using FrechForest.ML.Transformers;
using FrechForest.Storage;

namespace FrechForest.ML.Tests;

/// <summary>
/// The bytes of a transformer inside their envelope, for tests that change them under a valid checksum.
/// </summary>
internal static class Payload
{
    public static byte[] Of(FrechetTransformer transformer)
    {
        using var stream = new MemoryStream();
        TransformerCodec.Write(new BinaryWriter(stream), transformer);
        stream.Position = 0;
        return [.. ModelEnvelope.Read(new BinaryReader(stream)).Chunks.SelectMany(chunk => chunk)];
    }

    public static FrechetTransformer Load(byte[] payload)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        ModelEnvelope.Write(writer, [.. payload.Chunk(ModelWriter.ChunkSize)]);
        stream.Position = 0;
        return TransformerCodec.Read(new BinaryReader(stream));
    }
}
