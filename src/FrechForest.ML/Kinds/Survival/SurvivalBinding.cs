using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Drawings;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Survival;
using FrechForest.Storage;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Survival;

/// <summary>The time to an event, which may be censored. It can only be a label.</summary>
internal sealed class SurvivalBinding(SurvivalSource source) : ColumnBinding<Outcome>
{
    private const int MostNamedFeatures = 5;

    private bool _leftOutEarlyRows;
    private bool _keptRows;

    // The last time at which a training row was followed, if one was still event-free then.
    private double _endOfFollowUp = double.PositiveInfinity;

    public SurvivalSource Source => source;

    public override string KindName => "time to an event";

    public override string Name => source.TimeColumn;

    public override IEnumerable<string> Inputs => [source.TimeColumn, source.EventColumn];

    public override Stretch Stretch => source.Stretch;

    public override string ErrorName => "integrated Brier score";

    public override LabelOutput Output =>
        new(SlotLayout.Variable, NumberDataViewType.Single, ValuesPerTime: 1, TimeType: source.TimeType)
        {
            WhyNoRegion = "a time to an event, whose Survival column already gives the chance of every time",
        };

    public static SurvivalBinding LoadSettings(ModelReader reader) => new(SurvivalSource.Load(reader));

    public override void SaveSettings(ModelWriter writer) => source.Save(writer);

    public override void Check(InputSchema schema) => source.Check(schema);

    public override IEnumerable<SchemaShape.Column> ScoreShapes(LabelOutput output, FrechetOutputOptions outputs) =>
        SurvivalColumns.Shapes(output);

    public override Func<Outcome?> CreateReader(RowReader row, ReadPurpose purpose)
    {
        if (purpose != ReadPurpose.Label)
            throw InputSchema.Mismatch($"The survival time '{Name}' can be a label, but not a feature.");
        Func<Outcome?> read = source.CreateReader(row);
        return () =>
        {
            if (read() is not { } outcome)
                return null;
            bool isKept = source.OutlastsLandmark(outcome.Time);
            (_keptRows, _leftOutEarlyRows) = (_keptRows || isKept, _leftOutEarlyRows || !isKept);
            return isKept ? outcome : null;
        };
    }

    public override void RefuseIfEmptied()
    {
        if (_leftOutEarlyRows && !_keptRows)
            throw new InvalidDataException(
                FormattableString.Invariant(
                    $"Column '{Name}': no row is still at risk after the landmark {Stretch.After}."
                )
            );
    }

    public override IEnumerable<string> ReviewAsLabel(ColumnData labels, ColumnBinding[] features)
    {
        Outcome[] outcomes = [.. Enumerable.Range(0, labels.Count).Select(row => (Outcome)labels.Item(row)!)];
        RequireEvent(outcomes);
        string?[] doubts = [DoubtAboutCodes(outcomes), DoubtAboutLeaks(features)];
        return doubts.OfType<string>();
    }

    public void RequireEvent(Outcome[] outcomes)
    {
        if (HasEvent(outcomes))
            return;
        string inStretch = Stretch.IsCut ? $" in the label's stretch ({Stretch})" : "";
        throw new InvalidDataException(
            $"Column '{source.EventColumn}' has no event{inStretch}: all {outcomes.Length} rows are censored. "
                + "An event is true, or a code from 1."
        );
    }

    public override Func<double[]> CreateTimesReader(RowReader row, string column, ModelLog log)
    {
        Func<double[]> read = row.Slots(column);
        return () =>
        {
            double[] times = read();
            if (Array.Exists(times, time => time < 0))
                throw new InvalidObjectException("a time to predict at is negative");
            if (Array.Exists(times, time => (float)time > (float)_endOfFollowUp))
                log.WarnOnce(
                    column,
                    "follow-up",
                    $"asks for times after {_endOfFollowUp:G7}, where follow-up ends. Survival stays level from there."
                );
            return times;
        };
    }

    public override IEnumerable<string> InputsForTimes(InputSchema schema, string column)
    {
        InputColumn times = schema.Find(column);
        times.Require(!times.IsDate, "numbers or durations, as survival times are");
        return [column];
    }

    /// <summary>An outcome is shown as its own survival curve, which drops if it ends in an event.</summary>
    public override object Present(object item)
    {
        var outcome = (Outcome)item;
        return new Curve([source.Start, outcome.Time], [1, outcome.IsEvent ? 0 : 1], 1);
    }

    public override Drawing Describe(object example) =>
        new LineDrawing(item => [SurvivalCharts.Steps(((Curve)item).TimeArray, ((Curve)item).ValueArray)])
        {
            XTitle = Name,
            YTitle = "survival",
            MarksVertices = false,
            Anchors = [new(double.NaN, 0), new(double.NaN, 1)],
        };

    public override Feature FitFeature(Outcome?[] items) => throw NotAFeature();

    public override Feature LoadFeature(ModelReader reader, Outcome[] items) => throw NotAFeature();

    public override TrainedLabel FitLabel(Outcome[] items)
    {
        ModelReader.Require(HasEvent(items), "its labels have no event");
        ModelReader.Require(items.All(item => source.OutlastsLandmark(item.Time)), "a label ends before its landmark");
        var label = new SurvivalLabel(this, items);
        _endOfFollowUp = BrierScore.EndOfFollowUp(label.Labels.Outcomes);
        return label;
    }

    public override IEnumerable<string> InputsForEvaluation(ScoreNames names) =>
        [names.Score, names.Times, names.Beside(SurvivalColumns.Survival), names.Beside(SurvivalColumns.Incidence)];

    public override LabelEvaluation CreateEvaluation(
        RowReader scored,
        InputSchema schema,
        ScoreNames names,
        ModelLog log
    )
    {
        var evaluation = new SurvivalEvaluation(this, scored, schema, names);
        if (
            PredictedTimes.Of(scored.Row.Schema[names.Times]) is { } predicted
            && DoubtAboutStretch(predicted) is { } doubt
        )
            log.WarnOnce(Name, "stretch", doubt);
        return evaluation;
    }

    protected override Action<Outcome> CreateWriter(ModelWriter writer) =>
        outcome =>
        {
            writer.WriteDouble(outcome.Time);
            writer.WriteInteger(outcome.Cause);
        };

    protected override Func<Outcome> CreateLoader(ModelReader reader) =>
        () =>
            new Outcome(
                reader.ReadDouble(0, Limits.Magnitude, "a survival time"),
                reader.ReadInteger(0, Outcome.MostCauses, "an event code")
            );

    private static InvalidDataException NotAFeature() => ModelReader.Damaged("a feature is a time to an event");

    private bool HasEvent(Outcome[] outcomes) =>
        Array.Exists(outcomes, outcome => outcome.FollowedUntil(source.End).IsEvent);

    /// <summary>
    /// Other software codes censoring as 1, or an unknown status as 9, and both would pass for causes.
    /// </summary>
    private string? DoubtAboutCodes(Outcome[] outcomes)
    {
        int[] codes = [.. outcomes.Select(outcome => outcome.Cause).Distinct().Order()];
        if (codes[^1] == 1 || codes.Length == codes[^1] + 1)
            return null;
        return $"Column '{source.EventColumn}' has only the codes {string.Join(", ", codes)}. "
            + "Check that 0 means censored, since every other code is read as a cause of an event.";
    }

    private string? DoubtAboutStretch(PredictedTimes predicted)
    {
        var (landmark, learned) = (Math.Max(0, Stretch.After), Math.Max(0, predicted.After));
        FormattableString? doubt = null;
        if (landmark != learned)
            doubt = $"is evaluated from time {landmark}, but the model's chances are for rows that reached {learned}.";
        else if (Stretch.Until > predicted.Until)
            doubt = $"is evaluated past {predicted.Until}, where the model's follow-up ends and its curves stay level.";
        return doubt is null ? null : FormattableString.Invariant(doubt) + " Pass the label that it was trained with.";
    }

    private string? DoubtAboutLeaks(ColumnBinding[] features)
    {
        double landmark = Stretch.After;
        string[] late =
        [
            .. features.Where(feature => feature.LatestTime > landmark).Select(feature => $"'{feature.Name}'"),
        ];
        if (!double.IsFinite(landmark) || late.Length == 0)
            return null;
        string names =
            string.Join(", ", late.Take(MostNamedFeatures)) + (late.Length > MostNamedFeatures ? ", ..." : "");
        string time = FormattableString.Invariant($"{landmark}");
        return $"The label '{Name}' has its landmark at {time}, but {names} can run past it. Later values show who was "
            + $"still event-free, which leaks the outcome. Cut each such feature with Until({time}).";
    }
}
