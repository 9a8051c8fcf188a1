using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Cells;

/// <summary>
/// Turns the chosen rows of a table into numbers, texts and times. Results are indexed by the table's rows.
/// </summary>
internal sealed class CellReader
{
    private static readonly string DecimalOption = Messages.Option(nameof(CurveLoaderOptions.DecimalSeparator));

    private readonly SourceTable _table;
    private readonly int[] _rows;
    private readonly CurveLoaderOptions _options;
    private readonly MissingMarkers _missing;
    private readonly HashSet<SourceColumn> _numeric;
    private readonly Lazy<char> _decimalSeparator;

    public CellReader(
        SourceTable table,
        int[] rows,
        IEnumerable<(SourceColumn Column, bool? IsNumber)> columns,
        CurveLoaderOptions options
    )
    {
        (_table, _rows, _options, _missing) = (table, rows, options, new MissingMarkers(options));
        _numeric = [.. columns.Where(pair => pair.IsNumber ?? HoldsNumbers(pair.Column)).Select(pair => pair.Column)];
        _decimalSeparator = new Lazy<char>(() => options.DecimalSeparator ?? FindDecimalSeparator());
    }

    public char DecimalSeparator => _decimalSeparator.Value;

    public bool IsNumeric(SourceColumn column) => _numeric.Contains(column);

    public double[] Numbers(SourceColumn column) => Numbers(column, areTimes: false);

    public string[] Texts(SourceColumn column)
    {
        var texts = new string[_table.RowCount];
        var previous = "";
        foreach (var row in _rows)
        {
            var cell = column.Text(row);
            texts[row] = previous =
                cell.SequenceEqual(previous) ? previous
                : _missing.IsMissingText(cell) ? ""
                : CellText.Compose(cell);
        }
        return texts;
    }

    /// <summary>Booleans, with null for a missing one.</summary>
    public bool?[] Booleans(SourceColumn column)
    {
        var flags = new bool?[_table.RowCount];
        foreach (var row in _rows)
        {
            var cell = column.Text(row);
            if (_missing.IsMissingNumber(cell) || _missing.IsNumericMarker(cell))
                continue;
            flags[row] = cell.ToString().ToUpperInvariant() switch
            {
                "TRUE" or "T" or "YES" or "Y" or "1" or "1.0" => true,
                "FALSE" or "F" or "NO" or "N" or "0" or "0.0" => false,
                _ => throw _table.Fault(
                    row,
                    column,
                    $"{Messages.Quote(cell)} is not true or false, yes or no, 1 or 0. Correct it, "
                        + $"or {Messages.SetKind(LoadedColumnKind.Text)}."
                ),
            };
        }
        return flags;
    }

    public Times Times(SourceColumn column)
    {
        if (column is TypedColumn typed)
        {
            var unit = typed.Type switch
            {
                DateTimeDataViewType or DateTimeOffsetDataViewType => TimeUnit.Date,
                TimeSpanDataViewType => TimeUnit.Hour,
                _ => TimeUnit.Number,
            };
            return new Times(Numbers(column, areTimes: true), unit);
        }
        var reader = new TimeReader(
            column,
            _rows,
            _options,
            (row, problem) => _table.Fault(row, column, problem),
            doubt => _table.Warn($"{_table.Origin}, column {Messages.Quote(column.Name)}: {doubt}")
        );
        if (reader.ReadUnlessNumbers() is not { } times)
            return new Times(Numbers(column, areTimes: true), TimeUnit.Number);
        _numeric.Remove(column);
        return times;
    }

    private double[] Numbers(SourceColumn column, bool areTimes)
    {
        var values = new double[_table.RowCount];
        foreach (var row in _rows)
        {
            var value = column is TypedColumn typed
                ? typed.Number(row) ?? throw _table.Fault(row, column, $"a value of type {typed.Type} is no number.")
                : Parse(column, row, areTimes);
            if (
                !areTimes
                && (
                    column is TypedColumn { Type.RawType: var type } && type == typeof(float)
                        ? _missing.IsMarker((float)value)
                        : _missing.IsMarker(value)
                )
            )
                value = double.NaN;
            if (NumberText.Objection(value) is { } objection)
                throw _table.Fault(row, column, $"{Messages.Quote(column.Text(row))} {objection}");
            values[row] = value;
        }
        return values;
    }

    private double Parse(SourceColumn column, int row, bool isTime)
    {
        var cell = column.Text(row);
        if (_missing.IsMissingNumber(cell))
            return double.NaN;
        if (NumberText.TryParse(cell, DecimalSeparator, out var value))
            return value;
        throw _table.Fault(
            row,
            column,
            isTime
                ? $"{Messages.Quote(cell)} is not a number like the other times."
                : $"{Messages.Quote(cell)} is not a number. Correct it, "
                    + $"add it to {Messages.Option(nameof(CurveLoaderOptions.MissingValues))}, "
                    + $"or {Messages.SetKind(LoadedColumnKind.Text)}."
        );
    }

    // One bad cell must not turn a column of numbers into text, so the majority decides and the rest are reported.
    private bool HoldsNumbers(SourceColumn column)
    {
        if (column is TypedColumn typed)
            return typed.Type is NumberDataViewType;
        if (!_table.IsFile && column is not MeasureColumn)
            return false;
        var (numbers, words, bounds) = (0, 0, 0);
        foreach (var row in _rows)
        {
            var cell = column.Text(row);
            if (_missing.IsMissingNumber(cell) || _missing.IsNumericMarker(cell))
                continue;
            if (NumberText.IsNumber(cell) || NumberText.Resembles(cell))
                numbers++;
            else if (cell[0] is '<' or '>' or '≤' or '≥')
                bounds++;
            else
                words++;
        }
        // Beside numbers '<0.1' is a detection limit. Without any, '<40' names an age group.
        return numbers > 0 ? numbers >= words : words + bounds == 0;
    }

    private char FindDecimalSeparator()
    {
        (int Row, SourceColumn Column)? point = null,
            comma = null,
            doubtful = null;
        foreach (var column in _table.Columns.Where(column => column is not TypedColumn && IsNumeric(column)))
        {
            foreach (var row in _rows)
            {
                var cell = column.Text(row);
                if (!cell.ContainsAny('.', ',') || _missing.IsMissingNumber(cell))
                    continue;
                var (byPoint, byComma) = (NumberText.TryParse(cell, '.', out _), NumberText.TryParse(cell, ',', out _));
                if (byPoint && !byComma)
                    point ??= (row, column);
                else if (byComma && !byPoint)
                    comma ??= (row, column);
                else if (byPoint && (cell.Contains(',') || _table.Separator == ';'))
                    doubtful ??= (row, column);
            }
        }
        if (point is { } p && comma is { } c)
        {
            throw _table.Fault(
                c.Row,
                c.Column,
                $"{Messages.Quote(c.Column.Text(c.Row))} has a decimal comma, "
                    + $"but {Messages.Quote(p.Column.Text(p.Row))} "
                    + $"({_table.Place(p.Row)}, column {Messages.Quote(p.Column.Name)}) has a decimal point. "
                    + $"Correct one, or {Messages.SetKind(LoadedColumnKind.Text)}."
            );
        }
        if (point is null && comma is null && doubtful is { } d)
            throw _table.Fault(
                d.Row,
                d.Column,
                $"{Messages.Quote(d.Column.Text(d.Row))} may have decimals or thousands, and no other number tells. "
                    + $"Set {DecimalOption}."
            );
        return comma is null ? '.' : ',';
    }
}
