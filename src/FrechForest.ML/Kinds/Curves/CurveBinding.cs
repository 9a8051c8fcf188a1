using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Drawings;
using FrechForest.Spaces;
using FrechForest.Spaces.Curves;
using FrechForest.Spaces.Curves.Elastic;
using FrechForest.Spaces.Curves.Views;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Points;
using FrechForest.Storage;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>
/// A curve or a trajectory, from one column of interleaved points or from a column for each dimension.
/// </summary>
internal sealed class CurveBinding(
    string[] columns,
    int dimensions,
    string? timeColumn,
    CurveSpace? space,
    SlotLayout layout
) : ColumnBinding<Curve>
{
    public const int MostDimensions = 1024;

    private bool _hasDoubleTimes;

    public override string KindName => dimensions > 1 ? "trajectory" : "curve";

    public override string ErrorName =>
        space is not ElasticSpace && dimensions == 1 ? "mean squared error" : base.ErrorName;

    public override string Name => string.Join('+', columns);

    public override IEnumerable<string> Inputs => timeColumn is null ? columns : [.. columns, timeColumn];

    public int Dimensions => dimensions;

    public override string? TimeColumn => timeColumn;

    public CurveSpace? Space => space;

    /// <summary>Only a fixed vector without times is known, from the schema alone, to lie on one grid.</summary>
    public override LabelOutput Output =>
        timeColumn is null && !layout.IsVariable
            ? new LabelOutput(layout, NumberDataViewType.Single, HasBounds: true, ValuesPerTime: dimensions)
            : new LabelOutput(
                SlotLayout.Variable,
                NumberDataViewType.Single,
                HasBounds: true,
                ValuesPerTime: dimensions,
                _hasDoubleTimes ? NumberDataViewType.Double : NumberDataViewType.Single
            );

    public static CurveBinding LoadSettings(ModelReader reader)
    {
        string[] columns = reader.ReadList(reader.ReadName, MostDimensions);
        int dimensions = reader.ReadInteger(1, MostDimensions, "a curve's dimensions");
        ModelReader.Require(
            columns.Length == 1 || columns.Length == dimensions,
            "a curve's columns do not match its dimensions"
        );
        string? timeColumn = reader.ReadOptionalName();
        CurveSpace? space = reader.ReadBool() ? LoadSpace(reader) : null;
        SlotLayout layout = SlotLayout.Load(reader);
        ModelReader.Require(layout.IsVector, "a curve is not a vector");
        return new CurveBinding(columns, dimensions, timeColumn, space, layout) { _hasDoubleTimes = reader.ReadBool() };
    }

    public override void Check(InputSchema schema)
    {
        foreach (string column in columns)
            schema.Find(column).RequireNumbers("the values of a curve");
        if (timeColumn is not null)
            schema.Find(timeColumn).RequireNumbers("the times of a curve");
    }

    /// <summary>Notes the type of a label's times, which the predicted times follow.</summary>
    public override void PrepareAsLabel(InputSchema schema) =>
        _hasDoubleTimes =
            timeColumn is not null && LabelOutput.TimeTypeFor(schema.Find(timeColumn)) == NumberDataViewType.Double;

    public override Func<Curve?> CreateReader(RowReader row, ReadPurpose purpose)
    {
        Func<double[]>[] parts = Array.ConvertAll(columns, row.Slots);
        Func<double[]>? readTimes = timeColumn is null ? null : row.Slots(timeColumn);
        double[] slotIndices = [];
        return () =>
        {
            double[] values = parts.Length == 1 ? parts[0]() : Interleave(Array.ConvertAll(parts, part => part()));
            if (values.Length == 0)
                return null;
            if (purpose == ReadPurpose.Label && timeColumn is null && layout.Size > 0)
                SlotCount.Require(values, layout.Size);
            if (values.Length % dimensions != 0)
                throw new InvalidObjectException(
                    $"its {values.Length} values are not whole points of {dimensions} dimensions"
                );
            if (readTimes is null && slotIndices.Length != values.Length / dimensions)
                slotIndices = [.. Enumerable.Range(0, values.Length / dimensions).Select(index => (double)index)];
            return CurveCleaning.Clean(readTimes?.Invoke() ?? slotIndices, values, dimensions);
        };
    }

    public override (double[] Numbers, int Period) ScoredNumbers(object item) => (((Curve)item).ValueArray, dimensions);

    public override Drawing Describe(object example) => CurveDrawing.Of(Name, columns, dimensions, timeColumn);

    public override Feature FitFeature(Curve?[] items) =>
        space switch
        {
            null => MultiViewCurveFeature.Fit(items, dimensions),
            ElasticSpace elastic => ElasticFeature.Fit(elastic, items, dimensions),
            _ => GridCurveFeature.Fit(items, dimensions),
        };

    public override Feature LoadFeature(ModelReader reader, Curve[] items) =>
        space switch
        {
            null => MultiViewCurveFeature.Load(reader, items, dimensions),
            ElasticSpace elastic => ElasticFeature.Load(reader, elastic, items, dimensions),
            _ => GridCurveFeature.Load(reader, items, dimensions),
        };

    public override TrainedLabel FitLabel(Curve[] items) => new CurveLabel(this, items);

    public override Func<object, double> CreateLossReader(
        RowReader scored,
        InputSchema schema,
        string scoreColumn,
        string timesColumn
    )
    {
        bool hasTimes = Output.TimeType is not null || scored.Row.Schema.GetColumnOrNull(timesColumn) is not null;
        var score = new CurveBinding(
            [scoreColumn],
            dimensions,
            hasTimes ? timesColumn : null,
            space,
            SlotLayout.Variable
        );
        score.Check(schema);
        Func<Curve?> read = score.CreateReader(scored, ReadPurpose.Scoring);
        return label =>
            read() is not { } curve ? double.NaN
            : space is ElasticSpace ? Math.Pow(space.Distance((Curve)label, curve), 2)
            : PointwiseSpace.MeanSquareAt((Curve)label, curve);
    }

    public override void SaveSettings(ModelWriter writer)
    {
        writer.WriteList(columns, writer.WriteText);
        writer.WriteInteger(dimensions);
        writer.WriteOptionalText(timeColumn);
        writer.WriteBool(space is not null);
        if (space is not null)
            writer.WriteBool(space is ElasticSpace);
        if (space is ElasticSpace elastic)
        {
            writer.WriteInteger((int)elastic.Rule.Cost);
            writer.WriteDouble(elastic.TimeScale);
            writer.WriteInteger(elastic.Rule.Band);
        }

        layout.Save(writer);
        writer.WriteBool(_hasDoubleTimes);
    }

    protected override Action<Curve> CreateWriter(ModelWriter writer)
    {
        var codec = new CurveCodec(dimensions);
        return curve => codec.Write(writer, curve);
    }

    protected override Func<Curve> CreateLoader(ModelReader reader)
    {
        var codec = new CurveCodec(dimensions);
        return () => codec.Read(reader);
    }

    private static CurveSpace LoadSpace(ModelReader reader)
    {
        bool isElastic = reader.ReadBool();
        return isElastic
            ? new ElasticSpace(
                reader.ReadEnum<PathCost>(),
                reader.ReadDouble(0, Limits.Magnitude, "a time scale"),
                reader.ReadInteger(0, ElasticRule.NoBand, "a window")
            )
            : CurveSpace.Pointwise;
    }

    private double[] Interleave(double[][] parts)
    {
        if ((long)parts[0].Length * dimensions > Limits.Slots)
            throw new InvalidObjectException(
                $"it has {(long)parts[0].Length * dimensions} values, and the limit is {Limits.Slots}"
            );
        var values = new double[parts[0].Length * dimensions];
        for (int dimension = 0; dimension < dimensions; dimension++)
        {
            if (parts[dimension].Length != parts[0].Length)
                throw new InvalidObjectException(
                    $"'{columns[0]}' has {parts[0].Length} values but '{columns[dimension]}' has "
                        + $"{parts[dimension].Length}"
                );
            for (int point = 0; point < parts[0].Length; point++)
                values[(point * dimensions) + dimension] = parts[dimension][point];
        }

        return values;
    }
}
