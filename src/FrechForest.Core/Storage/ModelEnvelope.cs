using System.Security.Cryptography;

namespace FrechForest.Storage;

/// <summary>Wraps a payload in a format version, chunk lengths and a checksum.</summary>
internal static class ModelEnvelope
{
    public const int Version = 2;

    public static byte[] Checksum(IReadOnlyList<byte[]> chunks)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (byte[] chunk in chunks)
            hash.AppendData(chunk);
        return hash.GetHashAndReset();
    }

    public static void Write(BinaryWriter writer, IReadOnlyList<byte[]> chunks)
    {
        writer.Write(Version);
        foreach (byte[] chunk in chunks)
        {
            writer.Write(chunk.Length);
            writer.Write(chunk);
        }

        writer.Write(0);
        writer.Write(Checksum(chunks));
    }

    public static (IReadOnlyList<byte[]> Chunks, int Version) Read(BinaryReader reader)
    {
        try
        {
            int version = reader.ReadInt32();
            ModelReader.Require(version >= 1, "its format version is not valid");
            if (version > Version)
            {
                throw new InvalidDataException(
                    $"The Fréchet model has format version {version}, "
                        + $"newer than the version {Version} that this library reads. Upgrade FrechForest.ML."
                );
            }

            var chunks = new List<byte[]>();
            for (int length; (length = reader.ReadInt32()) != 0; )
            {
                ModelReader.Require(length is > 0 and <= ModelWriter.ChunkSize, "a chunk has an impossible length");
                chunks.Add(ReadExactly(reader, length));
            }

            byte[] checksum = ReadExactly(reader, SHA256.HashSizeInBytes);
            ModelReader.Require(checksum.AsSpan().SequenceEqual(Checksum(chunks)), "its checksum does not match");
            return (chunks, version);
        }
        catch (EndOfStreamException)
        {
            throw ModelReader.Damaged("it ends early");
        }
    }

    private static byte[] ReadExactly(BinaryReader reader, int length)
    {
        byte[] bytes = reader.ReadBytes(length);
        return bytes.Length == length ? bytes : throw new EndOfStreamException();
    }
}
