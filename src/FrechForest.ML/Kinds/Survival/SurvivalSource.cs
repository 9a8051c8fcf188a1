using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Spaces;
using FrechForest.Spaces.Survival;
using FrechForest.Storage;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Survival;

/// <summary>The two columns of a survival label, and the stretch of follow-up that counts.</summary>
/// <param name="TimeColumn">The time of the event or of censoring.</param>
/// <param name="EventColumn">What happened then.</param>
/// <param name="Stretch">It begins at the landmark. Rows that outlast its end are censored there.</param>
/// <param name="HasFloatTimes">Whether the times are floats, and not numbers that need a double.</param>
/// <param name="HasBoolEvents">Whether the events are bools, and not codes.</param>
internal sealed record SurvivalSource(
    string TimeColumn,
    string EventColumn,
    Stretch Stretch,
    bool HasFloatTimes,
    bool HasBoolEvents
)
{
    /// <summary>The time from which rows are followed.</summary>
    public double Start => Math.Max(0, Rounded(Stretch.After));

    /// <summary>The time after which rows count as censored, or infinity.</summary>
    public double End => Rounded(Stretch.Until);

    public NumberDataViewType TimeType => HasFloatTimes ? NumberDataViewType.Single : NumberDataViewType.Double;

    public static SurvivalSource Of(InputSchema schema, string timeColumn, string eventColumn, Stretch stretch) =>
        stretch.FromStart
            ? throw InputSchema.Mismatch(
                $"The survival time '{timeColumn}' already counts from each row's start, so FromStart does not apply."
            )
            : new(
                timeColumn,
                eventColumn,
                stretch,
                schema.Find(timeColumn).ItemType.Equals(NumberDataViewType.Single),
                schema.Find(eventColumn).IsBool
            );

    public static SurvivalSource Load(ModelReader reader) =>
        new(reader.ReadName(), reader.ReadName(), Stretch.Load(reader), reader.ReadBool(), reader.ReadBool());

    public void Save(ModelWriter writer)
    {
        writer.WriteText(TimeColumn);
        writer.WriteText(EventColumn);
        Stretch.Save(writer);
        writer.WriteBool(HasFloatTimes);
        writer.WriteBool(HasBoolEvents);
    }

    public void Check(InputSchema schema)
    {
        InputColumn time = schema.Find(TimeColumn),
            status = schema.Find(EventColumn);
        time.Require(
            time is { IsQuantity: true, IsDate: false, Layout.IsVector: false },
            "a number or a duration (the time from the row's start to its event or censoring)"
        );
        status.Require(
            (status.IsBool || status.IsNumeric) && !status.Layout.IsVector,
            "a bool or a number (0 for censored, and 1, 2, ... for the causes of an event)"
        );
    }

    /// <summary>Whether a row that ends at this time is still at risk after the landmark.</summary>
    public bool OutlastsLandmark(double time) => time > Rounded(Stretch.After);

    /// <summary>A reader of the current row's outcome; null if its time or event is missing.</summary>
    public Func<Outcome?> CreateReader(RowReader row)
    {
        Func<double[]> readTime = row.Slots(TimeColumn);
        Func<double> readCode = CreateCodeReader(row);
        return () =>
        {
            double[] cell = readTime();
            Numbers.Check(cell, "time");
            var (time, code) = (cell[0], readCode());
            if (time < 0)
                throw new InvalidObjectException(
                    FormattableString.Invariant($"the time {time} is negative, but it must count from the row's start")
                );
            if (!double.IsNaN(code) && !(double.IsInteger(code) && code is >= 0 and <= Outcome.MostCauses))
                throw new InvalidObjectException(
                    FormattableString.Invariant($"the event code {code} in column '{EventColumn}' is unknown ")
                        + $"(use 0 for censored, and 1 to {Outcome.MostCauses} for the causes of an event)"
                );
            return double.IsNaN(time) || double.IsNaN(code) ? null : new Outcome(Math.Abs(time), (int)code);
        };
    }

    private Func<double> CreateCodeReader(RowReader row)
    {
        if (HasBoolEvents)
        {
            Func<bool> hasEvent = row.Scalar<bool>(EventColumn);
            return () => hasEvent() ? 1 : 0;
        }

        Func<double[]> read = row.Slots(EventColumn);
        return () => read()[0];
    }

    /// <summary>A bound of 0.1 must equal a time of 0.1f.</summary>
    private double Rounded(double bound) => HasFloatTimes ? (float)bound : bound;
}
