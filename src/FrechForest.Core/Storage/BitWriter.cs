using System.Numerics;

namespace FrechForest.Storage;

/// <summary>Writes the bit codes of the model format (docs/model-format.md), filling each byte from its lowest bit.</summary>
internal sealed class BitWriter(ModelWriter writer)
{
    /// <summary>A Rice code that would begin with this many ones gives its number in full instead.</summary>
    public const int RiceEscape = 12;

    private ulong _pending;
    private int _pendingCount;

    /// <summary>The lowest <paramref name="count"/> bits of a number, at most 31.</summary>
    public void WriteBits(int value, int count)
    {
        _pending |= ((uint)value & ((1UL << count) - 1)) << _pendingCount;
        for (_pendingCount += count; _pendingCount >= 8; _pendingCount -= 8, _pending >>= 8)
            writer.WriteByte((byte)_pending);
    }

    public void WriteBool(bool value) => WriteBits(value ? 1 : 0, 1);

    /// <summary>One of <paramref name="bound"/> equally likely numbers from 0, in truncated binary.</summary>
    public void WriteBelow(int value, int bound)
    {
        int bits = BitOperations.Log2((uint)bound);
        long shortCodes = (2L << bits) - bound;
        if (value < shortCodes)
        {
            WriteBits(value, bits);
            return;
        }

        WriteBits((int)((value + shortCodes) >> 1), bits);
        WriteBits((int)((value + shortCodes) & 1), 1);
    }

    public void WriteUnary(int value)
    {
        for (int i = 0; i < value; i++)
            WriteBool(true);
        WriteBool(false);
    }

    /// <summary>A positive number that is usually small, in Elias's gamma code.</summary>
    public void WriteGamma(int value)
    {
        int bits = BitOperations.Log2((uint)value);
        WriteUnary(bits);
        WriteBits(value, bits);
    }

    /// <summary>A number below <paramref name="bound"/> that is usually near 2 to the <paramref name="bits"/>.</summary>
    public void WriteRice(int value, int bits, int bound)
    {
        int quotient = Math.Min(value >> bits, RiceEscape);
        WriteUnary(quotient);
        if (quotient < RiceEscape)
            WriteBits(value, bits);
        else
            WriteBelow(value, bound);
    }

    /// <summary>Fills the last byte with zeros.</summary>
    public void Finish() => WriteBits(0, -_pendingCount & 7);
}
