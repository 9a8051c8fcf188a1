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
    public ReadOnlySpan<float> Of(float[] floats) => Points == 0 ? floats : floats.AsSpan(Start, Points * Channels);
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
            for (int lane = 0; lane < rows.Length; lane++)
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
    }
}
