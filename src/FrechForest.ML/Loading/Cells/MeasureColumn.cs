namespace FrechForest.ML.Loading.Cells;

/// <summary>A column of values that is empty except in the rows of one measure, such as glucose.</summary>
internal sealed class MeasureColumn(string name, SourceColumn values, int[] measureOfRow, int measure)
    : SourceColumn(name)
{
    public override ReadOnlySpan<char> Text(int row) => measureOfRow[row] == measure ? values.Text(row) : "";
}
