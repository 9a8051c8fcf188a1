using System.Globalization;
using FrechForest.ML.Loading.Cells;
using FrechForest.ML.Loading.Sources;
using FrechForest.ML.Loading.Tables;
using FrechForest.ML.Loading.Views;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Ts;

/// <summary>Collects one channel's series, case by case.</summary>
internal sealed class TsChannel(string name, TsHeader header, LineReader lines, MissingMarkers missing)
{
    private readonly List<double[]> _series = [];
    private readonly TextColumn _stamps = new(name);

    public static double ReadNumber(ReadOnlySpan<char> cell, MissingMarkers missing, LineReader lines, string place)
    {
        cell = cell.Trim();
        var isNumber = double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        if (isNumber ? missing.IsMarker(value) : cell is "?" || (!cell.IsEmpty && missing.IsMissingNumber(cell)))
            return double.NaN;
        var objection = isNumber ? NumberText.Objection(value) : "is not a number. A missing value is written as ?.";
        return objection is null ? value : throw lines.Fault($"in {place}, {Messages.Quote(cell)} {objection}");
    }

    public void Add(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        var length =
            header.HasTimestamps ? text.Count('(')
            : text.IsEmpty ? 0
            : text.Count(',') + 1;
        if (length > Limits.Slots)
            throw lines.Fault(Messages.OverLimit(Limits.Slots, "points in a series"));
        var expected = header.HasEqualLengths == true ? header.SeriesLength ?? _series.FirstOrDefault()?.Length : null;
        if (expected is not null && length != expected)
            throw lines.Fault(
                $"{name} has {length} points, but the header declares equal lengths, of {expected}. "
                    + "The line may be cut short."
            );

        var values = new double[length];
        if (header.HasTimestamps)
        {
            ReadPairs(text, values);
        }
        else
        {
            for (var slot = 0; slot < length; slot++)
            {
                var end = slot == length - 1 ? text.Length : text.IndexOf(',');
                values[slot] = ReadNumber(text[..end], missing, lines, name);
                text = text[Math.Min(end + 1, text.Length)..];
            }
        }
        _series.Add(values);
    }

    public IEnumerable<MemoryColumn> Finish(
        Input input,
        CurveLoaderOptions options,
        Func<int, string, Exception> faultInCase
    )
    {
        var series = _series.ToArray();
        var size = Size(options, faultInCase);
        MemoryColumn? timeColumn = null;
        if (header.HasTimestamps)
        {
            var (times, unit) = SortByTime(series, input, options, faultInCase);
            timeColumn = TimeColumn.Create(name + "Times", times, unit, size, options.Schema, input.Origin, input.Warn);
        }
        var values = MemoryColumn.NumberVectors(
            name,
            series,
            ColumnPlan.IsDoubleIn(options.Schema, name) ?? Precision.ValuesNeedDouble(series),
            size
        );
        return timeColumn is null ? [values] : [values, timeColumn];
    }

    private void ReadPairs(ReadOnlySpan<char> text, double[] values)
    {
        for (var slot = 0; !text.IsEmpty; slot++)
        {
            var close = text.IndexOf(')');
            var comma = close < 0 ? -1 : text[..close].LastIndexOf(',');
            if (comma < 0 || text[..close].LastIndexOf('(') != 0)
                throw lines.Fault(
                    $"in {name}, {Messages.Quote(text)} is not a (time,value) pair, which @timeStamps true calls for."
                );
            _stamps.Add(text[1..comma]);
            values[slot] = ReadNumber(text[(comma + 1)..close], missing, lines, name);
            text = text[(close + 1)..].TrimStart();
            if (text is [',', ..])
                text = text[1..].TrimStart();
        }
    }

    // A file that declares unequal lengths stays variable even if its own happen to be equal: its other half's may not
    // be.
    private int Size(CurveLoaderOptions options, Func<int, string, Exception> faultInCase)
    {
        if (options.Schema?.GetColumnOrNull(name)?.Type is not VectorDataViewType trained)
            return header.HasEqualLengths != false && _series.All(values => values.Length == _series[0].Length)
                ? _series[0].Length
                : 0;
        var other = trained.Size == 0 ? -1 : _series.FindIndex(values => values.Length != trained.Size);
        return other < 0
            ? trained.Size
            : throw faultInCase(
                other,
                $"{name} has {_series[other].Length} points, but {trained.Size} in the given schema."
            );
    }

    private (double[][] Times, TimeUnit Unit) SortByTime(
        double[][] series,
        Input input,
        CurveLoaderOptions options,
        Func<int, string, Exception> faultInCase
    )
    {
        var caseOf = series.SelectMany((values, index) => Enumerable.Repeat(index, values.Length)).ToArray();
        int[] all = [.. Enumerable.Range(0, caseOf.Length)];
        var stamps = new TimeReader(_stamps, all, options, Fault, doubt =>
            input.Warn($"{input.Origin}, {name}: {doubt}")
        ).ReadUnlessNumbers()
            ?? new Times(Array.ConvertAll(all, Number), TimeUnit.Number);

        var times = new double[series.Length][];
        for (int index = 0, start = 0; index < series.Length; start += series[index++].Length)
        {
            var order = Enumerable.Range(start, series[index].Length).OrderBy(point => stamps.Values[point]).ToArray();
            times[index] = Array.ConvertAll(order, point => stamps.Values[point]);
            series[index] = Array.ConvertAll(order, point => series[index][point - start]);
        }
        return (times, stamps.Unit);

        double Number(int point) =>
            double.TryParse(_stamps.Text(point), NumberStyles.Float, CultureInfo.InvariantCulture, out var time)
            && Math.Abs(time) <= Limits.Magnitude
                ? time
                : throw Fault(
                    point,
                    $"{Messages.Quote(_stamps.Text(point))} is not a finite number like the other times."
                );

        Exception Fault(int point, string problem) => faultInCase(caseOf[point], $"in {name}, {problem}");
    }
}
