using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace FrechForest.Storage;

/// <summary>
/// Writes the primitives of the model format (docs/model-format.md) into chunks, so that no size limit applies.
/// </summary>
internal sealed class ModelWriter
{
    public const int ChunkSize = 1 << 20;

    private readonly List<byte[]> _chunks = [];
    private byte[] _current = new byte[1 << 12];
    private int _used;
    private IncrementalHash? _hash;

    /// <summary>The SHA-256 of what <paramref name="write"/> writes, which is not kept.</summary>
    public static string Hash(Action<ModelWriter> write)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var writer = new ModelWriter { _hash = hash };
        write(writer);
        writer.MakeRoom();
        return Convert.ToHexString(hash.GetHashAndReset());
    }

    public IReadOnlyList<byte[]> ToChunks() => _used == 0 ? [.. _chunks] : [.. _chunks, _current[.._used]];

    public void WriteByte(byte value) => Reserve(1)[0] = value;

    public void WriteBool(bool value) => WriteByte(value ? (byte)1 : (byte)0);

    public void WriteInteger(long value)
    {
        ulong zigzag = (ulong)((value << 1) ^ (value >> 63));
        for (; zigzag >= 0x80; zigzag >>= 7)
            WriteByte((byte)(zigzag | 0x80));
        WriteByte((byte)zigzag);
    }

    public void WriteIntegers(ReadOnlySpan<int> values)
    {
        WriteInteger(values.Length);
        foreach (int value in values)
            WriteInteger(value);
    }

    public void WriteDouble(double value) => BinaryPrimitives.WriteDoubleLittleEndian(Reserve(sizeof(double)), value);

    /// <summary>Most data began as floats, and is stored as floats when that loses nothing.</summary>
    public void WriteDoubles(ReadOnlySpan<double> values)
    {
        bool narrow = true;
        foreach (double value in values)
            narrow &= ((double)(float)value).Equals(value);
        WriteInteger(values.Length);
        WriteBool(narrow);
        foreach (double value in values)
        {
            // NaN has several bit patterns, and equal data must give equal bytes.
            if (narrow)
                BinaryPrimitives.WriteSingleLittleEndian(
                    Reserve(sizeof(float)),
                    double.IsNaN(value) ? float.NaN : (float)value
                );
            else
                WriteDouble(double.IsNaN(value) ? double.NaN : value);
        }
    }

    /// <summary>Text is stored as UTF-16 code units, since UTF-8 would alter a lone surrogate.</summary>
    public void WriteText(string text)
    {
        WriteInteger(text.Length);
        foreach (ushort unit in MemoryMarshal.Cast<char, ushort>(text))
            WriteInteger(unit);
    }

    public void WriteOptionalText(string? text)
    {
        WriteBool(text is not null);
        if (text is not null)
            WriteText(text);
    }

    public void WriteOptionalInteger(int? value)
    {
        WriteBool(value is not null);
        if (value is int number)
            WriteInteger(number);
    }

    public void WriteList<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        WriteInteger(items.Count);
        foreach (T item in items)
            write(item);
    }

    private Span<byte> Reserve(int bytes)
    {
        if (_used + bytes > _current.Length)
            MakeRoom();
        _used += bytes;
        return _current.AsSpan(_used - bytes, bytes);
    }

    private void MakeRoom()
    {
        if (_hash is null && _current.Length < ChunkSize)
        {
            Array.Resize(ref _current, 2 * _current.Length);
            return;
        }

        if (_hash is null)
            _chunks.Add(_current[.._used]);
        else
            _hash.AppendData(_current, 0, _used);
        _used = 0;
    }
}
