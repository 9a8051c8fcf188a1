using FrechForest.ML.Data;
using FrechForest.ML.Interop;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Columns;

/// <summary>
/// The form of a label's prediction. It follows from the schema alone, so an estimator can announce it.
/// </summary>
/// <param name="Layout">That of the score.</param>
/// <param name="ItemType">That of the score.</param>
/// <param name="HasBounds">Whether a prediction region has lower and upper bounds, and not only a radius.</param>
/// <param name="ValuesPerTime">Above 0 if the caller may choose the times of the score.</param>
/// <param name="TimeType">The item type of the score's times; null when it has none.</param>
internal sealed record LabelOutput(
    SlotLayout Layout,
    PrimitiveDataViewType ItemType,
    bool HasBounds = false,
    int ValuesPerTime = 0,
    NumberDataViewType? TimeType = null
)
{
    /// <summary>Times come back as floats unless that could lose their digits.</summary>
    public static NumberDataViewType TimeTypeFor(InputColumn times) =>
        times.ItemType.Equals(NumberDataViewType.Single) ? NumberDataViewType.Single : NumberDataViewType.Double;

    public static ArgumentException NotACurve() => new("TimeColumnName is set, but the label is not a curve.");

    /// <summary>The form when the caller names a column of times.</summary>
    public LabelOutput At(string? timesColumn, InputSchema schema)
    {
        if (timesColumn is null)
            return this;
        RequireCurve();
        InputColumn times = schema.Find(timesColumn);
        times.RequireNumbers("the times to predict at");
        return this with { Layout = SlotLayout.Variable, TimeType = TimeTypeFor(times) };
    }

    public void RequireCurve()
    {
        if (ValuesPerTime == 0)
            throw NotACurve();
    }

    /// <summary>The score, its times and its bounds, as an estimator announces them.</summary>
    public IEnumerable<SchemaShape.Column> Shapes(bool hasRegion)
    {
        yield return MLNetInternals.ShapeColumn(OutputNames.Score, Layout.Kind, ItemType);
        if (TimeType is not null)
            yield return MLNetInternals.ShapeColumn(OutputNames.ScoreTimes, SlotLayout.Variable.Kind, TimeType);
        if (!hasRegion || !HasBounds)
            yield break;
        yield return OutputColumn.ShapeOfFloats(OutputNames.LowerBound, Layout);
        yield return OutputColumn.ShapeOfFloats(OutputNames.UpperBound, Layout);
    }
}
