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

    /// <summary>Whether the label is a class.</summary>
    public bool HasProbabilities { get; init; }

    /// <summary>Whether the caller names the times of the score.</summary>
    public bool HasChosenTimes { get; private init; }

    /// <summary>What the label is, if it has no prediction regions; otherwise null.</summary>
    public string? WhyNoRegion { get; init; }

    /// <summary>The form when the caller names a column of times.</summary>
    public LabelOutput At(string? timesColumn, InputSchema schema)
    {
        if (timesColumn is null)
            return this;

        InputColumn times = schema.Find(timesColumn);
        times.RequireTimes("the times to predict at");
        return this with { Layout = SlotLayout.Variable, TimeType = TimeTypeFor(times), HasChosenTimes = true };
    }

    /// <summary>Refuses options that mean nothing for this label.</summary>
    public void Check(FrechetOutputOptions outputs)
    {
        static void Refuse(bool condition, string option, string needed)
        {
            if (condition)
                throw new ArgumentException($"{option} is set, but the label is not {needed}.");
        }

        if (WhyNoRegion is not null && (outputs.RegionLevel is not null || outputs.FixedWidth))
        {
            string option = outputs.RegionLevel is null ? nameof(outputs.FixedWidth) : nameof(outputs.RegionLevel);
            throw new ArgumentException($"{option} is set, but the label is {WhyNoRegion}.");
        }

        Refuse(outputs.TimeColumnName is not null && ValuesPerTime == 0, nameof(outputs.TimeColumnName), "a curve");
        Refuse(outputs.WholeCurveBand && !(HasBounds && ValuesPerTime > 0), nameof(outputs.WholeCurveBand), "a curve");
        Refuse(outputs.QuantileLevels.Count > 0 && !HasBounds, nameof(outputs.QuantileLevels), "a number or a curve");
        Refuse(outputs.CalibrateProbabilities && !HasProbabilities, nameof(outputs.CalibrateProbabilities), "a class");
        Refuse(
            outputs.DecisionThreshold is not null && (!HasProbabilities || Layout.IsVector),
            nameof(outputs.DecisionThreshold),
            "a bool"
        );
        if ((long)outputs.QuantileLevels.Count * Layout.Size > Limits.Slots)
            throw OptionChecks.OutOfRange(
                nameof(outputs.QuantileLevels),
                null,
                $"would give more than {Limits.Slots} values a row"
            );
    }

    /// <summary>The layout of the score once for each of some levels.</summary>
    public SlotLayout QuantileLayout(int levels) =>
        Layout.IsVariable ? Layout : new(SchemaShape.Column.VectorKind.Vector, [levels, .. Layout.Dimensions]);

    /// <summary>The score, its times and its bounds, as an estimator announces them.</summary>
    public IEnumerable<SchemaShape.Column> Shapes(FrechetOutputOptions outputs)
    {
        yield return MLNetInternals.ShapeColumn(OutputNames.Score, Layout.Kind, ItemType);
        if (TimeType is not null)
            yield return MLNetInternals.ShapeColumn(OutputNames.ScoreTimes, SlotLayout.Variable.Kind, TimeType);
        if (outputs.QuantileLevels is { Count: > 0 } levels)
            yield return OutputColumn.ShapeOfFloats(OutputNames.Quantiles, QuantileLayout(levels.Count));
        if (outputs.RegionLevel is null || !HasBounds)
            yield break;
        yield return OutputColumn.ShapeOfFloats(OutputNames.LowerBound, Layout);
        yield return OutputColumn.ShapeOfFloats(OutputNames.UpperBound, Layout);
    }
}
