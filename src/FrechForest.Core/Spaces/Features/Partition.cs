using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FrechForest.Runtime;

namespace FrechForest.Spaces.Features;

/// <summary>
/// The rows on each side of a split, in the order in which they were routed. The sides are unpredictable by design, so
/// no loop here branches on them: a row is written to both, and counted on one.
/// </summary>
internal sealed class Partition(int capacity)
{
    // Rows that are written but not counted may lie this far past the end of a side.
    private const int Slack = 4;

    private readonly int[] _rows = new int[2 * (capacity + Slack)];
    private readonly int _rightStart = capacity + Slack;
    private int _leftEnd;
    private int _rightEnd = capacity + Slack;

    public Span<int> Left => _rows.AsSpan(0, _leftEnd);

    public Span<int> Right => _rows.AsSpan(_rightStart, _rightEnd - _rightStart);

    /// <summary>The place, for <see cref="At"/>, of the next row to go left.</summary>
    public int LeftEnd => _leftEnd;

    /// <summary>The place, for <see cref="At"/>, of the next row to go right.</summary>
    public int RightEnd => _rightEnd;

    public ReadOnlySpan<int> At(int place, int count) => _rows.AsSpan(place, count);

    public void Clear() => (_leftEnd, _rightEnd) = (0, _rightStart);

    public void Append(ReadOnlySpan<int> rows, bool right)
    {
        CheckRoom(rows.Length);
        ref int end = ref right ? ref _rightEnd : ref _leftEnd;
        rows.CopyTo(_rows.AsSpan(end));
        end += rows.Length;
    }

    public void TakeBack(int count, bool right) => (right ? ref _rightEnd : ref _leftEnd) -= count;

    /// <summary>Replaces the contents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill<TRule>(ReadOnlySpan<int> rows, TRule rule)
        where TRule : struct, ISideRule
    {
        Clear();
        Add(rows, rule);
    }

    /// <summary>Adds each row to the end of its side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<TRule>(ReadOnlySpan<int> rows, TRule rule)
        where TRule : struct, ISideRule
    {
        CheckRoom(rows.Length);
        ref int left = ref Place(_leftEnd);
        ref int right = ref Place(_rightEnd);
        int rightCount = 0;
        for (int position = 0; position < rows.Length; position++)
        {
            int row = rows[position];
            Unsafe.Add(ref left, position - rightCount) = row;
            Unsafe.Add(ref right, rightCount) = row;
            rightCount += rule.GoesRight(position, row) ? 1 : 0;
        }

        _leftEnd += rows.Length - rightCount;
        _rightEnd += rightCount;
    }

    /// <summary>The same for a rule that decides four rows at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddByFours<TRule>(ReadOnlySpan<int> rows, TRule rule)
        where TRule : struct, IFourSidesRule
    {
        CheckRoom(rows.Length);
        if (rows.IsEmpty)
            return;
        ref int left = ref Place(_leftEnd);
        ref int right = ref Place(_rightEnd);
        ref int next = ref MemoryMarshal.GetReference(rows);
        nint remaining = rows.Length;
        for (; remaining > 4; remaining -= 4, next = ref Unsafe.Add(ref next, 4))
        {
            uint bits = rule.GoRight(next, Unsafe.Add(ref next, 1), Unsafe.Add(ref next, 2), Unsafe.Add(ref next, 3));
            Vector128<int> four = Vector128.LoadUnsafe(ref next);
            left = ref Write(ref left, four, bits ^ 0b1111);
            right = ref Write(ref right, four, bits);
        }

        // The last row stands in for those that the last four lack.
        int second = Unsafe.Add(ref next, Math.Min(1, remaining - 1));
        int third = Unsafe.Add(ref next, Math.Min(2, remaining - 1));
        int fourth = Unsafe.Add(ref next, remaining - 1);
        uint present = (1u << (int)remaining) - 1;
        uint lastBits = rule.GoRight(next, second, third, fourth) & present;
        var lastFour = Vector128.Create(next, second, third, fourth);
        _leftEnd = IndexOf(ref Write(ref left, lastFour, lastBits ^ present));
        _rightEnd = IndexOf(ref Write(ref right, lastFour, lastBits));
    }

    /// <summary>Writes those of four rows whose bit is set, and gives the place after them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref int Write(ref int place, Vector128<int> rows, uint bits)
    {
        LaneCompression.ToFront(rows, bits).StoreUnsafe(ref place);
        return ref Unsafe.Add(ref place, (uint)BitOperations.PopCount(bits));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexOf(ref int place) => (int)((nuint)Unsafe.ByteOffset(ref Place(0), ref place) / sizeof(int));

    /// <summary>Unchecked, since <see cref="CheckRoom"/> has checked all the writes to come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int Place(int index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_rows), (uint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckRoom(int rows) =>
        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            rows,
            _rightStart - Slack - _leftEnd - (_rightEnd - _rightStart)
        );
}

/// <summary>Decides the side of one row for <see cref="Partition.Add"/>.</summary>
internal interface ISideRule
{
    bool GoesRight(int position, int row);
}

/// <summary>Sends right the rows whose flag is set.</summary>
internal readonly struct FlagRule(bool[] flags) : ISideRule
{
    public bool GoesRight(int position, int row) => flags[row];
}

/// <summary>Decides the sides of four rows for <see cref="Partition.AddByFours"/>.</summary>
internal interface IFourSidesRule
{
    /// <summary>A bit for each row, from the lowest, that is set if the row goes right.</summary>
    uint GoRight(int a, int b, int c, int d);
}
