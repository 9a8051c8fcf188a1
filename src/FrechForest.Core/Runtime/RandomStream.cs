using System.Runtime.CompilerServices;

namespace FrechForest.Runtime;

/// <summary>
/// SplitMix64. Unlike <see cref="Random"/>, its sequence is the same on every runtime, which shards rely on.
/// </summary>
internal sealed class RandomStream(ulong state)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    /// <summary>The stream of one tree, or of another numbered job, under a seed.</summary>
    public static RandomStream For(int seed, int index) => new(Mix(Mix((uint)seed + Increment) ^ (uint)index));

    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Mix(state += Increment);

    /// <summary>A whole number from 0 to <paramref name="count"/> - 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => (int)(((NextBits() >> 32) * (uint)count) >> 32);

    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    public void Shuffle(Span<int> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int other = Next(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }
}
