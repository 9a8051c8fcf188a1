using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Drawings;
using FrechForest.Spaces;
using FrechForest.Spaces.Curves;
using FrechForest.Spaces.Curves.Elastic;
using FrechForest.Spaces.Curves.Views;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Storage;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>A curve or a trajectory, or a stretch of one.</summary>
internal sealed class CurveBinding(CurveSource source, CurveSpace? space) : ColumnBinding<Curve>, IStandardizable
{
    public const int MostDimensions = 1024;

    // Fewer representatives than this say too little about the times of training.
    private const int FewestTellingCurves = 20;

    private readonly StretchContents _contents = new(source);
    private bool _hasDoubleTimes;
    private ChannelDonors? _donors;
    private SlotUnits? _units;
    private TrainingTimes? _savedTimes;

    // Taken from the curves that a model holds: its labels, or the representatives of a feature that saved no times.
    private TrainingTimes? _derivedTimes;

    public override string KindName => Dimensions > 1 ? "trajectory" : "curve";

    public override string ErrorName =>
        IsStandardized ? IStandardizable.ErrorName
        : space is not ElasticSpace && Dimensions == 1 ? "mean squared error"
        : base.ErrorName;

    public override string Name => source.Name;

    public override IEnumerable<string> Inputs => TimeColumn is null ? source.Columns : [.. source.Columns, TimeColumn];

    public override string? TimeColumn => source.TimeColumn;

    public override Stretch Stretch => source.Stretch;

    public bool IsStandardized { get; set; }

    public int Dimensions => source.Dimensions;

    public CurveSource Source => source;

    public CurveSpace? Space => space;

    /// <summary>A cut vector's slots are no longer its times, so it gives those too.</summary>
    public override LabelOutput Output
    {
        get
        {
            if (source.HasFixedSlots && !Stretch.IsCut)
                return new(source.Layout, NumberDataViewType.Single, HasBounds: true, ValuesPerTime: Dimensions);
            int size = source.SlotsInStretch;
            return new LabelOutput(
                source.HasFixedSlots ? source.Layout with { Dimensions = size > 0 ? [size] : [] } : SlotLayout.Variable,
                NumberDataViewType.Single,
                HasBounds: true,
                ValuesPerTime: Dimensions,
                _hasDoubleTimes ? NumberDataViewType.Double : NumberDataViewType.Single
            );
        }
    }

    public override FeatureGeometry Geometry => new CurveGeometry(curve => Complete(curve)!);

    public static CurveBinding LoadSettings(ModelReader reader)
    {
        string[] columns = reader.ReadList(reader.ReadName, MostDimensions);
        int dimensions = reader.ReadInteger(1, MostDimensions, "a curve's dimensions");
        ModelReader.Require(
            columns.Length == 1 || columns.Length == dimensions,
            "a curve's columns do not match its dimensions"
        );
        string? timeColumn = reader.ReadOptionalName();
        CurveSpace? space = CurveSpaceCodec.Read(reader);
        SlotLayout layout = SlotLayout.Load(reader);
        ModelReader.Require(layout.IsVector, "a curve is not a vector");
        bool hasDoubleTimes = reader.ReadBool();

        bool isVersion1 = reader.Version == 1 || reader.ReadBool();
        var source = new CurveSource(
            columns,
            dimensions,
            timeColumn,
            layout,
            isVersion1 ? Stretch.Whole : Stretch.Load(reader)
        )
        {
            DropsPartialPoints = isVersion1,
        };
        return new CurveBinding(source, space)
        {
            _hasDoubleTimes = hasDoubleTimes,
            _savedTimes = !isVersion1 && reader.ReadBool() ? TrainingTimes.Load(reader) : null,
            _donors = !isVersion1 && reader.ReadBool() ? ChannelDonors.Load(reader, dimensions) : null,
            IsStandardized = !isVersion1 && reader.ReadBool(),
        };
    }

    public override void SaveSettings(ModelWriter writer)
    {
        writer.WriteList(source.Columns, writer.WriteText);
        writer.WriteInteger(Dimensions);
        writer.WriteOptionalText(TimeColumn);
        CurveSpaceCodec.Write(writer, space);
        source.Layout.Save(writer);
        writer.WriteBool(_hasDoubleTimes);
        writer.WriteBool(source.DropsPartialPoints);
        if (source.DropsPartialPoints)
            return;
        Stretch.Save(writer);
        writer.WriteBool(_savedTimes is not null);
        _savedTimes?.Save(writer);
        writer.WriteBool(_donors is not null);
        _donors?.Save(writer);
        writer.WriteBool(IsStandardized);
    }

    public override void Check(InputSchema schema)
    {
        foreach (string column in source.Columns)
            schema.Find(column).RequireNumbers("the values of a curve");
        if (TimeColumn is not null)
            schema.Find(TimeColumn).RequireTimes("the times of a curve");
    }

    public override void RefuseIfEmptied() => _contents.RefuseIfEmpty();

    /// <summary>Notes the type of a label's times, which the predicted times follow.</summary>
    public override void PrepareAsLabel(InputSchema schema) =>
        _hasDoubleTimes =
            TimeColumn is not null && LabelOutput.TimeTypeFor(schema.Find(TimeColumn)) == NumberDataViewType.Double;

    public override Func<Curve?> CreateReader(RowReader row, ReadPurpose purpose)
    {
        var reader = new CurveReader(source, row, purpose);
        if (purpose == ReadPurpose.Scoring)
            return () => Complete(reader.Read());
        return () =>
        {
            Curve? curve = reader.Read();
            _contents.Note(reader, curve is not null);
            return curve;
        };
    }

    public override Func<FeatureValue> CreateValueReader(RowReader row, ModelLog log)
    {
        var reader = new CurveReader(source, row, ReadPurpose.Scoring);
        var drift = new CurveDrift(source, _savedTimes ?? _derivedTimes, log)
        {
            MindsTimes = space is not ElasticSpace { TimeScale: 0 },
            IsFixedSize = !SlotLayout.Of(row.Row.Schema[source.Columns[0]].Type).IsVariable,
        };
        return () =>
        {
            Curve? curve = reader.Read();
            drift.Check(reader, curve);
            return FeatureValue.Of(Complete(curve));
        };
    }

    /// <summary>Dates need the label's time column, to count from its start.</summary>
    public override IEnumerable<string> InputsForTimes(InputSchema schema, string column)
    {
        if (!Stretch.FromStart || TimeColumn is null || !schema.Find(column).IsDate)
            return [column];
        schema.Find(TimeColumn).RequireTimes("the times of a curve");
        return [column, TimeColumn];
    }

    /// <summary>
    /// The label's own time column is read as the label reads it. In any other, numbers count as the label's times do.
    /// </summary>
    public override Func<double[]> CreateTimesReader(RowReader row, string column, ModelLog log)
    {
        bool isOwn = column == TimeColumn;
        bool hasDates = new InputSchema(row.Row.Schema).Find(column).IsDate;
        var clock = new RowClock(row, column, Stretch, isOwn || hasDates ? TimeColumn : null);
        var drift = new CurveDrift(source, _derivedTimes, log);
        return () =>
        {
            double[] times = isOwn && Stretch.IsCut ? Array.FindAll(clock.Read(), Stretch.Holds) : clock.Read();
            drift.CheckWanted(column, times);
            return times;
        };
    }

    public override (double[] Numbers, int Period) ScoredNumbers(object item) =>
        (((Curve)item).ObservedValues, Dimensions);

    public override Drawing Describe(object example) => CurveDrawing.Of(source, TimeTitle);

    public override Feature FitFeature(Curve?[] items)
    {
        if (IsStandardized)
            throw IStandardizable.NotAFeature(Name);
        _savedTimes = TrainingTimes.Of(items);
        _donors = Dimensions > 1 ? ChannelDonors.Fit([.. items.OfType<Curve>()], Dimensions) : null;
        Curve?[] curves = Array.ConvertAll(items, Complete);
        return space switch
        {
            null => MultiViewCurveFeature.Fit(curves, Dimensions),
            ElasticSpace elastic => ElasticFeature.Fit(elastic, curves, Dimensions),
            _ => GridCurveFeature.Fit(curves, Dimensions),
        };
    }

    public override Feature LoadFeature(ModelReader reader, Curve[] items)
    {
        ModelReader.Require(!Array.Exists(items, curve => curve.HasGaps), "a representative has gaps");
        ModelReader.Require(
            Dimensions == 1 || source.DropsPartialPoints || _donors is not null,
            "a trajectory has no donors"
        );
        Feature feature = space switch
        {
            null => MultiViewCurveFeature.Load(reader, items, Dimensions),
            ElasticSpace elastic => ElasticFeature.Load(reader, elastic, items, Dimensions),
            _ => GridCurveFeature.Load(reader, items, Dimensions),
        };
        _derivedTimes ??= DeriveTimes(items, feature.Times ?? (feature as GridCurveFeature)?.Grid);
        return feature;
    }

    public override TrainedLabel FitLabel(Curve[] items)
    {
        _derivedTimes = TrainingTimes.Of(items);
        if (IsStandardized)
            _units ??= new SlotUnits(items.Select(curve => curve.ObservedValues), Dimensions);
        return new CurveLabel(this, items, new CurveLoss(space, _units));
    }

    public override Func<object, double> CreateLossReader(
        RowReader scored,
        InputSchema schema,
        string scoreColumn,
        string timesColumn
    )
    {
        bool hasOwnSlots =
            source.HasFixedSlots && (!Stretch.IsCut || schema.Find(scoreColumn).Layout.Size == source.Layout.Size);
        bool hasTimes = !hasOwnSlots || scored.Row.Schema.GetColumnOrNull(timesColumn) is not null;

        // A matching takes in every point, so it must not see those of a prediction that lie outside the stretch.
        Stretch stretch = space is ElasticSpace ? Stretch with { FromStart = false } : Stretch.Whole;
        var score = new CurveBinding(
            new CurveSource([scoreColumn], Dimensions, hasTimes ? timesColumn : null, SlotLayout.Variable, stretch),
            space
        );
        score.Check(schema);
        Func<Curve?> read = score.CreateReader(scored, ReadPurpose.Scoring);
        var loss = new CurveLoss(space, _units);
        return label => read() is { } curve ? loss.SquaredError((Curve)label, curve) : double.NaN;
    }

    public override LabelEvaluation CreateEvaluation(
        RowReader scored,
        InputSchema schema,
        ScoreNames names,
        ModelLog log
    )
    {
        Func<object, double> lossOf = CreateLossReader(scored, schema, names.Score, names.Times);
        Action<Curve> check = StretchMismatch.CreateCheck(source, scored.Row.Schema, names.Times, log);
        return new MeanLoss(label =>
        {
            check((Curve)label);
            return lossOf(label);
        });
    }

    protected override Action<Curve> CreateWriter(ModelWriter writer)
    {
        var codec = new CurveCodec(Dimensions);
        return curve => codec.Write(writer, curve);
    }

    protected override Func<Curve> CreateLoader(ModelReader reader)
    {
        var codec = new CurveCodec(Dimensions);
        return () => codec.Read(reader);
    }

    private Curve? Complete(Curve? curve) => curve is null || _donors is null ? curve : _donors.Complete(curve);

    /// <summary>A grid spans the training times, and a fixed vector has their number.</summary>
    private TrainingTimes? DeriveTimes(Curve[] representatives, double[]? grid)
    {
        bool areTelling = representatives.Length >= FewestTellingCurves;
        if (
            TrainingTimes.Of(representatives) is not { } times
            || !(areTelling || grid is not null || source.HasFixedSlots)
        )
            return null;
        return times with
        {
            First = Math.Min(times.First, grid?[0] ?? times.First),
            Last = Math.Max(times.Last, grid?[^1] ?? times.Last),
            SlotCount = areTelling || source.HasFixedSlots ? times.SlotCount : 0,
        };
    }
}
