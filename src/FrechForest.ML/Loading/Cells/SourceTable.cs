namespace FrechForest.ML.Loading.Cells;

/// <summary>A table as it came, from a file or an <see cref="Microsoft.ML.IDataView"/>.</summary>
/// <param name="Origin">What messages call the table.</param>
/// <param name="Columns">The columns, in their order.</param>
/// <param name="RowCount">The number of rows.</param>
/// <param name="Place">What messages call a row, such as "line 7".</param>
/// <param name="Warn">Writes a warning to the log.</param>
internal sealed record SourceTable(
    string Origin,
    IReadOnlyList<SourceColumn> Columns,
    int RowCount,
    Func<int, string> Place,
    Action<string> Warn
)
{
    /// <summary>False for typed data, whose text is not searched for numbers.</summary>
    public bool IsFile { get; init; }

    /// <summary>The character between the cells of a text file.</summary>
    public char? Separator { get; init; }

    public ColumnNames Names { get; private init; } = NamesOf(Columns);

    public SourceColumn this[string name] => Columns[IndexOf(name)];

    public SourceTable WithColumns(IReadOnlyList<SourceColumn> columns) =>
        this with
        {
            Columns = columns,
            Names = NamesOf(columns),
        };

    public int IndexOf(string name) =>
        Names.Find(name)
        ?? throw new InvalidDataException(
            $"{Origin}: no single column is named {Messages.Quote(name)}. "
                + $"The columns are {Messages.List(Columns.Select(column => column.Name))}."
        );

    public InvalidDataException Fault(int row, SourceColumn column, string problem)
    {
        var advice = MayHoldUnits(row)
            ? $" If the row holds units, set {Messages.Option(nameof(CurveLoaderOptions.SkipRowsAfterHeader))}."
            : "";
        return new($"{Origin}, {Place(row)}, column {Messages.Quote(column.Name)}: {problem}{advice}");
    }

    private bool MayHoldUnits(int row) =>
        IsFile && row == 0 && RowCount > 1 && !Columns.Any(column => NumberText.IsNumber(column.Text(row)));

    private static ColumnNames NamesOf(IEnumerable<SourceColumn> columns) =>
        new([.. columns.Select(column => column.Name)]);
}
