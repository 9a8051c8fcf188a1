using System.Globalization;
using FrechForest.ML.Loading.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Cells;

/// <summary>A column of an <see cref="IDataView"/> that is not text.</summary>
internal abstract class TypedColumn(DataViewSchema.Column source) : StoredColumn(source.Name)
{
    private readonly HashSet<int> _nulls = [];

    public DataViewType Type { get; } = source.Type;

    protected DataViewSchema.Annotations Annotations { get; } = source.Annotations;

    public void MarkNull(int row) => _nulls.Add(row);

    public virtual bool IsMissing(int row) => _nulls.Contains(row);

    /// <summary>The cell, boxed.</summary>
    public abstract object Value(int row);

    public abstract bool AreEqual(int row, int other);

    /// <summary>A column of the same type that holds the cells of these rows.</summary>
    public abstract MemoryColumn Pick(string name, int[] rows);

    /// <summary>A column with a vector of cells for each list of rows, or null if the type has no vectors.</summary>
    public virtual MemoryColumn? PickVectors(string name, int[][] rows) => null;

    /// <summary>Dates count days since 1970, and time spans hours. Null if the type is no quantity.</summary>
    public double? Number(int row) =>
        IsMissing(row)
            ? double.NaN
            : Value(row) switch
            {
                DateTime date => TimeText.Days(date),
                DateTimeOffset date => TimeText.Days(date.UtcDateTime),
                TimeSpan span => span.TotalHours,
                IConvertible number when Type is NumberDataViewType or BooleanDataViewType => number.ToDouble(
                    CultureInfo.InvariantCulture
                ),
                _ => null,
            };

    public override ReadOnlySpan<char> Text(int row) => IsMissing(row) ? "" : CellText.Format(Value(row));
}

internal sealed class PrimitiveColumn<T>(DataViewSchema.Column source) : TypedColumn(source)
    where T : struct
{
    private readonly List<T> _cells = [];

    public override Action Appender(DataViewRow cursor, DataViewSchema.Column column)
    {
        var getter = cursor.GetGetter<T>(column);
        T cell = default;
        return () =>
        {
            getter(ref cell);
            _cells.Add(cell);
        };
    }

    public override bool IsMissing(int row) =>
        base.IsMissing(row)
        || _cells[row] is float.NaN or double.NaN
        || (Type is KeyDataViewType && EqualityComparer<T>.Default.Equals(_cells[row], default));

    public override object Value(int row) => _cells[row];

    public override bool AreEqual(int row, int other) => EqualityComparer<T>.Default.Equals(_cells[row], _cells[other]);

    public override MemoryColumn Pick(string name, int[] rows) =>
        MemoryColumn.Scalars(name, Type, Cells(rows)) with
        {
            Annotations = Annotations,
        };

    public override MemoryColumn PickVectors(string name, int[][] rows) =>
        MemoryColumn.Vectors(
            name,
            new VectorDataViewType((PrimitiveDataViewType)Type),
            Array.ConvertAll(rows, Cells)
        ) with
        {
            Annotations = Annotations,
        };

    private T[] Cells(int[] rows) => Array.ConvertAll(rows, row => _cells[row]);
}

internal sealed class VectorColumn<T>(DataViewSchema.Column source) : TypedColumn(source)
{
    private readonly List<T[]> _cells = [];

    public override Action Appender(DataViewRow cursor, DataViewSchema.Column column)
    {
        Func<T[]> read = DenseVectors.Reader<T>(cursor, column);
        return () =>
        {
            T[] values = read();
            _cells.Add(_cells.Count > 0 && AreEqual(_cells[^1], values) ? _cells[^1] : values);
        };
    }

    public override object Value(int row) => _cells[row];

    public override bool AreEqual(int row, int other) => AreEqual(_cells[row], _cells[other]);

    public override MemoryColumn Pick(string name, int[] rows) =>
        MemoryColumn.Vectors(name, (VectorDataViewType)Type, Array.ConvertAll(rows, row => _cells[row])) with
        {
            Annotations = Annotations,
        };

    // ReadOnlyMemory compares by address.
    private static bool AreEqual(T[] a, T[] b) =>
        a is ReadOnlyMemory<char>[] texts && b is ReadOnlyMemory<char>[] others
            ? texts.Length == others.Length
                && texts.Zip(others).All(pair => pair.First.Span.SequenceEqual(pair.Second.Span))
            : a.SequenceEqual(b);
}
