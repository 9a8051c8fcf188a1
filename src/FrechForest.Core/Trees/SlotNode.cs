using FrechForest.Spaces.Features;

namespace FrechForest.Trees;

/// <summary>
/// The rows of one node in a <see cref="SparseTable"/>, kept in an order that it may change. It divides them by a slot
/// in time that follows the slot's values, and not the node's rows. One thread owns it.
/// </summary>
internal sealed class SlotNode(SparseTable table)
{
    // First the rows that miss every slot, then those at zero in the chosen slot, and last those with a value there.
    private readonly int[] _rows = new int[table.Rows.Length];
    private readonly int[] _positionOf = new int[table.Rows.Length];
    private readonly double[] _valueOf = new double[table.Rows.Length];
    private int _missingCount;
    private int _firstWithValue;
    private int _count;

    /// <summary>The rows that have the feature.</summary>
    public ReadOnlySpan<int> Present => _rows.AsSpan(_missingCount.._count);

    /// <summary>The rows that are not zero in the chosen slot.</summary>
    public ReadOnlySpan<int> WithValue => _rows.AsSpan(_firstWithValue.._count);

    public void Begin(ReadOnlySpan<int> present, ReadOnlySpan<int> missing)
    {
        missing.CopyTo(_rows);
        present.CopyTo(_rows.AsSpan(missing.Length));
        _missingCount = missing.Length;
        _firstWithValue = _count = missing.Length + present.Length;
        for (int position = 0; position < _count; position++)
            _positionOf[_rows[position]] = position;
    }

    public void Choose(int slot)
    {
        _firstWithValue = _count;
        SparseVector column = table.Columns[slot];
        if (SparseTable.IsLookupFaster(_count, column))
        {
            for (int position = _count - 1; position >= _missingCount; position--)
                Note(_rows[position], table.Rows[_rows[position]]![slot]);
            return;
        }

        for (int entry = 0; entry < column.Count; entry++)
        {
            int row = column.Indices[entry];
            if (_positionOf[row] < _count && _rows[_positionOf[row]] == row)
                Note(row, column.Values[entry]);
        }
    }

    /// <summary>A present row's value in the chosen slot.</summary>
    public double ValueOf(int row) => _positionOf[row] < _firstWithValue ? 0 : _valueOf[row];

    /// <summary>Puts the rows that go where zero goes first, and gives the two sides in that order.</summary>
    public void Divide(SlotView view, Threshold threshold, out ReadOnlySpan<int> withZero, out ReadOnlySpan<int> others)
    {
        int boundary = _firstWithValue;
        for (int position = boundary; position < _count; position++)
        {
            if (view.GoesRight(_valueOf[_rows[position]], threshold) == view.ZeroGoesRight)
                Swap(position, boundary++);
        }

        withZero = _rows.AsSpan(0, boundary);
        others = _rows.AsSpan(boundary.._count);
    }

    private void Note(int row, double value)
    {
        if (value == 0)
            return;
        _valueOf[row] = value;
        Swap(_positionOf[row], --_firstWithValue);
    }

    private void Swap(int a, int b)
    {
        (_rows[a], _rows[b]) = (_rows[b], _rows[a]);
        (_positionOf[_rows[a]], _positionOf[_rows[b]]) = (a, b);
    }
}
