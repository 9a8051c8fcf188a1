using System.Runtime.InteropServices;
using Microsoft.ML;

namespace FrechForest.ML.Loading.Cells;

/// <summary>The cells of one column as they came, before any is interpreted.</summary>
internal abstract class SourceColumn(string name)
{
    public string Name { get; set; } = name;

    public abstract ReadOnlySpan<char> Text(int row);
}

/// <summary>A column that holds its own cells, and can take them from a cursor.</summary>
internal abstract class StoredColumn(string name) : SourceColumn(name)
{
    /// <summary>Gives an action that adds the cursor's current cell.</summary>
    public abstract Action Appender(DataViewRow cursor, DataViewSchema.Column column);
}

/// <summary>
/// Trimmed text cells in one buffer, since a string for each would take several times the file's size.
/// </summary>
internal sealed class TextColumn(string name) : StoredColumn(name)
{
    private readonly List<char> _characters = [];
    private readonly List<int> _ends = [];

    public int Count => _ends.Count;

    public bool IsBlank => _characters.Count == 0;

    public void Add(ReadOnlySpan<char> cell)
    {
        if (cell.Length > Limits.LineLength)
            throw new InvalidDataException(
                $"Column {Messages.Quote(Name)}: {Messages.OverLimit(Limits.LineLength, "characters in a cell")}"
            );
        if (cell.Length > Array.MaxLength - _characters.Count)
            throw new InvalidDataException(
                $"Column {Messages.Quote(Name)}: {Messages.OverLimit(Array.MaxLength, "characters in a column")}"
            );
        _characters.AddRange(CellText.Trim(cell));
        _ends.Add(_characters.Count);
    }

    public override ReadOnlySpan<char> Text(int row) =>
        CollectionsMarshal.AsSpan(_characters)[(row == 0 ? 0 : _ends[row - 1]).._ends[row]];

    public override Action Appender(DataViewRow cursor, DataViewSchema.Column column)
    {
        var getter = cursor.GetGetter<ReadOnlyMemory<char>>(column);
        ReadOnlyMemory<char> cell = default;
        return () =>
        {
            getter(ref cell);
            Add(cell.Span);
        };
    }
}
