using FrechForest.ML.Columns;
using FrechForest.Spaces;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>Warns of curves to score that a model would misread. One cursor owns it.</summary>
/// <param name="source">Where the curves come from.</param>
/// <param name="training">The training times, where the model has them.</param>
/// <param name="log">The model's log.</param>
internal sealed class CurveDrift(CurveSource source, TrainingTimes? training, ModelLog log)
{
    private bool _hasWarned;

    /// <summary>False for a distance that only sees the order of the points.</summary>
    public bool MindsTimes { get; init; } = true;

    /// <summary>Whether the column to score is a vector of fixed size.</summary>
    public bool IsFixedSize { get; init; }

    private string Remedy =>
        source switch
        {
            { TimeColumn: null } => "Give the curve a time column, or as many slots as in training.",
            { Stretch.FromStart: true } => "Check that the times have the unit that they had in training.",
            _ => "To count each row's times from its own first one, train on the column with FromStart().",
        };

    /// <summary>Checks the feature that <paramref name="reader"/> has just read.</summary>
    public void Check(CurveReader reader, Curve? curve)
    {
        if (_hasWarned)
            return;
        if (reader.HasDroppedValues)
            Warn(
                "gaps",
                "has gaps in some of its channels, and a model saved in format version 1 drops those times from all of "
                    + "them. Train it again to keep the values that are present."
            );
        else if (training is not null && curve is not null)
            CheckPresent(curve, training);
        else if (training is { HasEmptyRows: false } && source.Stretch is { IsCut: true, FromStart: false })
            CheckEmptied(reader.AllTimes, training);
    }

    /// <summary>Checks the times at which a label is to be predicted.</summary>
    /// <param name="column">The column that holds them.</param>
    /// <param name="times">The times, as the label counts them.</param>
    public void CheckWanted(string column, double[] times)
    {
        double[] sorted = _hasWarned ? [] : Sorted(times);
        if (sorted.Length == 0 || training is null || !training.AreLeftBy(sorted))
            return;
        _hasWarned = true;
        string remedy = source.Stretch.FromStart
            ? "The label has FromStart(), so numbers in any column but its own time column count from the row's start."
            : Remedy;
        log.WarnOnce(
            column,
            "wanted times",
            $"asks for times {Span(sorted[0], sorted[^1])}, but the labels in training ran "
                + $"{Span(training.First, training.Last)}, and a prediction says nothing new beyond them. {remedy}"
        );
    }

    private static string Span(double first, double last) =>
        FormattableString.Invariant($"from {first:G9} to {last:G9}");

    private static double[] Sorted(double[] times)
    {
        double[] sorted = Array.FindAll(times, double.IsFinite);
        Array.Sort(sorted);
        return sorted;
    }

    private void CheckPresent(Curve curve, TrainingTimes seen)
    {
        bool mindsSize = source.TimeColumn is null && seen.SlotCount > 0 && (IsFixedSize || MindsTimes);
        if (mindsSize && curve.SlotTimes.Length != seen.SlotCount)
            WarnOfSize(curve.SlotTimes.Length, seen.SlotCount);
        else if (MindsTimes && seen.AreLeftBy(curve.TimeArray))
            WarnOfTimes(curve.TimeArray, seen);
    }

    /// <summary>A cut leaves nothing of a row at other dates, which would pass for a missing value.</summary>
    private void CheckEmptied(double[] allTimes, TrainingTimes seen)
    {
        if (Sorted(allTimes) is { Length: > 0 } times && seen.AreFarFrom(times))
            WarnOfTimes(times, seen);
    }

    private void WarnOfSize(int points, int trainingPoints)
    {
        int slotsPerPoint = source.Dimensions / source.Columns.Length;
        string where = source.Stretch.IsCut ? $" in its stretch ({source.Stretch})" : "";
        Warn(
            IsFixedSize ? $"size {points}" : "size",
            $"has {points * slotsPerPoint} slots{where}, but had {trainingPoints * slotsPerPoint} in training. "
                + $"A slot's index is its time, so the predictions may be wrong. {Remedy}"
        );
    }

    private void WarnOfTimes(double[] times, TrainingTimes seen)
    {
        string what = source.TimeColumn is { } name ? $"times (column '{name}')" : "slots";
        Warn(
            "times",
            $"has a row with {what} {Span(times[0], times[^1])}, but those in training ran "
                + $"{Span(seen.First, seen.Last)}, so the predictions may be wrong. {Remedy}"
        );
    }

    private void Warn(string topic, string message)
    {
        _hasWarned = true;
        log.WarnOnce(source.Name, topic, message);
    }
}
