using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FrechForest.Spaces.Labels;

namespace FrechForest.Forests;

/// <summary>
/// The rows of some small leaves in one list, each with an equal share of its leaf's vote. A loop over each leaf would
/// end after a number of rows that the processor cannot predict, so every leaf is copied at one fixed size instead.
/// </summary>
internal sealed class SmallLeaves(int mostLeaves)
{
    private const int MostRows = 8;

    private readonly int[] _rows = new int[MostRows * mostLeaves];
    private readonly double[] _shares = new double[MostRows * mostLeaves];
    private int _count;

    /// <summary>False if the leaf is too large, or too near the end of <paramref name="rowsOfTree"/> to copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(int[] rowsOfTree, int start, int count)
    {
        if (count > MostRows || start > rowsOfTree.Length - MostRows)
            return false;
        Vector256.Create(rowsOfTree, start).CopyTo(_rows.AsSpan(_count, MostRows));
        Span<double> shares = _shares.AsSpan(_count, MostRows);
        Vector256<double> share = Vector256.Create(1.0 / count);
        share.CopyTo(shares);
        share.CopyTo(shares[Vector256<double>.Count..]);
        _count += count;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(Mixture mixture)
    {
        if (_count > 0)
            mixture.Add(_rows.AsSpan(0, _count), _shares);
        _count = 0;
    }
}
