using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML;

/// <summary>The prediction for the current row, computed when first asked for. One cursor owns it.</summary>
internal abstract class Prediction
{
    /// <summary>A mean of the training labels; null when the row has no prediction.</summary>
    public abstract object? Mean { get; }

    /// <summary>The times at which a curve is wanted, if the caller chose them.</summary>
    public abstract double[]? Times { get; }

    /// <summary>The row's place among the training labels, in a view of the training rows.</summary>
    public virtual int? TrainingRow => null;

    /// <summary>The training rows with the largest weights, by their position in the training data.</summary>
    public virtual (int Row, double Weight)[] Neighbors => [];
}

/// <summary>A column that is computed from a <see cref="Prediction"/>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">Its type.</param>
/// <param name="CreateGetter">Makes the <see cref="ValueGetter{TValue}"/> for one cursor.</param>
/// <param name="Annotations">Its annotations.</param>
internal sealed record OutputColumn(string Name, DataViewType Type, Func<Prediction, Delegate> CreateGetter, DataViewSchema.Annotations? Annotations = null)
{
    public static OutputColumn Float(string name, Func<Prediction, double> value) =>
        new(name, NumberDataViewType.Single, prediction => Getters.Scalar(() => (float)value(prediction)));

    public static OutputColumn Floats(string name, SlotLayout layout, Func<Prediction, double[]?> values) =>
        new(name, layout.TypeOf(NumberDataViewType.Single), prediction => Getters.Floats(layout, () => values(prediction)));

    public static DataViewSchema Append(DataViewSchema? input, IEnumerable<OutputColumn> columns)
    {
        var builder = new DataViewSchema.Builder();
        builder.AddColumns(input ?? Enumerable.Empty<DataViewSchema.Column>());
        foreach (OutputColumn column in columns)
            builder.AddColumn(column.Name, column.Type, column.Annotations);
        return builder.ToSchema();
    }

    public ValueGetter<T> Getter<T>(Prediction prediction) => CreateGetter(prediction) as ValueGetter<T>
        ?? throw new InvalidOperationException($"Column '{Name}' is {Type}, and cannot be read as {typeof(T).Name}.");
}

/// <summary>Getters that copy into the caller's buffer and never hand out an array of ours.</summary>
internal static class Getters
{
    public static ValueGetter<T> Scalar<T>(Func<T> value) => (ref T target) => target = value();

    public static ValueGetter<VBuffer<T>> Vector<T>(Func<T[]> values) => (ref VBuffer<T> target) =>
    {
        T[] source = values();
        var editor = VBufferEditor.Create(ref target, source.Length);
        source.CopyTo(editor.Values);
        target = editor.Commit();
    };

    /// <summary>Null gives NaN in every slot of the layout.</summary>
    public static Delegate Floats(SlotLayout layout, Func<double[]?> values) => !layout.IsVector
        ? Scalar(() => (float)(values()?[0] ?? double.NaN))
        : (ValueGetter<VBuffer<float>>)((ref VBuffer<float> target) =>
        {
            double[]? source = values();
            var editor = VBufferEditor.Create(ref target, source?.Length ?? layout.Size);
            for (int i = 0; i < editor.Values.Length; i++)
                editor.Values[i] = source is null ? float.NaN : (float)source[i];
            target = editor.Commit();
        });
}
