using System.Globalization;
using System.Numerics;
using FrechForest.ML.Loading.Cells;
using FrechForest.ML.Loading.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Saving;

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
        Vectors(cursor, column, Number, Number);

    public static Func<double[]> Doubles(DataViewRow cursor, DataViewSchema.Column column) =>
        Vectors<double>(cursor, column, value => value, value => value);

    // A spreadsheet would take -Infinity for a formula, but reads this as a number or as text.
    public static string Number<T>(T value)
        where T : IFloatingPoint<T> =>
        T.IsNaN(value) ? ""
        : T.IsInfinity(value) ? (T.IsNegative(value) ? "-1E999" : "1E999")
        : CellText.Format(value);

    /// <summary>
    /// Days since 1970 as a date, with a clock time unless that is midnight. Null if no date is so far.
    /// </summary>
    public static string? Date(double days)
    {
        // A double holds a date to about a microsecond, so further digits are noise.
        const long Step = 10 * TimeSpan.TicksPerMicrosecond;
        if (double.IsNaN(days))
            return "";
        if (days < TimeText.Days(DateTime.MinValue) || days >= TimeText.Days(DateTime.MaxValue.Date))
            return null;
        var date = DateTime.UnixEpoch.AddTicks((long)Math.Round(days * (TimeSpan.TicksPerDay / Step)) * Step);
        return CellText.Format(date).Replace('T', ' ');
    }

    private static Func<T[]> Vectors<T>(
        DataViewRow cursor,
        DataViewSchema.Column column,
        Converter<float, T> fromFloat,
        Converter<double, T> fromDouble
    )
    {
        return (column.Type as VectorDataViewType)?.ItemType.RawType switch
        {
            var item when item == typeof(float) => Reader(fromFloat),
            var item when item == typeof(double) => Reader(fromDouble),
            _ => throw new ArgumentException(
                $"Column {Messages.Quote(column.Name)} is of type {column.Type}, "
                    + "but a vector of float or double is needed."
            ),
        };

        Func<T[]> Reader<TItem>(Converter<TItem, T> convert)
        {
            var read = DenseVectors.Reader<TItem>(cursor, column);
            return () => Array.ConvertAll(read(), convert);
        }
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
                return cell switch
                {
                    float number => Number(number),
                    double number => Number(number),
                    _ => CellText.Format(cell),
                };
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
