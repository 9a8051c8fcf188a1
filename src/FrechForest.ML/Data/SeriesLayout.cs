using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Data;

/// <summary>
/// The order of the slots of an output column: one series after another, such as one for each quantile level, and in
/// each series one point after another. The column carries it, since its type cannot tell series from coordinates.
/// </summary>
/// <param name="Series">The number of series.</param>
/// <param name="Dimensions">The coordinates of a point; 0 if each series is one number, without a time.</param>
internal sealed record SeriesLayout(int Series, int Dimensions)
{
    private const string SeriesName = "SeriesCount";
    private const string DimensionsName = "PointDimensions";

    public bool HasTime => Dimensions > 0;

    /// <summary>The number of values at each time.</summary>
    public int Width => Series * Math.Max(1, Dimensions);

    public static SeriesLayout? Of(DataViewSchema.Column column) =>
        (column.Annotation<int>(SeriesName), column.Annotation<int>(DimensionsName))
            is (> 0 and int series, >= 0 and int dimensions)
            ? new(series, dimensions)
            : null;

    /// <summary>The slot of one of a point's <see cref="Width"/> values, in series of so many points.</summary>
    public int SlotOf(int point, int value, int points) =>
        HasTime ? (((value / Dimensions * points) + point) * Dimensions) + (value % Dimensions) : value;

    public DataViewSchema.Annotations ToAnnotations()
    {
        var builder = new DataViewSchema.Annotations.Builder();
        builder.AddPrimitiveValue(SeriesName, NumberDataViewType.Int32, Series);
        builder.AddPrimitiveValue(DimensionsName, NumberDataViewType.Int32, Dimensions);
        return builder.ToAnnotations();
    }
}
