using System.Collections;
using FrechForest.ML.Loading.Cells;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Sources;

/// <summary>Reads any <see cref="IDataView"/> once into a table.</summary>
internal static class DataViewReader
{
    private const string Origin = "The data";

    public static SourceTable Read(IDataView data, CurveLoaderOptions options, Action<string> warn)
    {
        var visible = data.Schema.Where(column => !column.IsHidden).ToList();
        if (visible.Count > Limits.Columns)
            throw new InvalidDataException($"{Origin}: {Messages.OverLimit(Limits.Columns, "columns")}");
        CheckRows(data.GetRowCount() ?? 0);

        var names = new ColumnNames([.. visible.Select(column => column.Name)]);
        // A column may be left out of the result and still be needed to make it.
        string?[] needed =
        [
            options.MeasureColumnName,
            options.ValueColumnName,
            .. options.IdColumnNames,
            .. options.TimeColumnNames,
        ];
        var ignored = options
            .ColumnKinds.Where(pair => pair.Value == LoadedColumnKind.Ignore)
            .Select(pair => names.Find(pair.Key))
            .Except(needed.OfType<string>().Select(names.Find))
            .ToHashSet();
        var active = visible.Where((_, index) => !ignored.Contains(index)).ToList();
        var columns = visible
            .Select((column, index) => ignored.Contains(index) ? new TextColumn(column.Name) : Create(column))
            .ToList();

        var rowCount = 0;
        using (var cursor = data.GetRowCursor(active))
        {
            var appenders = Enumerable
                .Range(0, visible.Count)
                .Where(index => !ignored.Contains(index))
                .Select(index => columns[index].Appender(cursor, visible[index]))
                .ToList();
            while (cursor.MoveNext())
            {
                CheckRows(++rowCount);
                foreach (var append in appenders)
                    append();
            }
        }
        RestoreDataFrameNulls(data, columns.OfType<TypedColumn>());
        return new SourceTable(Origin, columns, rowCount, row => $"row {row + 1}", warn);
    }

    private static void CheckRows(long count)
    {
        if (count > Limits.Rows)
            throw new InvalidDataException($"{Origin}: {Messages.OverLimit(Limits.Rows, "rows")}");
    }

    private static StoredColumn Create(DataViewSchema.Column column) =>
        column.Type switch
        {
            TextDataViewType => new TextColumn(column.Name),
            PrimitiveDataViewType => Create(typeof(PrimitiveColumn<>), column.Type.RawType, column),
            VectorDataViewType vector => Create(typeof(VectorColumn<>), vector.ItemType.RawType, column),
            _ => throw new InvalidDataException(
                $"Column {Messages.Quote(column.Name)} is of type {column.Type}, "
                    + $"which cannot be grouped: {Messages.SetKind(LoadedColumnKind.Ignore)}."
            ),
        };

    private static StoredColumn Create(Type generic, Type item, DataViewSchema.Column column) =>
        (StoredColumn)Activator.CreateInstance(generic.MakeGenericType(item), column)!;

    // A DataFrame's cursor turns null into 0. Its columns know better, and reflection spares every user the dependency.
    private static void RestoreDataFrameNulls(IDataView data, IEnumerable<TypedColumn> columns)
    {
        var type = data.GetType();
        while (type is not null && type.FullName != "Microsoft.Data.Analysis.DataFrame")
            type = type.BaseType;
        if (type is null)
            return;
        var indexer = type.GetProperty("Item", [typeof(string)])
            ?? throw new NotSupportedException("This version of DataFrame does not tell which cells are null.");
        foreach (var column in columns)
        {
            var row = 0;
            foreach (var cell in (IEnumerable)indexer.GetValue(data, [column.Name])!)
            {
                if (cell is null)
                    column.MarkNull(row);
                row++;
            }
        }
    }
}
