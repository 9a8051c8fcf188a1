using Microsoft.ML.Data;

namespace FrechForest.ML;

/// <summary>
/// The form of a label's prediction. It follows from the schema alone, so an estimator can announce it.
/// </summary>
/// <param name="Layout">That of the score.</param>
/// <param name="ItemType">That of the score.</param>
/// <param name="HasBounds">Whether a prediction region has lower and upper bounds, and not only a radius.</param>
/// <param name="IsCurve">Whether the caller may choose the times.</param>
/// <param name="TimeType">The item type of the score's times; null when it has none.</param>
internal sealed record LabelOutput(
    SlotLayout Layout,
    PrimitiveDataViewType ItemType,
    bool HasBounds = false,
    bool IsCurve = false,
    NumberDataViewType? TimeType = null
)
{
    /// <summary>Times come back as floats unless that could lose their digits.</summary>
    public static NumberDataViewType TimeTypeFor(InputColumn times) =>
        times.ItemType.Equals(NumberDataViewType.Single) ? NumberDataViewType.Single : NumberDataViewType.Double;

    public static ArgumentException NotACurve() =>
        new($"{nameof(FrechetOutputOptions.TimeColumnName)} is set, but the label is not a curve.");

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
        if (!IsCurve)
            throw NotACurve();
    }
}
