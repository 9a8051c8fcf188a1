using FrechForest.ML.Loading.Cells;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Tables;

/// <summary>Spreads a table in which one column names the measure and another holds its value.</summary>
internal static class Measures
{
    private const int None = int.MaxValue;

    /// <summary>The table with a column for each measure in place of those two, and each row's measure.</summary>
    public static (SourceTable Table, int[]? MeasureOfRow) Spread(
        SourceTable table,
        string[] idAndTime,
        CurveLoaderOptions options
    )
    {
        if (options.MeasureColumnName is null)
            return (table, null);
        var (labels, keys) = (table[options.MeasureColumnName], Array.ConvertAll(idAndTime, name => table[name]));
        var values = options.ValueColumnName is { } given
            ? table[given]
            : FindValues(table, [labels, .. keys], options);
        if (labels == values || keys.Contains(labels) || keys.Contains(values))
            throw new ArgumentException("The id, time, measure and value must be different columns.", nameof(options));

        var (names, measureOfRow) = ReadMeasures(table, labels, values, new MissingMarkers(options));
        WarnOfTwins(table, names);
        names.AddRange(AbsentCurves(table, names, options));
        if ((long)names.Count * table.RowCount > LoaderLimits.Cells)
            throw new InvalidDataException(
                $"{table.Origin}: {Messages.OverLimit(LoaderLimits.Cells, "rows times measures")} Keep fewer measures."
            );

        var columns = table.Columns.Where(column => column != values).ToList();
        columns.InsertRange(
            columns.IndexOf(labels),
            names.Select((name, measure) => new MeasureColumn(name, values, measureOfRow, measure))
        );
        columns.Remove(labels);
        return (table.WithColumns(columns), measureOfRow);
    }

    private static SourceColumn FindValues(SourceTable table, SourceColumn[] taken, CurveLoaderOptions options)
    {
        var ignored = new ColumnNames([
            .. options.ColumnKinds.Where(pair => pair.Value == LoadedColumnKind.Ignore).Select(pair => pair.Key),
        ]);
        var others = table.Columns.Except(taken).Where(column => !ignored.Resembles(column.Name)).ToList();
        return others.Count == 1 ? others[0]
            : table.Names.Find("value") is { } index && others.Contains(table.Columns[index]) ? table.Columns[index]
            : throw new InvalidDataException(
                $"{table.Origin}: set {Messages.Option(nameof(CurveLoaderOptions.ValueColumnName))} to the column "
                    + $"that holds the values, one of {Messages.List(others.Select(column => column.Name))}."
            );
    }

    private static (List<string> Names, int[] MeasureOfRow) ReadMeasures(
        SourceTable table,
        SourceColumn labels,
        SourceColumn values,
        MissingMarkers missing
    )
    {
        var (names, numbers) = (new List<string>(), new Dictionary<string, int>());
        var measureOfRow = new int[table.RowCount];
        for (var row = 0; row < table.RowCount; row++)
        {
            var hasValue = !missing.IsMissingNumber(values.Text(row));
            // Beside a value, NA is sodium.
            if (labels.Text(row).IsEmpty || (!hasValue && missing.IsMissingId(labels.Text(row))))
            {
                measureOfRow[row] = hasValue
                    ? throw table.Fault(row, labels, "the row has a value, but names no measure.")
                    : None;
                continue;
            }
            var name = ColumnNames.Tidy(labels.Text(row).ToString());
            if (numbers.TryAdd(name, names.Count))
                names.Add(name);
            if (names.Count > Limits.Columns)
                throw table.Fault(row, labels, Messages.OverLimit(Limits.Columns, "measures"));
            measureOfRow[row] = numbers[name];
        }
        return (names, measureOfRow);
    }

    private static void WarnOfTwins(SourceTable table, List<string> names)
    {
        var twins = names.GroupBy(Essence, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1);
        if (twins is not null)
            table.Warn(
                $"{table.Origin}: the measures {Messages.List(twins)} differ only in case or punctuation, "
                    + "and each gets a "
                    + "curve. If they are one, spell them alike."
            );

        // Signs such as + and % tell tests apart. Full-width letters lie at a fixed distance from plain ones.
        static string Essence(string name) =>
            string.Concat(
                name.Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c)
                    .Where(c => c is not (' ' or '.' or ',' or '_'))
            );
    }

    /// <summary>A test that nobody in a scoring file had is missing throughout, and the model still needs it.</summary>
    private static List<string> AbsentCurves(SourceTable table, List<string> measures, CurveLoaderOptions options)
    {
        var present = new ColumnNames([.. measures, .. table.Columns.Select(column => column.Name)]);
        return options
            .Schema?.Where(column => !column.IsHidden && column.Type is VectorDataViewType { Size: 0 })
            .Select(column => column.Name)
            .Where(name => !present.Resembles(name))
            .ToList()
            ?? [];
    }
}
