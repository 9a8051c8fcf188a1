using FrechForest.ML.Data;
using FrechForest.ML.Interop;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Columns;

/// <summary>A column that is computed from a <see cref="Prediction"/>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">Its type.</param>
/// <param name="CreateGetter">Makes the <see cref="ValueGetter{TValue}"/> for one cursor.</param>
/// <param name="Annotations">Its annotations.</param>
internal sealed record OutputColumn(
    string Name,
    DataViewType Type,
    Func<Prediction, Delegate> CreateGetter,
    DataViewSchema.Annotations? Annotations = null
)
{
    public static OutputColumn Float(string name, Func<Prediction, double> value) =>
        new(name, NumberDataViewType.Single, prediction => Getters.Scalar(() => (float)value(prediction)));

    public static OutputColumn Floats(string name, SlotLayout layout, Func<Prediction, double[]?> values) =>
        new(name, layout.TypeOf(NumberDataViewType.Single), prediction =>
            Getters.Floats(layout, () => values(prediction))
        );

    /// <summary>A vector of times, as floats or doubles.</summary>
    public static OutputColumn Times(string name, NumberDataViewType type, Func<Prediction, double[]?> times) =>
        type == NumberDataViewType.Double
            ? new(name, new VectorDataViewType(type), prediction => Getters.Vector(() => times(prediction) ?? []))
            : Floats(name, SlotLayout.Variable, times);

    public static SchemaShape.Column ShapeOfFloats(string name, SlotLayout layout) =>
        MLNetInternals.ShapeColumn(name, layout.Kind, NumberDataViewType.Single);

    public static DataViewSchema Append(IEnumerable<DataViewSchema.Column> input, IEnumerable<OutputColumn> columns)
    {
        var builder = new DataViewSchema.Builder();
        builder.AddColumns(input);
        foreach (OutputColumn column in columns)
            builder.AddColumn(column.Name, column.Type, column.Annotations);
        return builder.ToSchema();
    }
}
