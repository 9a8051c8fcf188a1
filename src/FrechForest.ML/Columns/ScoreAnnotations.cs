using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Columns;

/// <summary>The annotations by which ML.NET recognises the columns of a scorer.</summary>
internal static class ScoreAnnotations
{
    public static DataViewSchema.Annotations Of(string task, string role) => Builder(task, role).ToAnnotations();

    public static DataViewSchema.Annotations.Builder Builder(string task, string role)
    {
        var builder = new DataViewSchema.Annotations.Builder();
        builder.AddPrimitiveValue("ScoreColumnKind", TextDataViewType.Instance, task.AsMemory());
        builder.AddPrimitiveValue("ScoreValueKind", TextDataViewType.Instance, role.AsMemory());
        return builder;
    }
}
