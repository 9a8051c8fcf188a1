using FrechForest.ML.Data;
using FrechForest.ML.Loading.Cells;
using FrechForest.ML.Loading.Views;
using Microsoft.ML;

namespace FrechForest.ML.Loading.Tables;

/// <summary>
/// A finished column of times. It notes their unit, so that a scoring file can be checked against it.
/// </summary>
internal static class TimeColumn
{
    private const string UnitAnnotation = "TimeUnit";

    /// <summary>A spreadsheet's number for 1 January 1990. As days since 1970 it lies in 2060.</summary>
    private const double SerialDateOf1990 = 32874;

    /// <param name="name">The column's name.</param>
    /// <param name="curves">The times of each row.</param>
    /// <param name="unit">What they count.</param>
    /// <param name="size">The length that all rows share, or 0.</param>
    /// <param name="training">The schema of the training data, if the caller gave it.</param>
    /// <param name="origin">What messages call the table.</param>
    /// <param name="warn">Writes a warning to the log.</param>
    public static MemoryColumn Create(
        string name,
        double[][] curves,
        TimeUnit unit,
        int size,
        DataViewSchema? training,
        string origin,
        Action<string> warn
    )
    {
        var trained = training?.GetColumnOrNull(name);
        if (trained is not null && Mismatch(trained.Value, unit, curves) is var (problem, isCertain))
        {
            var message =
                $"{origin}, column {Messages.Quote(name)}: {problem} Write times the same way in both tables.";
            if (isCertain)
                throw new InvalidDataException(message);
            warn(message);
        }
        // A float cannot tell the seconds of a date apart.
        var asDouble =
            unit == TimeUnit.Date || ColumnPlan.IsDoubleIn(training, name) == true || Precision.TimesNeedDouble(curves);
        return MemoryColumn.NumberVectors(name, curves, asDouble, size).WithText(UnitAnnotation, unit.ToString());
    }

    /// <summary>Null for a column that no loader of this version made.</summary>
    public static TimeUnit? UnitOf(DataViewSchema.Column column) =>
        Enum.TryParse<TimeUnit>(column.TextAnnotation(UnitAnnotation), out var unit) ? unit : null;

    // Plain numbers may be in the right unit, as our own saved times are, so they are refused only if they cannot be.
    private static (string Problem, bool IsCertain)? Mismatch(
        DataViewSchema.Column trained,
        TimeUnit unit,
        double[][] curves
    )
    {
        var times = curves.SelectMany(curve => curve);
        if (!times.Any() || UnitOf(trained) == unit)
            return null;
        var areSerial = unit == TimeUnit.Number && times.All(time => time is >= SerialDateOf1990 and < 80_000);
        var serialNote = areSerial ? " They look like a spreadsheet's serial dates: format those cells as dates." : "";
        if (UnitOf(trained) is not { } expected)
        {
            // An older schema shows dates only by being double where these times would not be.
            var mayBeDates = ColumnPlan.ItemOf(trained.Type).RawType == typeof(double);
            return areSerial && mayBeDates && !Precision.TimesNeedDouble(curves)
                ? ($"the times are plain numbers, but those of the given schema may be dates.{serialNote}", false)
                : null;
        }
        var problem = $"the times are {Describe(unit)}, but those of the given schema were {Describe(expected)}.";
        return expected == TimeUnit.Date && unit == TimeUnit.Number
            ? (problem + serialNote, times.All(time => time >= SerialDateOf1990))
            : (problem, expected != TimeUnit.Number && unit != TimeUnit.Number);
    }

    private static string Describe(TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Date => "dates (read as days since 1970)",
            TimeUnit.Hour => "clock times or durations (read as hours)",
            TimeUnit.Year => "quarters (read as years)",
            _ => "plain numbers",
        };
}
