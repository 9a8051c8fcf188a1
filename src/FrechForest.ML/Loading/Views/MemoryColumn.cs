using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Views;

/// <summary>
/// A finished column. Its getters copy vectors, since the caller owns the buffer and may write into it.
/// </summary>
/// <param name="Name">The column's name.</param>
/// <param name="Type">The column's type.</param>
/// <param name="MakeGetter">
/// Makes a <see cref="ValueGetter{TValue}"/> from a function that gives the current row.
/// </param>
internal sealed record MemoryColumn(string Name, DataViewType Type, Func<Func<int>, Delegate> MakeGetter)
{
    public DataViewSchema.Annotations? Annotations { get; init; }

    public static MemoryColumn Scalars<T>(string name, DataViewType type, T[] values) =>
        new(name, type, row => new ValueGetter<T>((ref T value) => value = values[row()]));

    public static MemoryColumn Texts(string name, IEnumerable<string> values) =>
        Scalars(name, TextDataViewType.Instance, values.Select(text => text.AsMemory()).ToArray());

    public static MemoryColumn Numbers(string name, double[] values, bool asDouble) =>
        asDouble
            ? Scalars(name, NumberDataViewType.Double, values)
            : Scalars(name, NumberDataViewType.Single, Narrow(values));

    public static MemoryColumn Vectors<T>(string name, VectorDataViewType type, T[][] values) =>
        new(name, type, row => new ValueGetter<VBuffer<T>>((ref VBuffer<T> value) => Copy(values[row()], ref value)));

    // A size of 0 is ML.NET's way to say that the length varies.
    public static MemoryColumn NumberVectors(string name, double[][] values, bool asDouble, int size = 0) =>
        asDouble
            ? Vectors(name, new VectorDataViewType(NumberDataViewType.Double, size), values)
            : Vectors(name, new VectorDataViewType(NumberDataViewType.Single, size), Array.ConvertAll(values, Narrow));

    public MemoryColumn WithSlotNames(IEnumerable<string> names)
    {
        var slots = names.Select(name => name.AsMemory()).ToArray();
        var builder = new DataViewSchema.Annotations.Builder();
        builder.Add(
            "SlotNames",
            new VectorDataViewType(TextDataViewType.Instance, slots.Length),
            (ref VBuffer<ReadOnlyMemory<char>> value) => Copy(slots, ref value)
        );
        return this with { Annotations = builder.ToAnnotations() };
    }

    public MemoryColumn WithText(string annotation, string text)
    {
        var builder = new DataViewSchema.Annotations.Builder();
        builder.Add(annotation, TextDataViewType.Instance, (ref ReadOnlyMemory<char> value) => value = text.AsMemory());
        return this with { Annotations = builder.ToAnnotations() };
    }

    private static float[] Narrow(double[] values) => Array.ConvertAll(values, value => (float)value);

    private static void Copy<T>(T[] source, ref VBuffer<T> destination)
    {
        var editor = VBufferEditor.Create(ref destination, source.Length);
        source.CopyTo(editor.Values);
        destination = editor.Commit();
    }
}
