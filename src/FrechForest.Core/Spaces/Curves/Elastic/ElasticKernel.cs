using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FrechForest.Runtime;

namespace FrechForest.Spaces.Curves.Elastic;

/// <summary>
/// Measures one series against packed ones, at the widest SIMD width of the processor. One thread owns it.
/// </summary>
internal sealed unsafe class ElasticKernel(int width)
{
    private const int Lanes = LanePack.Lanes;
    private readonly Scratch<float> _table = new();

    public ElasticKernel()
        : this(
            Vector512.IsHardwareAccelerated ? 16
            : Vector256.IsHardwareAccelerated ? 8
            : Vector128.IsHardwareAccelerated ? 4
            : 1
        ) { }

    /// <summary>The cost of the best matching with each packed series. Memory is linear in their length.</summary>
    public void Measure(ElasticRule rule, ReadOnlySpan<float> single, LanePack pack, Span<float> costs)
    {
        for (int block = 0; block < pack.BlockCount; block++)
            Measure(rule, single, pack[block], costs[(block * Lanes)..]);
    }

    /// <inheritdoc cref="Measure(ElasticRule, ReadOnlySpan{float}, LanePack, Span{float})"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(ElasticRule rule, ReadOnlySpan<float> single, LanePack.Block block, Span<float> costs)
    {
        for (int pending = AllLanes(block); pending != 0; )
        {
            ReadOnlySpan<float> lastRow = Fill(rule, single, block, keepsAllRows: false, ref pending, out int done);
            ReadOnlySpan<int> lengths = block.Lengths;
            if (block.HasEqualLengths)
            {
                lastRow.Slice((block.Longest - 1) * Lanes, lengths.Length).CopyTo(costs);
                return;
            }

            for (int lane = 0; lane < lengths.Length; lane++)
            {
                if ((done >> lane & 1) != 0)
                    costs[lane] = lastRow[((lengths[lane] - 1) * Lanes) + lane];
            }
        }
    }

    /// <summary>
    /// The cost of the best matching of each lane's series in one block with that lane's in another. All have one
    /// length, and the cost is the sum of the gaps.
    /// </summary>
    public void MeasurePairs(ElasticRule rule, LanePack.Block first, LanePack.Block second, Span<float> costs)
    {
        if (rule.Cost != PathCost.Sum || !first.HasEqualLengths || !first.Lengths.SequenceEqual(second.Lengths))
            throw new ArgumentException("Pairs need series of one length, and a sum for their cost.");
        Span<float> lastRow = _table.Take(second.Longest * Lanes);
        lastRow.Fill(float.PositiveInfinity);
        fixed (
            float* firstStart = first.Floats,
                secondStart = second.Floats,
                tableStart = lastRow
        )
        {
            var job = new RecurrenceJob
            {
                SingleLength = first.Longest,
                LaneLength = second.Longest,
                Channels = second.Channels,
                Band = rule.Band,
            };
            for (int lane = 0; lane < second.Lengths.Length; lane += width)
            {
                job.Single = firstStart + lane;
                job.Lanes = secondStart + lane;
                job.Table = tableStart + lane;
                if (job.Channels == 1)
                    Run<Sum, OnePairedChannel>(job);
                else
                    Run<Sum, AnyPairedChannels>(job);
            }
        }

        lastRow.Slice(lastRow.Length - Lanes, second.Lengths.Length).CopyTo(costs);
    }

    public static int AllLanes(LanePack.Block block) => (1 << block.Lengths.Length) - 1;

    /// <summary>
    /// Fills the table of cumulative costs for some of the <paramref name="pending"/> lanes, which it moves to
    /// <paramref name="done"/>. One call does them all, unless their lengths widen the band by different amounts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> Fill(
        ElasticRule rule,
        ReadOnlySpan<float> single,
        LanePack.Block block,
        bool keepsAllRows,
        ref int pending,
        out int done
    )
    {
        ReadOnlySpan<int> lengths = block.Lengths;
        int rows = block.Channels == 1 ? single.Length : single.Length / block.Channels,
            band = rule.BandFor(rows, lengths[int.TrailingZeroCount(pending)]);
        done = pending;
        for (int lane = 0; !block.HasEqualLengths && lane < lengths.Length; lane++)
            done &= ~((rule.BandFor(rows, lengths[lane]) == band ? 0 : 1) << lane);
        pending &= ~done;

        int rowLength = block.Longest * Lanes;
        Span<float> table = _table.Take(keepsAllRows ? checked(rowLength * (rows + 1)) : rowLength);
        (band == ElasticRule.NoBand ? table[..rowLength] : table).Fill(float.PositiveInfinity);
        fixed (
            float* singleStart = single,
                lanesStart = block.Floats,
                tableStart = table
        )
        {
            var job = new RecurrenceJob
            {
                Single = singleStart,
                SingleLength = rows,
                LaneLength = block.Longest,
                Channels = block.Channels,
                Band = band,
                RowStride = keepsAllRows ? rowLength : 0,
            };
            for (int lane = 0; lane < lengths.Length; lane += width)
            {
                if ((done >> lane & ((1 << width) - 1)) == 0)
                    continue;
                job.Lanes = lanesStart + lane;
                job.Table = tableStart + lane;
                Run(rule, job);
            }
        }

        return keepsAllRows ? table[rowLength..] : table;
    }

    private void Run(ElasticRule rule, in RecurrenceJob job)
    {
        switch (rule.Cost)
        {
            case PathCost.Maximum:
                Run<Maximum>(job);
                break;
            case PathCost.Sum:
                Run<Sum>(job);
                break;
            default:
                Run<SumOfSquares>(job);
                break;
        }
    }

    private void Run<TPath>(in RecurrenceJob job)
        where TPath : struct, IPathOperator
    {
        switch (job.Channels)
        {
            case 1:
                Run<TPath, OneChannel>(job);
                break;
            case 2:
                Run<TPath, TwoChannels>(job);
                break;
            default:
                Run<TPath, AnyChannels>(job);
                break;
        }
    }

    private void Run<TPath, TChannels>(in RecurrenceJob job)
        where TPath : struct, IPathOperator
        where TChannels : struct, IChannelCount
    {
        switch (width)
        {
            case 16:
                ElasticRecurrence<Vector512<float>, Lanes16, TPath, TChannels>.Run(job);
                break;
            case 8:
                ElasticRecurrence<Vector256<float>, Lanes8, TPath, TChannels>.Run(job);
                break;
            case 4:
                ElasticRecurrence<Vector128<float>, Lanes4, TPath, TChannels>.Run(job);
                break;
            default:
                ElasticRecurrence<float, OneLane, TPath, TChannels>.Run(job);
                break;
        }
    }

    private readonly struct Maximum : IPathOperator
    {
        public static bool TakesMaximum => true;
    }

    private readonly struct Sum : IPathOperator
    {
        public static bool IsSquared => false;
    }

    private readonly struct SumOfSquares : IPathOperator;

    private readonly struct OneChannel : IChannelCount
    {
        public static int Known => 1;
    }

    private readonly struct TwoChannels : IChannelCount
    {
        public static int Known => 2;
    }

    private readonly struct AnyChannels : IChannelCount
    {
        public static int Known => 0;
    }

    private readonly struct OnePairedChannel : IChannelCount
    {
        public static int Known => 1;

        public static bool IsPaired => true;
    }

    private readonly struct AnyPairedChannels : IChannelCount
    {
        public static int Known => 0;

        public static bool IsPaired => true;
    }
}
