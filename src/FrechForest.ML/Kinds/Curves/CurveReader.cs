using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Spaces;
using FrechForest.Spaces.Curves;
using FrechForest.Spaces.Points;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>
/// Reads the current row's curve. Slots outside the stretch are dropped here, before anything is computed from them.
/// One cursor owns it.
/// </summary>
internal sealed class CurveReader(CurveSource source, RowReader row, ReadPurpose purpose)
{
    private readonly Func<double[]>[] _parts = Array.ConvertAll(source.Columns, row.Slots);
    private readonly RowClock? _clock = source.TimeColumn is { } name ? new(row, name, source.Stretch, name) : null;
    private readonly double _firstSlot = StretchAnnotations.FirstSlot(row.Row.Schema[source.Columns[0]]);
    private double[] _slotIndices = [];
    private (double[] All, double[] Kept) _previousTimes = ([], []);

    /// <summary>
    /// The times of the row that was read last, within the stretch or not. Empty if it has no values.
    /// </summary>
    public double[] AllTimes { get; private set; } = [];

    /// <summary>The values at <see cref="AllTimes"/>.</summary>
    public double[] AllValues { get; private set; } = [];

    /// <summary>Whether <see cref="CurveSource.DropsPartialPoints"/> has cost a value so far.</summary>
    public bool HasDroppedValues { get; private set; }

    private int Dimensions => source.Dimensions;

    /// <summary>Null if the row has no value in the stretch.</summary>
    public Curve? Read()
    {
        AllValues = _parts.Length == 1 ? _parts[0]() : Interleave(Array.ConvertAll(_parts, part => part()));
        AllTimes = AllValues.Length == 0 ? [] : ReadTimes();
        bool fits = (long)AllTimes.Length * Dimensions == AllValues.Length;
        var (times, values) = source.Stretch.IsCut && fits ? Cut() : (AllTimes, AllValues);
        Curve? curve = CurveCleaning.Clean(times, values, Dimensions);
        if (!source.DropsPartialPoints || curve is not { HasGaps: true })
            return curve;
        HasDroppedValues = true;
        return CurveCleaning.Clean(times, WithoutPartialPoints(values), Dimensions);
    }

    private double[] ReadTimes()
    {
        if (purpose == ReadPurpose.Label && source.TimeColumn is null && source.Layout.Size > 0)
            SlotCount.Require(AllValues, source.Layout.Size);
        var (points, rest) = Math.DivRem(AllValues.Length, Dimensions);
        if (rest != 0)
            throw new InvalidObjectException(
                $"its {AllValues.Length} values are not whole points of {Dimensions} dimensions"
            );
        if (_clock is not null)
            return _clock.Read();
        if (_slotIndices.Length != points)
            _slotIndices = [.. Enumerable.Range(0, points).Select(index => _firstSlot + index)];
        return _slotIndices;
    }

    private (double[] Times, double[] Values) Cut()
    {
        if (AllTimes != _previousTimes.All)
            _previousTimes = (AllTimes, Array.FindAll(AllTimes, source.Stretch.Holds));

        // The values are checked in their own slots, so that an error names the slot that the user sees.
        double[] inPlace = [.. AllValues];
        var kept = new List<double>(_previousTimes.Kept.Length * Dimensions);
        for (int point = 0; point < AllTimes.Length; point++)
        {
            Span<double> channels = inPlace.AsSpan(point * Dimensions, Dimensions);
            if (source.Stretch.Holds(AllTimes[point]))
                kept.AddRange(channels);
            else
                channels.Clear();
        }

        Numbers.Check(inPlace, "value");
        return (_previousTimes.Kept, [.. kept]);
    }

    private double[] WithoutPartialPoints(double[] values) =>
        [
            .. values
                .Chunk(Dimensions)
                .SelectMany(point => point.Any(double.IsNaN) ? Enumerable.Repeat(double.NaN, Dimensions) : point),
        ];

    /// <summary>An empty cell is a dead channel.</summary>
    private double[] Interleave(double[][] parts)
    {
        int first = Math.Max(0, Array.FindIndex(parts, part => part.Length > 0));
        int points = parts[first].Length;
        if ((long)points * Dimensions > Limits.Slots)
            throw new InvalidObjectException(
                $"it has {(long)points * Dimensions} values, and the limit is {Limits.Slots}"
            );
        var values = new double[points * Dimensions];
        for (int dimension = 0; dimension < Dimensions; dimension++)
        {
            double[] part = parts[dimension];
            if (part.Length != points && (part.Length > 0 || source.DropsPartialPoints))
                throw new InvalidObjectException(
                    $"'{source.Columns[first]}' has {points} values but '{source.Columns[dimension]}' has {part.Length}"
                );
            for (int point = 0; point < points; point++)
                values[(point * Dimensions) + dimension] = part.Length == 0 ? double.NaN : part[point];
        }

        return values;
    }
}
