using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Data;

/// <summary>Getters that copy into the caller's buffer and never hand out an array of ours.</summary>
internal static class Getters
{
    public static InvalidOperationException NotActive(DataViewSchema.Column column) =>
        new($"Column '{column.Name}' is not active.");

    public static ValueGetter<T> Typed<T>(Delegate getter, DataViewSchema.Column column) =>
        getter as ValueGetter<T>
        ?? throw new InvalidOperationException(
            $"Column '{column.Name}' is {column.Type}, and cannot be read as {typeof(T).Name}."
        );

    public static ValueGetter<T> Scalar<T>(Func<T> value) => (ref T target) => target = value();

    public static ValueGetter<VBuffer<T>> Vector<T>(Func<T[]> values) =>
        (ref VBuffer<T> target) =>
        {
            T[] source = values();
            var editor = VBufferEditor.Create(ref target, source.Length);
            source.CopyTo(editor.Values);
            target = editor.Commit();
        };

    /// <summary>Null gives NaN in every slot of the layout.</summary>
    public static Delegate Floats(SlotLayout layout, Func<double[]?> values) =>
        !layout.IsVector
            ? Scalar(() => (float)(values()?[0] ?? double.NaN))
            : (ValueGetter<VBuffer<float>>)(
                (ref VBuffer<float> target) =>
                {
                    double[]? source = values();
                    var editor = VBufferEditor.Create(ref target, source?.Length ?? layout.Size);
                    for (int i = 0; i < editor.Values.Length; i++)
                        editor.Values[i] = source is null ? float.NaN : (float)source[i];
                    target = editor.Commit();
                }
            );
}
