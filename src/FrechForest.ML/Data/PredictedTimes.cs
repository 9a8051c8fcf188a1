using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Data;

/// <summary>
/// How a model counts the times that it predicts at, and which it has learned. <c>ScoreTimes</c> carries this, so that
/// saving and evaluation can tell when they are asked to read the times another way.
/// </summary>
/// <param name="Column">The label's column of times in training; empty if it had no vector of them.</param>
/// <param name="FromStart">Whether they count from each row's start.</param>
/// <param name="After">The beginning of the label's stretch, or minus infinity.</param>
/// <param name="Until">Its end, or infinity.</param>
internal sealed record PredictedTimes(string Column, bool FromStart, double After, double Until)
{
    private const string ColumnName = "LabelTimeColumn";
    private const string FromStartName = "LabelFromStart";
    private const string AfterName = "LabelAfter";
    private const string UntilName = "LabelUntil";

    public static PredictedTimes? Of(DataViewSchema.Column? times) =>
        times is { } column
        && column.TextAnnotation(ColumnName) is { } name
        && column.Annotation<bool>(FromStartName) is { } fromStart
        && column.Annotation<double>(AfterName) is { } after
        && column.Annotation<double>(UntilName) is { } until
            ? new(name, fromStart, after, until)
            : null;

    public DataViewSchema.Annotations.Builder ToAnnotationsBuilder()
    {
        var builder = new DataViewSchema.Annotations.Builder();
        builder.AddPrimitiveValue(ColumnName, TextDataViewType.Instance, Column.AsMemory());
        builder.AddPrimitiveValue(FromStartName, BooleanDataViewType.Instance, FromStart);
        builder.AddPrimitiveValue(AfterName, NumberDataViewType.Double, After);
        builder.AddPrimitiveValue(UntilName, NumberDataViewType.Double, Until);
        return builder;
    }
}
