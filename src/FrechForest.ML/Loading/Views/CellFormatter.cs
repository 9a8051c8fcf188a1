using System.Globalization;
using System.Numerics;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading;

/// <summary>
/// Gives a cursor's cells as text in the invariant culture, with every digit. A missing value is empty.
/// </summary>
internal static class CellFormatter
{
    public static Func<string> Scalar(DataViewRow cursor, DataViewSchema.Column column)
    {
        if (column.Type is not PrimitiveDataViewType)
            throw new ArgumentException(
                $"Column {Messages.Quote(column.Name)} is of type {column.Type}, but an id is one value."
            );
        var read = Of(column.Type.RawType).Scalar(cursor, column);
        if (column.Type is not KeyDataViewType)
            return read;
        var names = column.Annotations.Schema.GetColumnOrNull("KeyValues")?.Type is VectorDataViewType type
            ? Of(type.ItemType.RawType).KeyValues(column)
            : null;
        return () =>
        {
            // Keys count from 1, and 0 is missing.
            var key = ulong.Parse(read(), CultureInfo.InvariantCulture);
            return key == 0 ? ""
                : key <= (ulong)(names?.Length ?? 0) ? names![key - 1]
                : CellText.Format(key - 1);
        };
    }

    public static Func<string[]> Numbers(DataViewRow cursor, DataViewSchema.Column column) =>
        (column.Type as VectorDataViewType)?.ItemType.RawType switch
        {
            var item when item == typeof(float) => Numbers<float>(cursor, column),
            var item when item == typeof(double) => Numbers<double>(cursor, column),
            _ => throw new ArgumentException(
                $"Column {Messages.Quote(column.Name)} is of type {column.Type}, but a vector of float or double is needed."
            ),
        };

    private static Func<string[]> Numbers<T>(DataViewRow cursor, DataViewSchema.Column column)
        where T : IFloatingPoint<T>
    {
        Func<T[]> read = DenseVectors.Reader<T>(cursor, column);

        // A spreadsheet would take -Infinity for a formula, but reads this as a number or as text.
        return () => Array.ConvertAll(read(), value => T.IsNaN(value) ? ""
                : T.IsInfinity(value) ? (T.IsNegative(value) ? "-1E999" : "1E999")
                : CellText.Format(value));
    }

    private static Typed Of(Type type) => (Typed)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(type))!;

    private abstract class Typed
    {
        public abstract Func<string> Scalar(DataViewRow cursor, DataViewSchema.Column column);

        public abstract string[] KeyValues(DataViewSchema.Column column);
    }

    private sealed class Typed<T> : Typed
        where T : struct
    {
        public override Func<string> Scalar(DataViewRow cursor, DataViewSchema.Column column)
        {
            var getter = cursor.GetGetter<T>(column);
            T cell = default;
            return () =>
            {
                getter(ref cell);
                return cell is float.NaN or double.NaN ? "" : CellText.Format(cell);
            };
        }

        public override string[] KeyValues(DataViewSchema.Column column)
        {
            VBuffer<T> values = default;
            column.GetKeyValues(ref values);
            return [.. values.DenseValues().Select(value => CellText.Format(value))];
        }
    }
}
