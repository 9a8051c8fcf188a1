using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FrechForest.Runtime;

namespace FrechForest.Spaces.Curves.Elastic;

/// <summary>Where a series of points lies within an object's floats.</summary>
/// <param name="Channels">The floats of one point.</param>
/// <param name="Start">The first float.</param>
/// <param name="Points">The number of points, or 0 when the series takes the whole array.</param>
internal readonly record struct SeriesLayout(int Channels, int Start = 0, int Points = 0)
{
    public ReadOnlySpan<float> Of(ReadOnlySpan<float> floats) =>
        Points == 0 ? floats : floats.Slice(Start, Points * Channels);

    /// <summary>A hint that the series will be read soon. The processor follows a long one by itself.</summary>
    public void Expect(float[] floats)
    {
        const int FloatsPerCacheLine = 16;
        int length = Math.Min(Points * Channels, 4 * FloatsPerCacheLine);

        // The array's length lies just before its first float.
        Prefetch.Element(floats, -2);
        for (int offset = 0; offset < length + FloatsPerCacheLine; offset += FloatsPerCacheLine)
            Prefetch.Element(floats, Start + offset);
    }
}

/// <summary>
/// Series transposed into blocks of sixteen, so that one SIMD load reads the same point of many series.
/// </summary>
internal sealed class LanePack
{
    public const int BlockShift = 4;
    public const int Lanes = 1 << BlockShift;

    private readonly List<Block> _blocks = [];

    public int Count { get; private set; }

    public int BlockCount => (Count + Lanes - 1) / Lanes;

    public Block this[int block] => _blocks[block];

    public void Load(float[]?[] table, ReadOnlySpan<int> rows, SeriesLayout layout)
    {
        Count = rows.Length;
        for (int block = 0; block < BlockCount; block++)
        {
            if (block == _blocks.Count)
                _blocks.Add(new Block());
            _blocks[block].Load(table, rows.Slice(block * Lanes, Math.Min(Lanes, Count - (block * Lanes))), layout);
        }
    }

    internal sealed class Block
    {
        private readonly Scratch<float> _floats = new();
        private readonly int[] _lengths = new int[Lanes];
        private int _count;

        public int Channels { get; private set; }

        public int Longest { get; private set; }

        public bool HasEqualLengths { get; private set; }

        public ReadOnlySpan<int> Lengths => _lengths.AsSpan(0, _count);

        /// <summary>Indexed by point, then channel, then lane. A lane is zero past its own end.</summary>
        public Span<float> Floats => _floats.Take(Longest * Channels * Lanes);

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Load(float[]?[] table, ReadOnlySpan<int> rows, SeriesLayout layout)
        {
            (_count, Channels) = (rows.Length, layout.Channels);
            var (shortest, longest) = (int.MaxValue, 0);
            for (int lane = 0; lane < rows.Length; lane++)
            {
                int length = _lengths[lane] =
                    layout.Points > 0 ? layout.Points : table[rows[lane]]!.Length / layout.Channels;
                (shortest, longest) = (Math.Min(shortest, length), Math.Max(longest, length));
            }

            (Longest, HasEqualLengths) = (longest, shortest == longest);
            Span<float> floats = Floats;
            if (rows.Length < Lanes || !HasEqualLengths)
                floats.Clear();
            int transposed = HasEqualLengths ? TransposeInTiles(table, rows, layout, floats) : 0;
            for (int lane = transposed; lane < rows.Length; lane++)
            {
                ReadOnlySpan<float> series = layout.Of(table[rows[lane]]!)[..(_lengths[lane] * Channels)];
                ref float target = ref Unsafe.Add(ref MemoryMarshal.GetReference(floats), lane);
                foreach (float value in series)
                {
                    target = value;
                    target = ref Unsafe.Add(ref target, Lanes);
                }
            }
        }

        /// <summary>Packs series four at a time, and gives the number of lanes that it filled.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private int TransposeInTiles(float[]?[] table, ReadOnlySpan<int> rows, SeriesLayout layout, Span<float> floats)
        {
            const int Tile = Transpose.Size;
            int length = Longest * Channels;
            int lane = 0;
            for (; Transpose.IsAccelerated && length >= Tile && lane + Tile <= rows.Length; lane += Tile)
            {
                Transpose.Rows(
                    layout.Of(table[rows[lane]]!),
                    layout.Of(table[rows[lane + 1]]!),
                    layout.Of(table[rows[lane + 2]]!),
                    layout.Of(table[rows[lane + 3]]!),
                    floats[lane..],
                    Lanes
                );
            }

            return lane;
        }
    }
}
