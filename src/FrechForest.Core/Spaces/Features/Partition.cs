using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FrechForest.Spaces.Features;

/// <summary>The rows on each side of a split, in the order in which they were routed.</summary>
internal sealed class Partition(int capacity)
{
    private readonly int[] _left = new int[capacity];
    private readonly int[] _right = new int[capacity];
    private int _leftCount;
    private int _rightCount;

    public Span<int> Left => _left.AsSpan(0, _leftCount);

    public Span<int> Right => _right.AsSpan(0, _rightCount);

    public void Clear() => _leftCount = _rightCount = 0;

    public void Append(ReadOnlySpan<int> rows, bool right)
    {
        ref int count = ref right ? ref _rightCount : ref _leftCount;
        rows.CopyTo((right ? _right : _left).AsSpan(count));
        count += rows.Length;
    }

    public void TakeBack(int count, bool right) => (right ? ref _rightCount : ref _leftCount) -= count;

    /// <summary>Replaces the contents. The loop has no branch, because the sides are unpredictable by design.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill<TRule>(ReadOnlySpan<int> rows, TRule rule)
        where TRule : struct, ISideRule
    {
        ref int left = ref MemoryMarshal.GetReference(_left.AsSpan(0, rows.Length));
        ref int right = ref MemoryMarshal.GetReference(_right.AsSpan(0, rows.Length));
        int rightCount = 0;
        for (int position = 0; position < rows.Length; position++)
        {
            int row = rows[position];
            Unsafe.Add(ref left, position - rightCount) = row;
            Unsafe.Add(ref right, rightCount) = row;
            rightCount += rule.GoesRight(position, row) ? 1 : 0;
        }

        _leftCount = rows.Length - rightCount;
        _rightCount = rightCount;
    }
}

/// <summary>Decides the side of one row for <see cref="Partition.Fill"/>.</summary>
internal interface ISideRule
{
    bool GoesRight(int position, int row);
}
