using System.Runtime.ExceptionServices;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Data;

/// <summary>Copies of one column's cells, for the rows that a <see cref="ReadAheadCursor"/> has passed.</summary>
internal abstract class ColumnBuffer
{
    /// <summary>A <see cref="ValueGetter{TValue}"/> for the row that the cursor shows.</summary>
    public abstract Delegate Getter { get; }

    /// <summary>Cells of other types, such as images, belong to their cursor and may not outlive its row.</summary>
    public static bool CanHold(DataViewType type) =>
        ((type as VectorDataViewType)?.ItemType ?? type).RawType is var item
        && (
            item.IsPrimitive
            || item == typeof(ReadOnlyMemory<char>)
            || item == typeof(DateTime)
            || item == typeof(DateTimeOffset)
            || item == typeof(TimeSpan)
        );

    /// <param name="source">The cursor to copy from.</param>
    /// <param name="column">An active column.</param>
    /// <param name="shownRow">Gives the buffered row to show, or -1 for the source's own.</param>
    public static ColumnBuffer Create(DataViewRow source, DataViewSchema.Column column, Func<int> shownRow)
    {
        Type buffer = column.Type is VectorDataViewType vector
            ? typeof(VectorBuffer<>).MakeGenericType(vector.ItemType.RawType)
            : typeof(ScalarBuffer<>).MakeGenericType(column.Type.RawType);
        return (ColumnBuffer)Activator.CreateInstance(buffer, source, column, shownRow)!;
    }

    /// <summary>Copies the source's cell to a row of the buffer, and gives its number of values.</summary>
    public abstract int Store(int row);

    private abstract class TypedBuffer<T>(DataViewRow source, DataViewSchema.Column column, Func<int> shownRow)
        : ColumnBuffer
    {
        private readonly ValueGetter<T> _read = source.GetGetter<T>(column);
        private (T Value, ExceptionDispatchInfo? Failure)[] _cells = [];
        private T _latest = default!;

        public override Delegate Getter => (ValueGetter<T>)Get;

        public override int Store(int row)
        {
            if (row == _cells.Length)
                Array.Resize(ref _cells, Math.Max(16, 2 * row));
            try
            {
                _read(ref _latest);
                _cells[row].Failure = null;
                return Copy(in _latest, ref _cells[row].Value);
            }
            catch (Exception failure)
            {
                // It belongs to whoever reads this cell, once the rows before it have been served.
                _cells[row].Failure = ExceptionDispatchInfo.Capture(failure);
                return 0;
            }
        }

        protected abstract int Copy(in T cell, ref T target);

        private void Get(ref T target)
        {
            int row = shownRow();
            if (row < 0)
            {
                // A source may hand out its own arrays, which the next row's copy must not overwrite.
                _read(ref _latest);
                Copy(in _latest, ref target);
                return;
            }

            _cells[row].Failure?.Throw();
            Copy(in _cells[row].Value, ref target);
        }
    }

    private sealed class ScalarBuffer<T>(DataViewRow source, DataViewSchema.Column column, Func<int> shownRow)
        : TypedBuffer<T>(source, column, shownRow)
    {
        protected override int Copy(in T cell, ref T target)
        {
            target = cell;
            return cell is ReadOnlyMemory<char> text ? text.Length : 1;
        }
    }

    private sealed class VectorBuffer<T>(DataViewRow source, DataViewSchema.Column column, Func<int> shownRow)
        : TypedBuffer<VBuffer<T>>(source, column, shownRow)
    {
        protected override int Copy(in VBuffer<T> cell, ref VBuffer<T> target)
        {
            cell.CopyTo(ref target);
            return cell.GetValues().Length;
        }
    }
}
