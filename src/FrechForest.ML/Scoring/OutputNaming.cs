using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Interop;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Scoring;

/// <summary>
/// Gives output columns the caller's prefix, and marks those that only mean something beside their score, such as its
/// bounds. A later model that hides that score drops the marked columns, so that none is read as its own.
/// </summary>
internal sealed class OutputNaming(FrechetOutputOptions outputs)
{
    public OutputColumn Apply(OutputColumn column)
    {
        string name = outputs.ColumnPrefix + column.Name;
        if (StandsAlone(column.Name))
            return column with { Name = name };
        var annotations = new DataViewSchema.Annotations.Builder();
        if (column.Annotations is { } own)
            annotations.Add(own, _ => true);
        annotations.AddPrimitiveValue(Mark(name), BooleanDataViewType.Instance, true);
        return column with { Name = name, Annotations = annotations.ToAnnotations() };
    }

    public SchemaShape.Column Apply(SchemaShape.Column column)
    {
        string name = outputs.ColumnPrefix + column.Name;
        SchemaShape.Column mark = MLNetInternals.ShapeColumn(
            Mark(name),
            SlotLayout.Scalar.Kind,
            BooleanDataViewType.Instance
        );
        return MLNetInternals.ShapeColumn(
            name,
            column.Kind,
            column.ItemType,
            column.IsKey,
            StandsAlone(column.Name) ? column.Annotations : column.Annotations.Append(mark)
        );
    }

    public bool IsStale(DataViewSchema.Column input) =>
        input.Annotations.Schema.GetColumnOrNull(Mark(input.Name)) is not null;

    public bool IsStale(SchemaShape.Column input) =>
        input.Annotations.Any(annotation => annotation.Name == Mark(input.Name));

    /// <summary>ML.NET's own stages leave these in place too.</summary>
    private static bool StandsAlone(string name) =>
        name is OutputNames.Score or OutputNames.PredictedLabel or OutputNames.Probability;

    /// <summary>The mark names its column, so that a copy under another name is not taken for it.</summary>
    private string Mark(string name) => $"{name} of {outputs.ColumnPrefix}{OutputNames.Score}";
}
