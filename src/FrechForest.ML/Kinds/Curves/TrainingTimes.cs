using FrechForest.Spaces;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>
/// When the training curves were observed, within their stretch. It shows whether a new row has drifted.
/// </summary>
/// <param name="First">The earliest time.</param>
/// <param name="Last">The latest time.</param>
/// <param name="LatestStart">The latest of the rows' first times.</param>
/// <param name="EarliestEnd">The earliest of the rows' last times.</param>
/// <param name="SlotCount">The number of times that every row has, with or without values; 0 if they differ.</param>
/// <param name="HasEmptyRows">Whether some row has no value.</param>
internal sealed record TrainingTimes(
    double First,
    double Last,
    double LatestStart,
    double EarliestEnd,
    int SlotCount,
    bool HasEmptyRows
)
{
    // New rows reach a little further than the training rows by chance.
    private const double MarginShare = 0.05;

    /// <summary>Null if no row has a curve.</summary>
    public static TrainingTimes? Of(Curve?[] rows)
    {
        Curve[] curves = [.. rows.OfType<Curve>()];
        if (curves.Length == 0)
            return null;
        int slots = curves[0].SlotTimes.Length;
        return new TrainingTimes(
            curves.Min(curve => curve.TimeArray[0]),
            curves.Max(curve => curve.TimeArray[^1]),
            curves.Max(curve => curve.TimeArray[0]),
            curves.Min(curve => curve.TimeArray[^1]),
            Array.TrueForAll(curves, curve => curve.SlotTimes.Length == slots) ? slots : 0,
            curves.Length < rows.Length
        );
    }

    public static TrainingTimes Load(ModelReader reader) =>
        reader.ReadDoubles() is [var first, var last, var latestStart, var earliestEnd]
            ? new(
                first,
                last,
                latestStart,
                earliestEnd,
                reader.ReadInteger(0, Limits.Slots, "a size"),
                reader.ReadBool()
            )
            : throw ModelReader.Damaged("a curve's training times are not valid");

    public void Save(ModelWriter writer)
    {
        writer.WriteDoubles([First, Last, LatestStart, EarliestEnd]);
        writer.WriteInteger(SlotCount);
        writer.WriteBool(HasEmptyRows);
    }

    /// <summary>
    /// Whether most of a row's times lie outside those of training, or both its ends lie later, or earlier, than those
    /// of every training row. A row that only runs on for longer is ordinary.
    /// </summary>
    /// <param name="times">At least one time, in order.</param>
    public bool AreLeftBy(ReadOnlySpan<double> times)
    {
        double margin = MarginShare * (Last - First);
        var (earliest, latest) = (First - margin, Last + margin);
        double middle = times[times.Length / 2];
        bool isLater = times[^1] > latest && (times[0] > LatestStart + margin || middle > latest);
        bool isEarlier = times[0] < earliest && (times[^1] < EarliestEnd - margin || middle < earliest);
        return isLater || isEarlier;
    }

    /// <summary>Whether a row lies further from the training times than they are long.</summary>
    /// <param name="times">At least one time, in order.</param>
    public bool AreFarFrom(ReadOnlySpan<double> times) =>
        times[0] > Last + (Last - First) || times[^1] < First - (Last - First);
}
