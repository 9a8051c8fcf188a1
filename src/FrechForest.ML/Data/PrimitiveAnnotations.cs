using Microsoft.ML;

namespace FrechForest.ML.Data;

/// <summary>Reads annotations that hold one value.</summary>
internal static class PrimitiveAnnotations
{
    /// <summary>Null if the column has no such annotation of this type.</summary>
    public static T? Annotation<T>(this DataViewSchema.Column column, string name)
        where T : struct
    {
        if (column.Annotations.Schema.GetColumnOrNull(name)?.Type.RawType != typeof(T))
            return null;
        T value = default;
        column.Annotations.GetValue(name, ref value);
        return value;
    }

    public static string? TextAnnotation(this DataViewSchema.Column column, string name) =>
        column.Annotation<ReadOnlyMemory<char>>(name)?.ToString();
}
