using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>
/// Reads a row's times as a stretch counts them. A time that only rounding parts from a cut is put on it, so that a
/// visit 42 days after the first lies in Until(42), whatever its hour. One cursor owns it.
/// </summary>
internal sealed class RowClock
{
    private const int MostDecimals = 15;

    private readonly Stretch _stretch;
    private readonly Func<double[]> _read;
    private readonly Func<double[]>? _readStart;
    private readonly bool _areFloats;
    private (double[] Given, double Start, double[] Counted) _previous = ([], 0, []);

    /// <param name="row">The row.</param>
    /// <param name="column">The times to read.</param>
    /// <param name="stretch">The stretch.</param>
    /// <param name="startColumn">The column whose first time is the start; null if the times need no shift.</param>
    public RowClock(RowReader row, string column, Stretch stretch, string? startColumn)
    {
        DataViewSchema.Column times = row.Row.Schema[column];
        bool shifts = stretch.FromStart && !StretchAnnotations.IsCountedFromStart(times);
        (_stretch, _read) = (stretch, row.Slots(column));
        _readStart = shifts && startColumn is not null ? row.Slots(startColumn) : null;
        _areFloats = ((VectorDataViewType)times.Type).ItemType.RawType == typeof(float);
    }

    /// <summary>A time for each slot. The same array comes again while the times repeat.</summary>
    public double[] Read()
    {
        double[] given = _read();
        if (_stretch == Stretch.Whole)
            return given;
        double start = _readStart is null ? 0 : First(_readStart());
        if (given == _previous.Given && start == _previous.Start)
            return _previous.Counted;
        Numbers.Check(given, "time");
        double[] counted = Array.ConvertAll(given, time => Count(time, start));
        _previous = (given, start, counted.AsSpan().SequenceEqual(_previous.Counted) ? _previous.Counted : counted);
        return _previous.Counted;
    }

    private static double First(double[] times) => times.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Min();

    private double Count(double time, double start)
    {
        double elapsed = time - start;
        if (double.IsNaN(elapsed) || (double.IsInteger(time) && double.IsInteger(start)))
            return elapsed;

        double size = Math.Max(Math.Abs(time), Math.Abs(start));
        double rounding = _areFloats ? MathF.BitIncrement((float)size) - size : Math.BitIncrement(size) - size;
        if (Math.Abs(elapsed - _stretch.After) <= rounding)
            return _stretch.After;
        if (Math.Abs(elapsed - _stretch.Until) <= rounding)
            return _stretch.Until;
        return _readStart is null ? elapsed : WithoutNoise(elapsed, rounding);
    }

    /// <summary>
    /// The last digits of a difference depend on the start, and would keep rows on one schedule from sharing a grid.
    /// </summary>
    private double WithoutNoise(double elapsed, double rounding)
    {
        // A float has no digits to spare, so it moves only where it stands for a shorter number.
        double decimals = Math.Floor(-Math.Log10((_areFloats ? 2 : 32) * rounding));
        if (decimals is < 0 or > MostDecimals)
            return elapsed;
        double rounded = Math.Round(elapsed, (int)decimals);
        bool isFaithful = !_areFloats || Math.Abs(rounded - elapsed) <= rounding;
        return isFaithful && _stretch.Holds(rounded) == _stretch.Holds(elapsed) ? rounded : elapsed;
    }
}
