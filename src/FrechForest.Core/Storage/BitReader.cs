using System.Numerics;

namespace FrechForest.Storage;

/// <summary>Reads what <see cref="BitWriter"/> wrote, trusting none of it. It takes no byte before it needs it.</summary>
internal sealed class BitReader(ModelReader reader)
{
    private const string OutOfRange = "a packed number is out of range";

    private ulong _pending;
    private int _pendingCount;

    public int ReadBits(int count)
    {
        for (; _pendingCount < count; _pendingCount += 8)
            _pending |= (ulong)reader.ReadByte() << _pendingCount;
        int value = (int)(_pending & ((1UL << count) - 1));
        _pending >>= count;
        _pendingCount -= count;
        return value;
    }

    public bool ReadBool() => ReadBits(1) == 1;

    public int ReadBelow(int bound)
    {
        ModelReader.Require(bound > 0, "an index points into an empty table");
        int bits = BitOperations.Log2((uint)bound);
        long shortCodes = (2L << bits) - bound;
        int value = ReadBits(bits);
        return value < shortCodes ? value : (int)((2L * value) + ReadBits(1) - shortCodes);
    }

    public int ReadUnary(int maximum)
    {
        int value = 0;
        while (value <= maximum && ReadBool())
            value++;
        ModelReader.Require(value <= maximum, OutOfRange);
        return value;
    }

    public int ReadGamma()
    {
        int bits = ReadUnary(30);
        return (1 << bits) | ReadBits(bits);
    }

    public int ReadRice(int bits, int bound)
    {
        long quotient = ReadUnary(BitWriter.RiceEscape);
        long value = quotient < BitWriter.RiceEscape ? (quotient << bits) + ReadBits(bits) : ReadBelow(bound);
        ModelReader.Require(value < bound, OutOfRange);
        return (int)value;
    }

    public void Finish()
    {
        ModelReader.Require(_pending == 0, "data follows packed numbers");
        _pendingCount = 0;
    }
}
