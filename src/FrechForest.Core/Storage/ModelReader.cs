using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;

namespace FrechForest.Storage;

/// <summary>
/// Reads what <see cref="ModelWriter"/> wrote, trusting none of it: every number is read with its range, and no count
/// may exceed the bytes that are left.
/// </summary>
internal sealed class ModelReader(IReadOnlyList<byte[]> chunks, int version = ModelEnvelope.Version)
{
    // Far more than a trained model needs, whose grids are about as long as its curves.
    private long _floatsLeft = (1 << 25) + (64 * chunks.Sum(chunk => (long)chunk.Length));
    private byte[] _current = [];
    private int _position;
    private int _nextChunk;

    /// <summary>The format version of what is being read.</summary>
    public int Version => version;

    public long Remaining { get; private set; } = chunks.Sum(chunk => (long)chunk.Length);

    public static InvalidDataException Damaged(string cause) => new($"The Fréchet model is damaged: {cause}.");

    public static void Require([DoesNotReturnIf(false)] bool condition, string cause)
    {
        if (!condition)
            throw Damaged(cause);
    }

    public byte ReadByte()
    {
        Require(Remaining > 0, "it ends early");
        while (_position == _current.Length)
        {
            _current = chunks[_nextChunk++];
            _position = 0;
        }

        Remaining--;
        return _current[_position++];
    }

    public bool ReadBool()
    {
        byte value = ReadByte();
        Require(value <= 1, "a flag is neither true nor false");
        return value == 1;
    }

    public long ReadInteger()
    {
        ulong zigzag = 0;
        for (int shift = 0; shift < 64; shift += 7)
        {
            byte part = ReadByte();
            zigzag |= (ulong)(part & 0x7F) << shift;
            if (part < 0x80)
                return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
        }

        throw Damaged("a number is too long");
    }

    public int ReadInteger(int minimum, int maximum, string what)
    {
        long value = ReadInteger();
        return value >= minimum && value <= maximum
            ? (int)value
            : throw Damaged($"{what} is {value}, outside {minimum} to {maximum}");
    }

    public int? ReadOptionalInteger(int minimum, int maximum, string what) =>
        ReadBool() ? ReadInteger(minimum, maximum, what) : null;

    public TEnum ReadEnum<TEnum>()
        where TEnum : struct, Enum
    {
        var value = (TEnum)Enum.ToObject(typeof(TEnum), ReadInteger(0, byte.MaxValue, typeof(TEnum).Name));
        Require(Enum.IsDefined(value), $"{typeof(TEnum).Name} has no member {value}");
        return value;
    }

    /// <summary>The number of items that follow, each of which takes at least <paramref name="bytesEach"/>.</summary>
    public int ReadCount(int bytesEach = 1, int maximum = int.MaxValue) =>
        ReadInteger(0, (int)Math.Min(Math.Min(maximum, Array.MaxLength), Remaining / bytesEach), "a count");

    /// <summary>The number of items that follow in bits, each of which takes at least <paramref name="bitsEach"/>.</summary>
    public int ReadPackedCount(int bitsEach) =>
        ReadInteger(0, (int)Math.Min(Array.MaxLength - 2, 8 * Remaining / bitsEach), "a count");

    public int[] ReadIntegers(int minimum, int maximum, string what)
    {
        var values = new int[ReadCount()];
        for (int i = 0; i < values.Length; i++)
            values[i] = ReadInteger(minimum, maximum, what);
        return values;
    }

    public double ReadDouble(double minimum, double maximum, string what)
    {
        double value = ReadAnyDouble(narrow: false);
        return value >= minimum && value <= maximum ? value : throw Damaged($"{what} is out of range");
    }

    /// <summary>Finite numbers up to <paramref name="magnitude"/>, and NaN where that is allowed.</summary>
    public double[] ReadDoubles(bool allowMissing = false, double magnitude = 4 * Limits.Magnitude)
    {
        var values = new double[ReadCount(sizeof(float))];
        bool narrow = ReadBool();
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = ReadAnyDouble(narrow);
            Require(
                Math.Abs(values[i]) <= magnitude || (allowMissing && double.IsNaN(values[i])),
                "a value is out of range"
            );
        }

        return values;
    }

    public string ReadText() => string.Create(ReadCount(), this, static (text, reader) =>
        {
            for (int i = 0; i < text.Length; i++)
                text[i] = (char)reader.ReadInteger(0, char.MaxValue, "a character");
        });

    public string? ReadOptionalText() => ReadBool() ? ReadText() : null;

    public string ReadName() => ReadText() is { Length: > 0 } name ? name : throw Damaged("a column has no name");

    public string? ReadOptionalName() => ReadBool() ? ReadName() : null;

    public T[] ReadList<T>(Func<T> read, int maximum = int.MaxValue)
    {
        var items = new T[ReadCount(1, maximum)];
        for (int i = 0; i < items.Length; i++)
            items[i] = read();
        return items;
    }

    /// <summary>
    /// Counts memory that is derived from what was read, such as curves sampled on a grid, against one budget for the
    /// model.
    /// </summary>
    public void Reserve(long floats) =>
        Require((_floatsLeft -= floats) >= 0, "its grids are far longer than its curves");

    public void RequireEnd() => Require(Remaining == 0, "data follows its end");

    private double ReadAnyDouble(bool narrow)
    {
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        for (int i = 0; i < (narrow ? sizeof(float) : sizeof(double)); i++)
            bytes[i] = ReadByte();
        return narrow ? BinaryPrimitives.ReadSingleLittleEndian(bytes) : BinaryPrimitives.ReadDoubleLittleEndian(bytes);
    }
}
