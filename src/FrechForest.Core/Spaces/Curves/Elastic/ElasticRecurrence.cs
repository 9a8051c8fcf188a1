using System.Runtime.CompilerServices;
using FrechForest.Runtime;

namespace FrechForest.Spaces.Curves.Elastic;

/// <summary>One run of the recurrence: one series against one SIMD vector's worth of the lanes of a block.</summary>
internal unsafe struct RecurrenceJob
{
    public float* Single;
    public int SingleLength;
    public float* Lanes;
    public int LaneLength;
    public int Channels;
    public int Band;

    /// <summary>
    /// Cumulative costs, a block's width a cell. Cells that the band leaves out must start as infinity.
    /// </summary>
    public float* Table;

    /// <summary>The floats from one row of the table to the next, or 0 to keep the last row only.</summary>
    public nint RowStride;
}

/// <summary>Compile-time answers that specialise the recurrence.</summary>
internal interface IPathOperator
{
    static virtual bool TakesMaximum => false;

    static virtual bool IsSquared => true;
}

/// <summary>A number of channels that is known at compile time, or 0.</summary>
internal interface IChannelCount
{
    static abstract int Known { get; }

    /// <summary>Whether the single series is packed too, with one of its own for each lane.</summary>
    static virtual bool IsPaired => false;
}

/// <summary>
/// The dynamic programme behind every elastic distance. It is serial within a pair of series and parallel across pairs,
/// so each SIMD lane holds one series. Two rows advance together, which hides the latency of the chain along a row.
/// </summary>
internal static unsafe class ElasticRecurrence<T, TLanes, TPath, TChannels>
    where T : unmanaged
    where TLanes : struct, ILanes<T>
    where TPath : struct, IPathOperator
    where TChannels : struct, IChannelCount
{
    private const int Cell = LanePack.Lanes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Run(in RecurrenceJob job)
    {
        int channels = TChannels.Known > 0 ? TChannels.Known : job.Channels;
        int rows = job.SingleLength,
            lastColumn = job.LaneLength - 1,
            band = job.Band;
        nint rowStride = job.RowStride;
        int singleStride = TChannels.IsPaired ? channels * Cell : channels;
        T infinity = TLanes.Broadcast(float.PositiveInfinity);
        float* above = job.Table;
        for (int i = 0; i < rows; i += 2, above += 2 * rowStride)
        {
            if ((i & 255) == 254)
                FitCancellation.ThrowIfRequested();
            int first = Math.Max(0, i - band),
                last = Math.Min(lastColumn, i + band);
            float* a = job.Single + ((nint)i * singleStride),
                point = job.Lanes + ((nint)first * channels * Cell);
            float* up = above + ((nint)first * Cell),
                end = above + ((nint)last * Cell);
            T diagonal = first > 0 ? *(T*)(up - Cell)
                : i == 0 ? default
                : infinity,
                left = infinity;
            T a0 = ValueOf(a, 0),
                a1 = ValueOf(a, TChannels.Known == 2 ? 1 : 0);

            // The last row of an odd number runs alone, as does the cell that the band takes from the second row.
            float* aloneUntil =
                i + 1 == rows ? end
                : i >= band ? up
                : null;
            for (; up <= aloneUntil; up += Cell, point += channels * Cell)
            {
                T before = *(T*)up;
                *(T*)(up + rowStride) = left = Step(Gap(a, a0, a1, point, channels), diagonal, before, left);
                diagonal = before;
            }

            if (i + 1 == rows)
                break;
            float* b = a + singleStride;
            T b0 = ValueOf(b, 0),
                b1 = ValueOf(b, TChannels.Known == 2 ? 1 : 0),
                belowLeft = infinity;
            for (; up <= end; up += Cell, point += channels * Cell)
            {
                T before = *(T*)up;
                T here = Step(Gap(a, a0, a1, point, channels), diagonal, before, left);
                belowLeft = Step(Gap(b, b0, b1, point, channels), left, here, belowLeft);
                if (rowStride != 0)
                    *(T*)(up + rowStride) = here;
                *(T*)(up + (2 * rowStride)) = belowLeft;
                diagonal = before;
                left = here;
            }

            if (last < lastColumn)
                *(T*)(up + (2 * rowStride)) = Step(Gap(b, b0, b1, point, channels), left, infinity, belowLeft);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ValueOf(float* point, int channel) =>
        TChannels.IsPaired ? *(T*)(point + (channel * Cell)) : TLanes.Broadcast(point[channel]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Gap(float* single, T first, T second, float* point, int channels)
    {
        T difference = TLanes.Subtract(first, *(T*)point);
        if (TChannels.Known == 1 && !TPath.IsSquared)
            return TLanes.Abs(difference);
        T sum = TLanes.Multiply(difference, difference);
        if (TChannels.Known == 2)
        {
            difference = TLanes.Subtract(second, *(T*)(point + Cell));
            sum = TLanes.Add(sum, TLanes.Multiply(difference, difference));
        }

        for (int channel = 1; TChannels.Known == 0 && channel < channels; channel++)
        {
            difference = TLanes.Subtract(ValueOf(single, channel), *(T*)(point + (channel * Cell)));
            sum = TLanes.Add(sum, TLanes.Multiply(difference, difference));
        }

        return TPath.IsSquared ? sum : TLanes.Sqrt(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Step(T gap, T diagonal, T up, T left)
    {
        T cheapest = TLanes.Min(TLanes.Min(diagonal, up), left);
        return TPath.TakesMaximum ? TLanes.Max(cheapest, gap) : TLanes.Add(cheapest, gap);
    }
}
