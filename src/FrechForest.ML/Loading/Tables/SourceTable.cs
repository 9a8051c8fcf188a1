namespace FrechForest.ML.Loading;

/// <summary>A table as it came, from a file or an <see cref="Microsoft.ML.IDataView"/>.</summary>
/// <param name="Origin">What messages call the table.</param>
/// <param name="Columns">The columns, in their order.</param>
/// <param name="RowCount">The number of rows.</param>
/// <param name="Place">What messages call a row, such as "line 7".</param>
/// <param name="Separator">A file's separator. Null for typed data, whose text is not searched for numbers.</param>
internal sealed record SourceTable(
    string Origin,
    IReadOnlyList<SourceColumn> Columns,
    int RowCount,
    Func<int, string> Place,
    char? Separator
)
{
    public ColumnNames Names { get; } = new([.. Columns.Select(column => column.Name)]);

    public int IndexOf(string name) =>
        Names.Find(name)
        ?? throw new InvalidDataException(
            $"{Origin}: no single column is named {Messages.Quote(name)}. The columns are {Messages.List(Columns.Select(column => column.Name))}."
        );

    public InvalidDataException Fault(int row, SourceColumn column, string problem) =>
        new($"{Origin}, {Place(row)}, column {Messages.Quote(column.Name)}: {problem}");
}
