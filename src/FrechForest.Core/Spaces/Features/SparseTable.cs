namespace FrechForest.Spaces.Features;

/// <summary>A table of numbers that are mostly zero, to be read by row or by slot.</summary>
/// <param name="rows">The rows. One that is null misses every slot.</param>
/// <param name="slotCount">The number of slots.</param>
internal sealed class SparseTable(SparseVector?[] rows, int slotCount)
{
    private readonly Lazy<SparseVector[]> _columns = new(() => Transpose(rows, slotCount));

    public SparseVector?[] Rows => rows;

    /// <summary>For each slot, its values by row.</summary>
    public SparseVector[] Columns => _columns.Value;

    public int SlotCount => slotCount;

    /// <summary>Whether finding a slot in some rows, each by a binary search, beats reading its whole column.</summary>
    public static bool IsLookupFaster(int rowCount, SparseVector column) => 8L * rowCount < column.Count;

    private static SparseVector[] Transpose(SparseVector?[] rows, int slotCount)
    {
        var counts = new int[slotCount];
        foreach (SparseVector? row in rows)
        {
            foreach (int slot in row?.Indices ?? [])
                counts[slot]++;
        }

        SparseVector[] columns = Array.ConvertAll(counts, count =>
            count == 0 ? SparseVector.Empty : new SparseVector(new int[count], new double[count])
        );
        for (int row = rows.Length - 1; row >= 0; row--)
        {
            var (slots, values) = rows[row] ?? SparseVector.Empty;
            for (int entry = 0; entry < slots.Length; entry++)
            {
                SparseVector column = columns[slots[entry]];
                int place = --counts[slots[entry]];
                (column.Indices[place], column.Values[place]) = (row, values[entry]);
            }
        }

        return columns;
    }
}
